"""Cash moves the buffer fund: contributions and returns in, pensions and costs out.

These are observed, so they are posted as they are stated and never rounded.
"""

from paygo.accounting.closing_figures import post_closing_figure, require_facts, stated_movements
from paygo.accounting.lines import FUND
from paygo_plugins.journal import Journal
from paygo_plugins.language.years import YearFacts


def post_fund(journal: Journal, facts: YearFacts) -> None:
    if post_closing_figure(journal, facts, FUND):
        return
    for fact in stated_movements(facts, FUND):
        journal.post_fact(facts, fact.name)
    require_facts(journal, facts, FUND, 'its flows, such as "contributions" and "pensions", or ')
