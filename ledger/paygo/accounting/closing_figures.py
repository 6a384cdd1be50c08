"""Closing figures, such as "closing-fund": they open a book, or replace unknown movements.

A closing figure is refused in a year that also states movements of the same section, because the
difference would hide any mistake in them. Such a figure is checked with a balance assertion.
"""

from paygo.accounting.derivation import Term, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import LINES, Section
from paygo.errors import InputError


def post_closing_figure(journal: Journal, facts: YearInputs, section: Section) -> bool:
    """Post the section's closing figure, if the year states one.

    Returns whether the section is done for the year. If it is not, the caller posts its movements.
    """
    closing = facts.get(section.closing_fact)
    movements = [each.fact for each in journal.stated_movements(facts, section)]
    has_no_opening = journal.closing(section, facts.year - 1) is None
    if has_no_opening and movements:
        raise _no_opening_error(journal, section, movements[0])
    if closing is None:
        if has_no_opening:
            require_facts(journal, facts, section, "")
        return has_no_opening
    if movements:
        cause = (
            f'"{closing.name}" stands beside a stated movement of the {section.name} '
            f'("{movements[0].name}" at {movements[0].places[0]}), and is never a plug.'
        )
        raise InputError(closing.problem(cause, assertion_remedy(journal, section, closing)))

    current = journal.balance(section)
    if has_no_opening:
        by_hand = current.value - journal.opening(section).value
        journal.open_section(section, closing.value - by_hand, facts.derivation(closing.name))
    else:
        before = journal.opening(section)._replace(value=current.value)
        change = (closing.value - current.value) * section.sign
        derivation = why("change_to_closing", closing, before, fact=closing.name)
        journal.post(LINES[section.not_itemised], change, derivation)
    return True


def _no_opening_error(journal: Journal, section: Section, movement: Term) -> InputError:
    year = journal.year
    if journal.is_first_year:
        cause = f"{year} is the book's first year."
        remedy = f"Open the book with closing-* facts for {year - 1}, or include that year."
    else:
        cause = f"{year - 1} has no valuation for it to start from."
        remedy = f'Value {year - 1} too, or state only "{section.closing_fact}" for {year}.'
    return InputError(movement.problem(f'"{movement.name}" is a movement, but {cause}', remedy))


def assertion_remedy(journal: Journal, section: Section, closing: Term) -> str:
    """Advice to turn a closing figure into a balance assertion, with the line to write."""
    account, number = journal.account(section.account), closing.value * section.sign
    day = journal.calendar.first_day(closing.year + 1)
    assertion = f"{day} balance {account} {number:,f} {journal.currency}"
    return f"Check the figure instead, with: {assertion}"


def require_facts(journal: Journal, facts: YearInputs, section: Section, wanted: str) -> None:
    """Refuse a year that says nothing of a section, which would silently stand still."""
    if not journal.has_moved(section):
        cause = f"Nothing is stated about the {section.name} in {facts.year}."
        remedy = f'State {wanted}"{section.closing_fact}".'
        raise InputError(facts.place.problem(cause, remedy))


def refuse_negative(journal: Journal, section: Section) -> None:
    """Refuse stated movements that take a section below zero."""
    closing = journal.balance(section)
    if closing.value < 0:
        cause = f"The movements of {closing.year} take the {section.name} to {closing.value:,f}."
        raise InputError(closing.problem(cause, "It cannot be negative: check their amounts."))
