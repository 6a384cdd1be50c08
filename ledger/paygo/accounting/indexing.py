"""When assets fall short of the liability, indexation brakes by itself.

Each balance sheet gives a ratio, which applies some years later. Where an input is lacking, the
figures that need it are left out with the reason: a guess here would spread to every later index.
"""

from decimal import Decimal

from paygo.accounting import balancing
from paygo.accounting.balancing import INDEX_UNIT, Indices
from paygo.accounting.derivation import Derivation, Term, rule_terms
from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.lines import ASSET, FUND, LIABILITY
from paygo.arithmetic import rounded
from paygo.errors import InputError
from paygo.rules import RuleSet
from paygo_plugins.journal import Journal, Lack
from paygo_plugins.language.years import Facts

_LARGEST_STEP = 20  # A dropped decimal comma multiplies an index by 1,000.


class Balancing:
    """The ratios so far, and the indices that follow from them."""

    def __init__(self, journal: Journal, facts: Facts, rules: RuleSet) -> None:
        self._journal, self._facts, self._rules = journal, facts, rules
        self.lag = rules.integer("balancing_lag", journal.first_year)
        self._ratios: dict[int, Term | Lack] = {}  # By the year in which they apply.
        self.indices: dict[int, Indices[Decimal]] = {}
        self.incomes: dict[int, Term] = {}
        self.in_force: dict[int, Term] = {}
        self._lack: Lack | None = None  # Set while it is unknown what index is in force.
        self._lost_years: set[int] = set()

    def state_ratio(self) -> None:
        """State the ratio of the balance sheet that was just closed."""
        journal, year = self._journal, self._journal.year
        span = self._rules.integer("fund_mean_years", year)
        funds = [fund for y in range(span) if (fund := journal.closing(FUND, year - y))]
        asset, liability = journal.balance(ASSET), journal.balance(LIABILITY)
        if len(funds) < span or liability.value <= 0:
            lack = Lack("fund", year - len(funds)) if len(funds) < span else Lack("liability", year)
            journal.leave_out("balance_ratio", year, lack)
            self._ratios[year + self.lag] = lack
            return
        ratio = balancing.balance_ratio([f.value for f in funds], asset.value, liability.value)
        which = f"the mean of the last {span} closing funds" if span > 1 else "fund"
        formula = f"({which} + contribution asset) / liability; it applies in {year + self.lag}"
        mean = rule_terms(self._rules, year, "fund_mean_years") if span > 1 else []
        terms = (*funds, asset, liability, *mean)
        stated = journal.state("balance_ratio", year, ratio, Derivation(formula, terms))
        self._ratios[year + self.lag] = stated

    def ratio(self, year: int) -> Term | Lack | None:
        """The undamped ratio that applies in a year; None before the book's first applies."""
        return self._facts.of(year).get("balance-ratio") or self._ratios.get(year)

    def apply_ratio(self, year: int) -> None:
        """State the ratio and the indices that apply in a year, and what they do to pensions."""
        ratio, income = self.ratio(year), self._income_index(year)
        self._state_damped_ratio(year, ratio)
        self._settle_index(year, ratio, income)
        if self._lack:
            self._lost_years.add(year)
        if income:
            self.incomes[year] = income
            self._journal.state("income_index", year, income.value, Derivation.stated(income))
        if year in self.in_force and year - 1 in self.in_force:
            self._state_pension_change(year)

    def is_lost(self, year: int) -> bool:
        """Whether balancing may be under way in a year, with an index that is not known."""
        return year in self._lost_years

    def anticipated(self, year: int) -> Decimal:
        """The part of next year's balancing that a year's closing liability shows."""
        ratio = self.ratio(year + 1)
        if year not in self.indices or not isinstance(ratio, Term):
            return Decimal(1)
        return balancing.anticipated(self.indices[year], ratio.value, self._rules, year)

    def _state_pension_change(self, year: int) -> None:
        before, now = self.in_force[year - 1], self.in_force[year]
        change = balancing.pension_change(before.value, now.value, self._rules, year)
        terms = (now, before._replace(places=()), *rule_terms(self._rules, year, "norm"))
        derivation = Derivation("the index in force / last year's / (1 + norm) − 1", terms)
        self._journal.state("pension_change", year, rounded(change, RATE_UNIT), derivation)

    def _settle_index(self, year: int, ratio: Term | Lack | None, income: Term | None) -> None:
        if given := self._facts.of(year).get("balance-index"):
            self._take_given_index(given, income)
            return
        previous = self.indices.get(year - 1)
        apart = previous is not None and previous.in_force != previous.income
        if not self._lack and not apart and not self._may_act(ratio, year):
            if income:
                self.indices[year], self.in_force[year] = balancing.unbalanced(income.value), income
            return
        if not self._lack and isinstance(ratio, Term) and income:
            self._advance(year, previous or balancing.unbalanced(income.value), income, ratio)
            return
        missing = Lack("income-index" if ratio else "balance-ratio", year)
        self._lack = self._lack or (ratio if isinstance(ratio, Lack) else missing)
        self._journal.leave_out("balance_index", year, self._lack)

    def _income_index(self, year: int) -> Term | None:
        stated = self._facts.of(year).get("income-index")
        from_rules = next(iter(rule_terms(self._rules, year, "income_index")), None)
        if stated and (previous := self.indices.get(year - 1)):
            _check_step(stated, previous.income, "last year's")
        elif stated and from_rules:
            _check_step(stated, from_rules.value, "the rule set's")
        return stated or from_rules

    def _may_act(self, ratio: Term | Lack | None, year: int) -> bool:
        if ratio is None or not self._rules.flag("balancing", year):
            return False
        if isinstance(ratio, Lack):
            return True
        brakes = balancing.applied_ratio(ratio.value, self._rules, year) < 1
        return brakes or balancing.lasting_change(ratio.value, self._rules, year) > 1

    def _state_damped_ratio(self, year: int, ratio: Term | Lack | None) -> None:
        if not self._rules.flag("balancing", year) or self._rules.number("damping", year) == 1:
            return
        if isinstance(ratio, Lack):
            self._journal.leave_out("damped_ratio", year, ratio)
        elif ratio:
            damped = balancing.applied_ratio(ratio.value, self._rules, year)
            terms = (ratio, *rule_terms(self._rules, year, "damping"))
            derivation = Derivation("1 + (balance ratio − 1) / damping", terms)
            self._journal.state("damped_ratio", year, damped, derivation)

    def _take_given_index(self, given: Term, income: Term | None) -> None:
        year = given.year
        self._journal.state(
            "balance_index", year, rounded(given.value, INDEX_UNIT), Derivation.stated(given)
        )
        self.in_force[year] = given
        self._lack = None if income else Lack("income-index", year)
        if income is None:
            return
        _check_step(given, income.value, "the income index of")
        if given.value > income.value and not self._rules.flag("surplus_distribution", year):
            cause = f'"balance-index" is {given.value}, above the income index of {income.value}.'
            remedy = "Balancing ends when it reaches the income index: correct or remove it."
            raise InputError(given.problem(cause, remedy))
        uplift = given.value / income.value
        if self._rules.flag("balancing_catches_up", year):
            uplift = max(uplift, Decimal(1))
        self.indices[year] = Indices(income.value, given.value, uplift)

    def _advance(self, year: int, previous: Indices[Decimal], income: Term, ratio: Term) -> None:
        indices = balancing.next_indices(previous, income.value, ratio.value, self._rules, year)
        if indices.in_force <= 0:
            self._lack = Lack("balance-ratio", year)
            self._journal.leave_out("balance_index", year, self._lack)
            return
        applied = balancing.applied_ratio(ratio.value, self._rules, year)
        terms = [income, ratio._replace(name="ratio applied in", year=year, value=applied)]
        formula = "income index × ratio, as balancing starts"
        if previous.in_force != previous.income:
            formula = "last year's balance index × the growth of the income index × ratio"
            last_year = self.in_force[year - 1]._replace(places=())
            terms += [last_year, Term("income_index", year - 1, previous.income)]
        if indices.in_force == income.value and not self._rules.flag("balancing", year):
            formula, terms = "the income index, as balancing is switched off", [income]
        elif indices.in_force == income.value:
            formula = f"the income index: balancing ends, as it is reached by {formula}"
        elif not balancing.is_braking(indices):
            formula = "income index × the factor by which ratios have moved the index for good"
            terms += [Term("factor", year, round(indices.uplift, 6))]
        self.indices[year] = indices
        shown = rounded(indices.in_force, INDEX_UNIT)
        stated = self._journal.state("balance_index", year, shown, Derivation(formula, (*terms,)))
        self.in_force[year] = stated._replace(value=indices.in_force)


def _check_step(index: Term, neighbour: Decimal, whose: str) -> None:
    if not neighbour / _LARGEST_STEP <= index.value <= neighbour * _LARGEST_STEP:
        cause = f'"{index.name}" is {index.value}, far from {whose} {neighbour}.'
        remedy = "Beancount drops a decimal comma: write a decimal point, and keep one base year."
        raise InputError(index.problem(cause, remedy))
