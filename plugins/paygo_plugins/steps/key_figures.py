"""Key figures are written into the ledger, so that no report needs a calculation of its own."""

from decimal import Decimal

from paygo.accounting import key_figures
from paygo.accounting.derivation import Derivation, Term
from paygo.accounting.key_figures import IMPLICIT_LINES, RATE_UNIT, RETURN_LINES
from paygo.accounting.lines import FUND, LIABILITY, SECTIONS
from paygo.arithmetic import rounded
from paygo.rules import RuleSet
from paygo_plugins.journal import Journal

_RATES_FROM_LINES = {
    "rate_of_return": (
        "(revenue effect + duration effect + fund return − administration) / opening liability",
        RETURN_LINES,
    ),
    "implicit_indexation": (
        "what these lines together took from the surplus / opening liability",
        IMPLICIT_LINES,
    ),
    "applied_indexation": ("indexation's cost / opening liability", ("indexation",)),
}


def state_key_figures(journal: Journal, rules: RuleSet) -> None:
    if journal.is_first_year:
        return
    state_cash_figures(journal, rules)
    if _has_rate_of_return(journal):
        _state_reconciliation(journal)


def state_cash_figures(journal: Journal, rules: RuleSet) -> None:
    lines = journal.lines
    if lines.get("pensions"):
        which = rules.choice("fund_strength", journal.year)
        fund = journal.balance(FUND) if which == "closing" else journal.opening(FUND)
        strength = key_figures.fund_strength(fund.value, -lines["pensions"])
        terms = (fund, journal.line("pensions"))
        _state(journal, "fund_strength", strength, f"{which} fund / pensions paid", terms)
    if lines.get("contributions") and "pensions" in lines:
        net = key_figures.net_contribution(lines["contributions"], -lines["pensions"])
        formula = "(contributions − pensions paid) / contributions"
        terms = (journal.line("contributions"), journal.line("pensions"))
        _state(journal, "net_contribution", net, formula, terms)


def state_rate_of_return(journal: Journal) -> None:
    """On its own, for a system with no indexation to reconcile it with."""
    if _has_rate_of_return(journal):
        liability, (formula, keys) = journal.opening(LIABILITY), _RATES_FROM_LINES["rate_of_return"]
        rate = key_figures.reconcile(journal.lines, liability.value).rate_of_return
        terms = (journal.line(key) for key in keys if key in journal.lines)
        _state(journal, "rate_of_return", rate, formula, (*terms, liability))


def _has_rate_of_return(journal: Journal) -> bool:
    itemised = not any(section.not_itemised in journal.lines for section in SECTIONS)
    return itemised and journal.opening(LIABILITY).value > 0


def _state_reconciliation(journal: Journal) -> None:
    liability = journal.opening(LIABILITY)
    rates = key_figures.reconcile(journal.lines, liability.value)
    stated: dict[str, Term] = {}

    def state(name: str, formula: str, *terms: Term) -> None:
        stated[name] = _state(journal, name, getattr(rates, name), formula, terms)

    for name, (formula, keys) in _RATES_FROM_LINES.items():
        state(name, formula, *(journal.line(k) for k in keys if k in journal.lines), liability)
    formula = "rate of return − implicit indexation"
    state("available_indexation", formula, stated["rate_of_return"], stated["implicit_indexation"])
    formula = "net income / opening liability = available − applied indexation"
    terms = [stated["available_indexation"], stated["applied_indexation"]]
    covered = {key for _, keys in _RATES_FROM_LINES.values() for key in keys}
    if others := [journal.line(key) for key in journal.lines if key not in covered]:
        state("other_result", "the other lines / opening liability", *others, liability)
        formula += " + other lines"
        terms.append(stated["other_result"])
    state("net_income_rate", formula, *terms)


def _state(
    journal: Journal, name: str, value: Decimal, formula: str, terms: tuple[Term, ...]
) -> Term:
    return journal.state(name, journal.year, rounded(value, RATE_UNIT), Derivation(formula, terms))
