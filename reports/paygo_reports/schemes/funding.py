"""The tables of `paygo funding`."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paygo.accounting.key_figures import RATE_UNIT
from paygo.arithmetic import decimal
from paygo.errors import InputError, Problem
from paygo.systems.scheme import past_service, rates
from paygo.systems.scheme.financing import FundYear, outlook
from paygo.systems.scheme.plan import Plan
from paygo.systems.scheme.rates import Rate, Undefined, share
from paygo.systems.scheme.stress import StressTest
from paygo.systems.scheme.valuation import (
    difference_of_mean_ages,
    earned,
    service_cost,
    turnover_duration,
    value,
)
from paygo_reports.schemes.options import MOST_YEARS
from paygo_reports.writing.tables import Cell

_SIGNIFICANT_DIGITS = 6  # Of the payroll; all money has as many decimals as that takes.
_LARGEST = 1e18


class Entry(NamedTuple):
    group: str
    line: str
    kind: str  # money, rate, ratio or count
    amount: Decimal | Undefined


class _Unrounded(NamedTuple):
    line: str
    kind: str
    amount: Rate


class Remark(NamedTuple):
    key: str  # Of its text in the catalogues.
    number: int = 0  # The year or age that the text mentions.


class Sheet(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]


class Funding:
    """A scheme at its valuation date. `years` is the term of schedules and levelled rates."""

    def __init__(self, plan: Plan, years: int | None, fall: float | None) -> None:
        self.plan, self.fall = plan, fall
        self.scheme = plan.scheme(plan.year + 1)
        self.years = years or plan.file.rules.integer("past_service_years", plan.year + 1)
        self.members = plan.members(plan.year)
        self.fund = plan.fund(self.members, plan.year)
        self.valuation = value(self.members, self.scheme)
        self.unfunded = float(self.valuation.liability) - self.fund
        horizon = range(plan.year + 1, plan.year + 1 + MOST_YEARS)
        self._outlook = list(outlook(self.members, self.fund, plan.terms, horizon))
        self.payroll = float(self._outlook[0].flows.payroll.sum())
        size = max(self.payroll, float(self._outlook[0].lines.pensions)) or 1.0
        decimals = max(0, _SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(size)))
        self._unit = Decimal(1).scaleb(-decimals)

    @cached_property
    def summary(self) -> list[Entry]:
        groups = {
            "balance": () if self.plan.is_funded else self._balance(),
            "rates": self._rates(),
            "reserves": self._reserves(),
            "accrued": self._accrued(),
            "past_service": self._past_service(),
            "outlook": self._prospects(),
            "stress": self._stress() if self.fall is not None else (),
        }
        return [
            Entry(group, line, kind, x if isinstance(x, Undefined) else self._shown(x, kind))
            for group, entries in groups.items()
            for line, kind, x in entries
        ]

    def sheet(self, name: str, per: str | None = None) -> Sheet:
        if name == "summary":
            known = [(e.line, e.amount) for e in self.summary if isinstance(e.amount, Decimal)]
            return Sheet(("line", "amount"), known)
        if name == "outlook":
            return self._outlook_sheet(per)
        return self._schedules() if name == "schedules" else self._cohorts()

    def _schedules(self) -> Sheet:
        rows = [
            (way, self.plan.year + year, self._shown(payment), self._shown(left))
            for way in past_service.WAYS
            for year, payment, left in self._schedule(way)
        ]
        return Sheet(("way", "year", "payment", "unfunded_liability"), rows)

    def _outlook_sheet(self, per: str | None) -> Sheet:
        """The outlook in money, or as ratios to each year's "payroll" or "benefits"."""
        names = ("payroll", *FundYear._fields, "fund", "liability")
        rows: list[Sequence[Cell]] = []
        for year in self._outlook[: self.years]:
            payroll = float(year.flows.payroll.sum())
            amounts = payroll, *map(float, year.lines), year.fund, year.liability
            if per is None:
                rows.append((year.year, *map(self._shown, amounts)))
                continue
            unit = payroll if per == "payroll" else float(year.lines.pensions)
            cells = (self._shown(x / unit, "ratio") if unit else None for x in amounts)
            rows.append((year.year, *cells))
        return Sheet(("year", *names), rows)

    def _cohorts(self) -> Sheet:
        stress = self._stress_test.after(self.fall or 0.0)
        by_name = {
            "fund": stress.fund,
            "fund_after": stress.fund_after,
            "reserve_after": stress.reserve_after,
            "shortfall": stress.shortfalls,
            "fund_a_year_later": stress.fund_a_year_later,
        }
        columns = np.array(list(by_name.values()))
        ages = range(
            int(np.flatnonzero(self.scheme.entry)[0]), int(self._stress_test.present.sum())
        )
        rows: list[Sequence[Cell]] = [
            (age + 1, *map(self._shown, columns[:, age + 1])) for age in ages
        ]
        return Sheet(("age", *by_name), rows)

    @cached_property
    def _stress_test(self) -> StressTest:
        if (self.fall or 0.0) > 1 + self.scheme.interest:
            cause = (
                f"A fall of {self.fall:g} from the interest would take more than the whole fund."
            )
            raise InputError(Problem(cause, "Write a fraction, as in --fall 0.3."))
        if not self.scheme.entrants or not self.plan.is_funded:
            cause = (
                "The stress test is made on a funded scheme that is mature, and so has entrants."
            )
            remedy = "Add --set financing=funded, or --set entrants=N."
            raise InputError(Problem(cause, remedy, self.plan.file.path))
        return StressTest(self.scheme)

    def _balance(self) -> Iterator[_Unrounded]:
        """The balance sheet that would open a book, on the contributions of the year just ended."""
        base = float(self._outlook[0].lines.contributions) / (1 + self.scheme.growth)
        asset = base * (turnover_duration(self.scheme) or 0.0)
        surplus = asset - self.unfunded
        yield from self._with_ratios(("contribution_asset", asset), ("surplus", surplus))
        if (liability := float(self.valuation.liability)) > 0:
            yield _Unrounded("balance_ratio", "ratio", (asset + self.fund) / liability)

    def _accrued(self) -> Iterator[_Unrounded]:
        members, scheme = self.members, self.scheme
        pensioners = float(self.valuation.pensioner_reserve.sum())
        on_todays_pay = float(earned(members, scheme, is_projected=False).sum())
        on_pay_at_exit = float(earned(members, scheme, is_projected=True).sum())
        return self._with_ratios(
            ("accrued_liability", pensioners + on_todays_pay),
            ("projected_accrued_liability", pensioners + on_pay_at_exit),
            ("service_cost", float(service_cost(members, scheme))),
        )

    @property
    def remarks(self) -> list[Remark]:
        """What the reader should be told about the scheme, such as a guessed entry age."""
        plan = self.plan
        remarks = [Remark("retroactive", year) for year in plan.retroactive_years()]
        if plan.is_closed_by_default:
            remarks.append(Remark("closed"))
        if plan.guesses_entry_age(plan.year + 1):
            remarks.append(Remark("guessed_entry_age", int(self.scheme.entry.argmax())))
        return remarks

    def _rates(self) -> Iterator[_Unrounded]:
        five = rates.contribution_rates(self.members, self.scheme, self.fund)
        yield from (_Unrounded(name, "rate", rate) for name, rate in five._asdict().items())
        flows = [year.flows for year in self._outlook[: self.years]]
        yield _Unrounded("levelled_terminal", "rate", rates.levelled_terminal(flows, self.scheme))
        yield _Unrounded("contribution_rate", "rate", self.scheme.contribution_rate)

    def _reserves(self) -> Iterator[_Unrounded]:
        yield _Unrounded("payroll", "money", self.payroll)
        yield from self._with_ratios(
            ("active_reserve", float(self.valuation.active_reserve.sum())),
            ("pensioner_reserve", float(self.valuation.pensioner_reserve.sum())),
            ("liability", float(self.valuation.liability)),
            ("fund", self.fund),
            ("unfunded_liability", self.unfunded),
        )

    def _past_service(self) -> Iterator[_Unrounded]:
        first = ((way, next(self._schedule(way)).payment) for way in past_service.WAYS)
        return self._with_ratios(*((f"pay_{way.replace('-', '_')}", x) for way, x in first))

    def _prospects(self) -> Iterator[_Unrounded]:
        scheme = self.scheme
        duration = (difference_of_mean_ages if self.plan.is_funded else turnover_duration)(scheme)
        yield _Unrounded("years_until_empty", "count", self._years_until_empty())
        yield _Unrounded("turnover_duration", "ratio", duration or Undefined("no_benefits"))
        if scheme.indexation:
            needed = rates.yield_for_indexation(scheme.interest, scheme.indexation, self.years)
            yield _Unrounded("yield_for_indexation", "rate", needed)

    def _stress(self) -> Iterator[_Unrounded]:
        test, fall = self._stress_test, self.fall or 0.0
        stress = test.after(fall)
        yield _Unrounded("mature_fund", "money", float(stress.fund.sum()))
        for name in ("fund_after", "reserve_after", "fund_a_year_later"):
            yield _Unrounded(name, "money", float(getattr(stress, name).sum()))
        for ending, transfers in (("", True), ("_without_transfers", False)):
            yield _Unrounded(f"shortfall{ending}", "money", stress.shortfall(transfers))
            yield _Unrounded(f"margin_needed{ending}", "rate", test.margin_needed(fall, transfers))
            yield _Unrounded(f"fall_survived{ending}", "rate", test.fall_survived(transfers))

    def _years_until_empty(self) -> Rate:
        """The number of years at whose end there is still a fund."""
        for count, year in enumerate(self._outlook):
            if year.fund < float(self._unit) / 2:
                return count
        return Undefined("fund_lasts")

    def _with_ratios(self, *amounts: tuple[str, float]) -> Iterator[_Unrounded]:
        for name, amount in amounts:
            yield _Unrounded(name, "money", amount)
            yield _Unrounded(f"{name}_per_payroll", "ratio", share(amount, self.payroll))

    def _schedule(self, way: str) -> Iterator[past_service.Instalment]:
        return past_service.schedule(way, self.unfunded, self.scheme, self.years)

    def _shown(self, amount: float, kind: str = "money") -> Decimal:
        if not abs(amount) < _LARGEST:
            remedy = "Check the rates of interest and growth, or ask for fewer years."
            raise InputError(Problem("The figures grow too large.", remedy, self.plan.file.path))
        return decimal(amount, {"money": self._unit, "count": Decimal(1)}.get(kind, RATE_UNIT))
