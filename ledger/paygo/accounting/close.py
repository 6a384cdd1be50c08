"""The close of a year: its cash, its balance sheet, and the key figures that follow from them.

Key figures are written into the ledger, so that no report needs a calculation of its own.
"""

from collections.abc import Collection
from typing import NamedTuple

from paygo.accounting import key_figures
from paygo.accounting.balancing import RATIO_UNIT, balance_ratio
from paygo.accounting.closing_figures import post_closing_figure, require_facts
from paygo.accounting.derivation import Derivation, Term, rule_terms, why
from paygo.accounting.facts import YearInputs
from paygo.accounting.indexing import Balancing
from paygo.accounting.journal import Journal, MissingInput, StatedMovement
from paygo.accounting.key_figures import IMPLICIT_LINES, RATE_UNIT, RETURN_LINES
from paygo.accounting.lines import ASSET, FUND, LIABILITY, SECTIONS, Section
from paygo.accounting.own_lines import pension_lines
from paygo.accounting.published import state_published
from paygo.arithmetic import Quantity, can_divide_by, is_positive, rounded

# Paid at the year's end, so they earn nothing in it.
_NOT_DURING_THE_YEAR = ("fund_return", "past_service_payments")
_LINES_OF_RATE = {
    "rate_of_return": RETURN_LINES,
    "implicit_indexation": IMPLICIT_LINES,
    "applied_indexation": ("indexation",),
}


class NetCash(NamedTuple):
    amount: Quantity
    facts: list[Term]  # The flows that it is the sum of.


def post_fund(journal: Journal, facts: YearInputs) -> None:
    """Cash is observed, so it is posted as it is stated and never rounded."""
    if not post_closing_figure(journal, facts, FUND):
        journal.post_movements(facts, FUND)
        flows = 'its flows, such as "contributions" and "pensions", or '
        require_facts(journal, facts, FUND, flows)


def flows_during_year(journal: Journal, facts: YearInputs) -> list[StatedMovement]:
    """The fund's flows that can earn or forgo interest within the year."""
    stated = journal.stated_movements(facts, FUND)
    return [flow for flow in stated if flow.line.key not in _NOT_DURING_THE_YEAR]


def net_cash(journal: Journal, facts: YearInputs) -> NetCash:
    """What flows into the fund during the year, less what flows out."""
    flows = flows_during_year(journal, facts)
    amount = sum(flow.fact.value * flow.line.sign for flow in flows)
    return NetCash(amount, [flow.fact for flow in flows])


def close_year(
    journal: Journal, facts: YearInputs, sections: Collection[Section], balancing: Balancing | None
) -> None:
    """Fix the balance sheet, and state the balance ratio and the other key figures."""
    journal.close_accounts(sections)
    ratio = _state_ratio(journal, sections, balancing)
    if isinstance(ratio, MissingInput):
        journal.leave_out("balance_ratio", journal.year, ratio)
    published = state_published(journal, facts, ratio, balancing)
    if balancing and journal.last_valued:  # Before the first valuation, no ratio is missing.
        balancing.schedule_ratio(published or ratio)
    if not journal.is_first_year and journal.wants("fund_strength", "net_contribution"):
        _state_cash_figures(journal)
    if not journal.wants(*key_figures.Reconciliation._fields):
        return
    is_itemised = not any(section.not_itemised in journal.lines for section in SECTIONS)
    opening = journal.closing(LIABILITY, journal.year - 1)
    if ASSET in sections and is_itemised and opening and is_positive(opening.value):
        _state_rates(journal, has_indexation=balancing is not None)


def _state_ratio(
    journal: Journal, sections: Collection[Section], balancing: Balancing | None
) -> Term | MissingInput:
    year = journal.year
    if LIABILITY not in sections:
        return MissingInput("valuation", journal.first_year)
    span = journal.rules.integer("fund_mean_years", year) if balancing else 1
    funds = [fund for back in range(span) if (fund := journal.closing(FUND, year - back))]
    if len(funds) < span:
        return MissingInput("fund", year - len(funds))
    liability = journal.balance(LIABILITY)
    if not is_positive(liability.value):
        return MissingInput("liability", year)
    assets = [journal.balance(ASSET)] if ASSET in sections else []
    asset: Quantity = sum(term.value for term in assets)
    ratio = balance_ratio([fund.value for fund in reversed(funds)], asset, liability.value)
    terms = *funds, *assets, liability
    if balancing is None:
        derivation = why("balance_ratio" if assets else "funding_ratio", *terms)
        return journal.state("balance_ratio", year, ratio, derivation, RATIO_UNIT)
    mean = rule_terms(journal.rules, year, "fund_mean_years") if span > 1 else []
    formula = "ratio_of_mean_fund" if mean else "ratio_that_applies"
    derivation = why(formula, *terms, *mean, funds=span, applies=year + balancing.lag)
    # The law applies the rounded ratio, so paths round it too.
    return journal.state("balance_ratio", year, rounded(ratio, RATIO_UNIT), derivation)


def _state_cash_figures(journal: Journal) -> None:
    if "pensions" not in journal.lines:
        return
    tiers = [journal.line(t.key) for t in pension_lines(journal.rules) if t.key in journal.lines]
    pensions = tiers[0]._replace(value=sum(tier.value for tier in tiers))
    if can_divide_by(pensions.value):
        which = journal.rules.choice("fund_strength", journal.year)
        fund = journal.balance(FUND) if which == "closing" else journal.opening(FUND)
        strength = key_figures.fund_strength(fund.value, -pensions.value)
        _state(journal, "fund_strength", strength, why(f"{which}_fund_strength", fund, *tiers))
    if "contributions" in journal.lines and can_divide_by(journal.lines["contributions"]):
        paid_in = journal.line("contributions")
        net = key_figures.net_contribution(paid_in.value, -pensions.value)
        _state(journal, "net_contribution", net, why("net_contribution", paid_in, *tiers))


def _state_rates(journal: Journal, has_indexation: bool) -> None:
    """State the system's rate of return and, if it has indexation, the steps to net income."""
    liability = journal.opening(LIABILITY)
    rates = key_figures.reconcile(journal.lines, liability.value)

    def state(name: str, *terms: Term, formula: str = "") -> Term:
        return _state(journal, name, getattr(rates, name), why(formula or name, *terms))

    def of_lines(name: str) -> Term:
        keys = (key for key in _LINES_OF_RATE[name] if key in journal.lines)
        return state(name, *map(journal.line, keys), liability)

    earned = of_lines("rate_of_return")
    if not has_indexation:
        return
    implicit, applied = of_lines("implicit_indexation"), of_lines("applied_indexation")
    terms = [state("available_indexation", earned, implicit), applied]
    covered = {key for keys in _LINES_OF_RATE.values() for key in keys}
    if others := [journal.line(key) for key in journal.lines if key not in covered]:
        terms.append(state("other_result", *others, liability))
    state("net_income_rate", *terms, formula="net_income_rate_with_others" if others else "")


def _state(journal: Journal, name: str, value: Quantity, derivation: Derivation) -> Term:
    return journal.state(name, journal.year, value, derivation, RATE_UNIT)
