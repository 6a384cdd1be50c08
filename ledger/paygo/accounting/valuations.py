"""Which years have a valuation. Most systems have decades of cash accounts and few of them."""

from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import ASSET, LIABILITY
from paygo.accounting.vocabulary import NOT_VALUED, VALUATION_FACTS
from paygo.errors import InputError


def is_valued(journal: Journal, facts: YearInputs) -> bool:
    """Whether the year has a valuation.

    After the first valuation, a year without one must say "not-valued". A forgotten duration then
    stays an error.
    """
    moved = [section for section in (ASSET, LIABILITY) if journal.has_moved(section)]
    if facts.get(NOT_VALUED) is None:
        is_stated = facts.tables or moved or not facts.keys().isdisjoint(VALUATION_FACTS)
        return journal.last_valued is not None or bool(is_stated)
    cause = f'belongs to a valuation, but {facts.year} is "{NOT_VALUED}"'
    facts.refuse((*VALUATION_FACTS, *facts.tables), cause, "Remove one of the two.")
    for account, _, place in journal.by_hand:
        if any(f"{account}:".startswith(f"{section.account}:") for section in moved):
            problem = place.problem(
                f"The posting to {account} {cause}.", "Move it to a valued year."
            )
            raise InputError(problem)
    return False
