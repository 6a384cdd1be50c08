"""How a scheme is paid for: its fund's year, and the outlook that follows from many years."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from paygo.accounting.lines import FUND, LIABILITY, SECTIONS, Section
from paygo.arithmetic import Floats
from paygo.systems.scheme.members import Flows, Members, advance
from paygo.systems.scheme.past_service import payment_share
from paygo.systems.scheme.scheme import Scheme
from paygo.systems.scheme.valuation import value
from paygo.systems.scheme.year import interest_earned


class Terms(NamedTuple):
    """The scheme in force in one year, and how it is financed."""

    scheme: Scheme
    is_funded: bool = True
    past_service: str | None = None  # How the unfunded liability is paid off: see `WAYS`.
    years_left: int = 1  # The payments that remain under "over-years", this year's included.

    @property
    def past_service_share(self) -> float:
        if self.past_service is None:
            return 0.0
        return max(payment_share(self.past_service, self.scheme, self.years_left), 0.0)

    def past_service_payment(self, unfunded: Floats) -> Floats:
        """The year's payment on what was unfunded when it began. A surplus is not paid back."""
        return np.maximum(unfunded, 0.0) * self.past_service_share


def sections_of(is_funded: bool) -> tuple[Section, ...]:
    """The sections of the balance sheet. Only pay-as-you-go has a contribution asset."""
    return (FUND, LIABILITY) if is_funded else SECTIONS


class FundYear(NamedTuple):
    """The fund's lines, each positive in its usual direction."""

    contributions: Floats
    past_service_payments: Floats
    state_subsidy: Floats
    pensions: Floats
    fund_return: Floats

    @property
    def change(self) -> Floats:
        paid_in = self.contributions + self.past_service_payments + self.state_subsidy
        return paid_in - self.pensions + self.fund_return


def fund_year(
    fund: Floats,
    liability: Floats,
    flows: Flows,
    terms: Terms,
    rate: Floats | None = None,
    costs: Floats | float = 0.0,
) -> FundYear:
    """The fund's year, from the opening fund and liability.

    The fund earns `rate`, or else the scheme's interest. The `costs` of administration only reduce
    the interest here: the caller deducts the costs themselves.
    """
    contributions, benefits = flows.contributions.sum(axis=-1), flows.benefits.sum(axis=-1)
    subsidy = benefits * terms.scheme.state_subsidy
    earned = interest_earned(fund, contributions + subsidy - benefits - costs, terms.scheme, rate)
    payment = terms.past_service_payment(liability - fund)
    return FundYear(contributions, payment, subsidy, benefits, earned)


class OutlookYear(NamedTuple):
    year: int
    flows: Flows
    lines: FundYear
    fund: float
    liability: float


def outlook(
    members: Members, fund: float, terms_in: Callable[[int], Terms], years: range
) -> Iterator[OutlookYear]:
    """Run the scheme through years that go as assumed. An empty fund borrows at its interest."""
    balance = np.array(fund)
    liability = value(members, terms_in(years.start).scheme).liability
    for year in years:
        terms, coming = terms_in(year), terms_in(year + 1).scheme
        members, flows = advance(members, terms.scheme, coming=coming)
        members = members.with_entrants_of(terms.scheme, coming)
        lines = fund_year(balance, liability, flows, terms)
        balance, liability = balance + lines.change, value(members, coming).liability
        yield OutlookYear(year, flows, lines, float(balance), float(liability))
