"""A scheme, year after year on many paths, by the same rules that keep its book."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

import numpy as np

from paygo.accounting import key_figures
from paygo.accounting.contribution_asset import Valuation, contribution_asset, split_at_midpoint
from paygo.arithmetic import Floats
from paygo.studies import economy
from paygo.studies.assumptions import ECONOMY, Assumption
from paygo.systems.scheme.financing import Terms, fund_year
from paygo.systems.scheme.members import Experience, Members
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.valuation import turnover_duration, value
from paygo.systems.scheme.year import SchemeYear, scheme_year, year_in_total

Series = Mapping[str, Floats]  # By name, then path and year.
_OF_THE_MEMBERS = ("inflation", "real_wage_growth", "pension_rise")
_SAME = 1e-12  # A rate this near to the scheme's assumption is that assumption.


def economy_of(schemes: Sequence[Scheme], administration: float) -> dict[str, Assumption]:
    """What a scenario may assume. By default each year goes as its scheme, at its indexation."""

    def real(rates: Sequence[float]) -> tuple[float, ...]:
        return tuple((1 + r) / (1 + s.indexation) - 1 for r, s in zip(rates, schemes, strict=True))

    courses = {
        "inflation": tuple(scheme.indexation for scheme in schemes),
        "real_wage_growth": real([scheme.pay_growth for scheme in schemes]),
        "real_return": real([scheme.interest for scheme in schemes]),
        "real_debt_rate": real([scheme.interest for scheme in schemes]),
    }
    return {
        **{name: a._replace(course=courses.get(name, ())) for name, a in ECONOMY.items()},
        "pension_rise": Assumption(
            "In place of inflation, or of no indexation.", -0.5, 0.9, np.nan
        ),
        "administration": Assumption(
            "Its cost, as a share of payroll.", 0, 0.5, administration, "factor"
        ),
    }


class Opening(NamedTuple):
    """The book's last balance sheet."""

    members: Members
    fund: float
    liability: float
    asset: Valuation[Floats] | None  # The base and duration of a pay-as-you-go scheme.
    unit: Decimal
    strength_of_opening_fund: bool


class ProjectedYear(NamedTuple):
    lines: dict[str, Floats]  # By path, with the statements' signs.
    experience: Experience
    outcome: SchemeYear
    earns_the_interest: bool  # On every path.


class SchemeProjection:
    def __init__(self, opening: Opening, years: Sequence[tuple[Terms, Scheme]]) -> None:
        """Each year has the terms that it runs on, and the scheme that it closes on."""
        self.opening, self._years = opening, years
        self._shared: dict[bytes, list[tuple[Experience, SchemeYear]]] = {}

    def years(self, series: Series, count: int, by_source: bool = True) -> Iterator[ProjectedYear]:
        opening, valuation = self.opening, self.opening.asset
        fund, liability = np.array([opening.fund]), np.array([opening.liability])
        asset = np.zeros(1) if valuation is None else contribution_asset(valuation, opening.unit)
        for offset, (experience, outcome) in enumerate(
            islice(self._members(series, by_source), count)
        ):
            (terms, coming), flows = self._years[offset], outcome.flows
            assumed = {name: values[:, offset] for name, values in series.items()}
            rate, payroll = economy.return_rate(fund, assumed), flows.payroll.sum(axis=-1)
            costs = payroll * assumed["administration"]
            cash = fund_year(fund, liability, flows, terms, rate, costs)
            sections = {
                "fund": cash._asdict() | {"pensions": -cash.pensions, "administration": -costs},
                "liability": {line: -amount for line, amount in outcome.movements.items()},
            }
            if valuation is not None:
                duration = np.array([turnover_duration(coming)], dtype=float)
                last, valuation = valuation, Valuation(np.atleast_1d(cash.contributions), duration)
                change = contribution_asset(valuation, opening.unit) - asset
                effects = split_at_midpoint(change, last, valuation, opening.unit)
                sections["contribution_asset"] = effects._asdict()
            lines = {line: amount for part in sections.values() for line, amount in part.items()}
            if valuation is not None:
                lines["rate_of_return"] = key_figures.reconcile(lines, liability).rate_of_return
            changes = {f"{name}_change": _total(part) for name, part in sections.items()}
            held = fund if opening.strength_of_opening_fund else fund + changes["fund_change"]
            fund, liability = fund + changes["fund_change"], liability - changes["liability_change"]
            asset = asset + changes.get("contribution_asset_change", 0.0)
            lines |= changes | {
                "net_income": _total(changes),
                "fund": fund,
                "liability": liability,
                "surplus": fund + asset - liability,
                "balance_ratio": np.where(liability > 0, (fund + asset) / liability, np.nan),
                "fund_strength": key_figures.fund_strength(held, cash.pensions),
                "net_contribution": key_figures.net_contribution(cash.contributions, cash.pensions),
                "pension_change": _pension_rise(assumed, terms.scheme),
                "payroll": payroll,
                "active_reserve": outcome.valuation.active_reserve.sum(axis=-1),
                "pensioner_reserve": outcome.valuation.pensioner_reserve.sum(axis=-1),
            }
            if valuation is None:
                lines["unfunded_liability"] = liability - fund
            else:
                lines |= {"contribution_asset": asset, "turnover_duration": valuation.duration}
            as_assumed = _beyond(rate, terms.scheme.interest) is None
            yield ProjectedYear(lines, experience, outcome, as_assumed)

    def _members(self, series: Series, by_source: bool) -> Iterator[tuple[Experience, SchemeYear]]:
        """Where only returns are random, all paths and all their chunks share the members."""
        if any(len(series[name]) > 1 for name in _OF_THE_MEMBERS):
            return self._run(series, by_source)
        key = b"".join(series[name].tobytes() for name in _OF_THE_MEMBERS)
        if key not in self._shared:
            self._shared = {key: list(self._run(series, True))}
        return iter(self._shared[key])

    def _run(self, series: Series, by_source: bool) -> Iterator[tuple[Experience, SchemeYear]]:
        members = self.opening.members
        liability = value(members, self._years[0][0].scheme).liability
        for offset, ((scheme, *_), coming) in enumerate(self._years):
            assumed = {name: series[name][:, offset] for name in _OF_THE_MEMBERS}
            pay_rise = economy.nominal(assumed["real_wage_growth"], assumed)
            experience = Experience(
                pay_factor=_beyond(pay_rise, scheme.pay_growth),
                pension_factor=_beyond(_pension_rise(assumed, scheme), scheme.indexation),
            )
            if by_source:
                outcome = scheme_year(members, scheme, experience, coming)
            else:
                outcome = year_in_total(members, liability, scheme, experience, coming)
            members, liability = outcome.members, outcome.valuation.liability
            yield experience, outcome


def _pension_rise(assumed: Mapping[str, Floats], scheme: Scheme) -> Floats:
    """Pensions that are indexed at all follow prices."""
    usual = assumed["inflation"] * bool(scheme.indexation)
    return np.where(np.isnan(assumed["pension_rise"]), usual, assumed["pension_rise"])


def _beyond(rates: Floats, assumed: float) -> Floats | None:
    """The rates as factors of the shape (paths, 1), unless all are as assumed."""
    return None if (np.abs(rates - assumed) < _SAME).all() else 1 + rates[:, None]


def _total(lines: Mapping[str, Floats]) -> Floats:
    return sum(lines.values(), start=np.zeros(1))
