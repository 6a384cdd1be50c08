"""Which keeper a scheme's book needs: one for a valuation, or one for a published outlook."""

from paygo.rules import RuleSet
from paygo_plugins.journal import Journal
from paygo_plugins.language.vocabulary import INDEX_FACTS, SCHEME_FACTS
from paygo_plugins.language.years import Facts
from paygo_plugins.schemes.experience import refuse
from paygo_plugins.schemes.keeper import SchemeKeeper
from paygo_plugins.schemes.outlook_keeper import OutlookKeeper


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
