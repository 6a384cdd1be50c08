"""The order of the steps: year by year, since each year's ratio acts on a later year."""

from collections.abc import Mapping, Sequence

from beancount.core import data

from paygo.rules import RuleSet
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import Facts
from paygo_plugins.steps.balancing import Balancing
from paygo_plugins.steps.contribution_asset import post_contribution_asset
from paygo_plugins.steps.fund import post_fund
from paygo_plugins.steps.key_figures import state_key_figures
from paygo_plugins.steps.liability import post_liability


def keep_years(
    journal: Journal,
    facts: Facts,
    rules: RuleSet,
    hand_written: Mapping[int, Sequence[data.Transaction]],
) -> None:
    """Post the sound years. Stops at the first problem, since later years build on it."""
    years = facts.sound_years
    unit = rules.number("unit", years.start)
    balancing = Balancing(journal, facts, rules)
    for year in range(min(facts.by_year), years.start):
        balancing.apply_ratio(year)

    factors = None
    for year in years:
        year_facts = facts.of(year)
        journal.begin_year(hand_written.get(year, ()))
        balancing.apply_ratio(year)
        post_fund(journal, year_facts)
        post_liability(journal, year_facts)
        factors = post_contribution_asset(journal, year_facts, factors, unit)
        journal.close_accounts()
        balancing.state_ratio()
        state_key_figures(journal, rules)

    if not facts.problems:
        for year in range(years.stop, max(years.stop + balancing.lag, max(facts.by_year) + 1)):
            balancing.apply_ratio(year)
