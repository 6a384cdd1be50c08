"""The kinds of pension system, a sub-package each. Only this package tells them apart."""

from paygo.accounting.driver import BookSystem
from paygo.accounting.facts import Facts
from paygo.accounting.journal import Journal
from paygo.accounting.vocabulary import INDEX_FACTS, SCHEME_FACTS
from paygo.systems.totals import Totals


def system_of(journal: Journal, facts: Facts, files_read: list[str]) -> BookSystem:
    """The system that keeps a book. All kinds but totals bring in numpy, so they load on demand."""
    tables = {name for year in facts.by_year.values() for name in year.tables}
    for year in facts.by_year.values():
        if tables & {"scheme", "outlook"}:
            year.refuse(INDEX_FACTS, "has no meaning for a defined benefit")
        else:
            remedy = 'Remove it, or point to a "scheme" in every year.'
            year.refuse(SCHEME_FACTS, "is about a defined-benefit scheme", remedy)
    if "outlook" in facts.of(journal.first_year).tables:
        from paygo.systems.outlook.keeper import OutlookKeeper

        return OutlookKeeper(journal, files_read)
    if tables & {"scheme", "outlook"}:
        from paygo.systems.scheme.keeper import SchemeKeeper

        return SchemeKeeper(journal, files_read)
    if tables:
        from paygo.systems.notional.keeper import CohortKeeper

        return CohortKeeper(journal, facts, files_read)
    return Totals(journal, facts)
