"""The liability moves with what members earn, are paid, inherit and are indexed by.

In a notional system a contribution buys a right of the same amount, and a pension pays off as
much. So the two cash flows are the defaults for their counterparts in the liability.
"""

from paygo.accounting.closing_figures import post_closing_figure, require_facts, stated_movements
from paygo.accounting.derivation import Derivation
from paygo.accounting.lines import LIABILITY, LINES
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import YearFacts

DEFAULTS = {"new_credits": "contributions", "pensions_released": "pensions"}


def post_liability(journal: Journal, facts: YearFacts) -> None:
    if post_closing_figure(journal, facts, LIABILITY):
        return
    for key, flow in DEFAULTS.items():
        line = LINES[key]
        if line.fact not in facts and flow in facts:
            derivation = Derivation(f"{flow}, as {line.fact} is not stated", (facts[flow],))
            journal.post(line, facts[flow].value * line.sign, derivation)
    for fact in stated_movements(facts, LIABILITY):
        journal.post_fact(facts, fact.name)
    require_facts(journal, facts, LIABILITY, 'its movements, such as "indexation", or ')
