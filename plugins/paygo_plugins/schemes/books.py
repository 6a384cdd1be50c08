"""Which keeper a scheme's book needs: one for a valuation, or one for a published outlook."""

from paygo.accounting.vocabulary import INDEX_FACTS, SCHEME_FACTS
from paygo.rules import RuleSet
from paygo.systems.outlook.keeper import OutlookKeeper
from paygo.systems.scheme.experience import refuse
from paygo.systems.scheme.keeper import SchemeKeeper
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import Facts


def keeper_of(
    journal: Journal, facts: Facts, rules: RuleSet, files_read: list[str]
) -> SchemeKeeper | OutlookKeeper:
    years = facts.by_year.values()
    if not any({"scheme", "outlook"} & year.tables.keys() for year in years):
        for year in years:
            remedy = 'Remove it, or point to a "scheme" in every year.'
            refuse(year, tuple(SCHEME_FACTS), "is about a defined-benefit scheme", remedy)
    for year in years:  # These may lie outside the years of the accounts.
        refuse(year, tuple(INDEX_FACTS), "has no meaning for a defined benefit", "Remove it.")
    keeper = OutlookKeeper if "outlook" in facts.of(journal.first_year).tables else SchemeKeeper
    return keeper(journal, rules, files_read)
