"""The kinds of pension system, a sub-package each. Only this package tells them apart."""

from paygo.accounting.driver import BookSystem
from paygo.accounting.facts import Facts
from paygo.accounting.journal import Journal
from paygo.accounting.vocabulary import INDEX_FACTS, NATIONAL_FACTS, SCHEME_FACTS, TABLE_FACTS
from paygo.errors import InputError, Problem
from paygo.systems.totals import Totals


def system_of(journal: Journal, facts: Facts, files_read: list[str]) -> BookSystem:
    """The kind of system that keeps a book, chosen by its rule set or by its facts.

    Every kind except `Totals` needs numpy, so it is imported only when it is chosen.
    """
    if journal.rules.choice("system", journal.first_year) == "national":
        return _national(journal, facts, files_read)
    tables = {name for year in facts.by_year.values() for name in year.tables}
    for year in facts.by_year.values():
        remedy = 'Remove it, or write system = "national" in the rule set.'
        year.refuse(NATIONAL_FACTS, "is about a national defined-benefit system", remedy)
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


def _national(journal: Journal, facts: Facts, files_read: list[str]) -> BookSystem:
    from paygo.systems.national.keeper import NationalKeeper

    if "normal_age" not in journal.rules.parameters:
        cause = "The rule set of a national system extends that of a notional one."
        raise InputError(Problem(cause, 'Write extends = "national" in it.'))
    foreign = {*INDEX_FACTS, *SCHEME_FACTS, *TABLE_FACTS} - {"population", "mortality"}
    for year in facts.by_year.values():
        year.refuse(sorted(foreign), "has no meaning in a national system")
    return NationalKeeper(journal, facts, files_read)
