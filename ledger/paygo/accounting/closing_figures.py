"""A closing figure opens the book, or stands in for movements that are not known.

It is never a plug. Beside stated movements it would swallow any mistake in them, so it is
refused there: a published figure is checked with a balance assertion.
"""

from paygo.accounting.derivation import Term, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import LINES, Section
from paygo.errors import InputError


def post_closing_figure(journal: Journal, facts: YearInputs, section: Section) -> bool:
    """Settle the section if this is the first year or it has a closing fact; say whether it is."""
    closing = facts.get(section.closing_fact)
    movements = [fact for _, fact in journal.stated_movements(facts, section)]
    if journal.is_first_year and movements:
        cause = f'"{movements[0].name}" is a movement, but {facts.year} is the book\'s first year.'
        remedy = f"Open the book with closing-* facts for {facts.year - 1}, or include that year."
        raise InputError(movements[0].problem(cause, remedy))
    if closing is None:
        if journal.is_first_year:
            require_facts(journal, facts, section, "")
        return journal.is_first_year
    if movements:
        cause = (
            f'"{closing.name}" stands beside a stated movement of the {section.name} '
            f'("{movements[0].name}" at {movements[0].places[0]}), and is never a plug.'
        )
        raise InputError(closing.problem(cause, assertion_remedy(journal, section, closing)))

    current = journal.balance(section)
    if journal.is_first_year:
        journal.open_section(section, closing.value - current.value, facts.derivation(closing.name))
    else:
        before = journal.opening(section)._replace(value=current.value)
        change = (closing.value - current.value) * section.sign
        derivation = why("change_to_closing", closing, before, fact=closing.name)
        journal.post(LINES[section.not_itemised], change, derivation)
    return True


def assertion_remedy(journal: Journal, section: Section, closing: Term) -> str:
    account, number = journal.account(section.account), closing.value * section.sign
    assertion = f"{closing.year + 1}-01-01 balance {account} {number:,f} {journal.currency}"
    return f"Check the figure instead, with: {assertion}"


def require_facts(journal: Journal, facts: YearInputs, section: Section, wanted: str) -> None:
    """Refuse a year that says nothing of a section, which would silently stand still."""
    if not journal.has_moved(section):
        cause = f"Nothing is stated about the {section.name} in {facts.year}."
        remedy = f'State {wanted}"{section.closing_fact}".'
        raise InputError(facts.place.problem(cause, remedy))
