"""A scheme's members, and the rule that moves them through a year.

Most benefits are linear in a few sums over the members of one age, so the work does not grow with
the number of members. The others are found from the members' careers.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from paygo.actuarial.life_tables import a_year_older, quotient
from paygo.arithmetic import Floats
from paygo.systems.scheme.careers import AFTER_ALL_CHANGES, Careers
from paygo.systems.scheme.scheme import Benefit, Scheme, staying


class Members(NamedTuple):
    """Sums over the members of each age, on 31 December.

    Pay and pensions are at the rates of the coming year.
    """

    active: Floats
    service: Floats  # Years, summed over the active.
    pay: Floats
    pay_years: Floats  # Pay × service.
    career_pay: Floats  # All earlier pay, revalued.
    deferred: Floats  # Pensions that wait for the retirement age.
    pensions: Floats
    reversions: Floats  # What the living partners of living pensioners would get.
    survivors: Floats  # Pensions in payment to partners.
    mean_pay: Floats  # The level of the salary scale. This and `entrants` have a single age.
    entrants: Floats  # How many are expected to join in the coming year.
    careers: Careers

    @classmethod
    def none_yet(cls, scheme: Scheme) -> "Members":
        nobody = np.zeros(len(scheme.ages))
        return cls(
            active=nobody,
            service=nobody,
            pay=nobody,
            pay_years=nobody,
            career_pay=nobody,
            deferred=nobody,
            pensions=nobody,
            reversions=nobody,
            survivors=nobody,
            mean_pay=np.array([scheme.mean_pay]),
            entrants=np.array([scheme.entrants]),
            careers=Careers(),
        )

    def scaled(self, factors: Floats) -> "Members":
        """The number of active members at each age multiplied by a factor, with their rights."""
        names = ("active", "service", "pay", "pay_years", "career_pay")
        sums = {name: getattr(self, name) * factors for name in names}
        by_age = np.broadcast_to(factors, self.active.shape[-1])
        return self._replace(careers=self.careers.scaled(by_age), **sums)

    def at_level(self, mean_pay: Floats) -> "Members":
        """The same members, with their careers measured in units of another mean pay."""
        careers, units = self.careers, self.mean_pay / mean_pay
        careers = careers._replace(pay=careers.pay * units, career_pay=careers.career_pay * units)
        return self._replace(mean_pay=mean_pay, careers=careers)

    def with_entrants_of(self, old: Scheme, new: Scheme) -> "Members":
        """Expect the new scheme's number of entrants, if it states another than the old one."""
        if new.entrants == old.entrants:
            return self
        return self._replace(entrants=np.array([new.entrants]))


class Experience(NamedTuple):
    """How a year turned out. Whatever is None went as the scheme assumed."""

    entrants: Floats | float | None = None
    earnings: Floats | None = None  # The year's pay by age.
    pay_factor: Floats | float | None = None
    exits: Mapping[str, Floats] | None = None
    survival: Floats | None = None
    pension_factor: Floats | float | None = None


AS_ASSUMED = Experience()


class Flows(NamedTuple):
    """A year's amounts by age. Benefits include the state's share."""

    payroll: Floats
    contributions: Floats
    lump_sums: Floats
    pensions: Floats
    new_pensions: Floats  # Yearly amounts, awarded at the year's end.
    new_deferred: Floats

    @property
    def benefits(self) -> Floats:
        return self.lump_sums + self.pensions


class YearEnd(NamedTuple):
    """The members at the end of a year, and the flows of that year."""

    members: Members
    flows: Flows


def with_entrants(members: Members, scheme: Scheme, number: Floats | float) -> Members:
    joining = number * scheme.entry
    pay = joining * scheme.salary * (members.mean_pay / scheme.mean_pay)
    careers = members.careers.with_entrants(joining, joining * scheme.salary / scheme.mean_pay)
    return members._replace(active=members.active + joining, pay=members.pay + pay, careers=careers)


def advance(
    opening: Members,
    scheme: Scheme,
    experience: Experience = AS_ASSUMED,
    coming: Scheme | None = None,
) -> YearEnd:
    """Move the members through one year.

    The `coming` scheme sets what starts on the next 1 January: new pay and new pensions.
    """
    coming = coming or scheme
    entrants, earnings, pay_factor, exits, survival, pension_factor = experience
    pay_factor = 1 + scheme.pay_growth if pay_factor is None else pay_factor
    pension_factor = 1 + scheme.indexation if pension_factor is None else pension_factor
    survival = scheme.survival if survival is None else survival
    exits = scheme.service_table if exits is None else scheme.with_retirement(exits)

    now = _worked(
        with_entrants(opening, scheme, _actual_or_assumed(entrants, opening.entrants)), earnings
    )
    lump_sums = _awards(now, exits, scheme.benefits, "lump-sum")
    new_pensions = _awards(now, exits, coming.benefits, "pension")
    new_deferred = _awards(now, exits, coming.benefits, "deferred-pension")
    alive = 1 - scheme.timing * (1 - survival)  # When a pension is due.
    widowed = now.reversions * survival * (1 - survival)
    paid = (now.pensions + now.survivors) * alive + widowed * scheme.timing
    contributions = now.pay * scheme.contribution_rate
    flows = Flows(now.pay, contributions, lump_sums, paid, new_pensions, new_deferred)

    stay, rise = now.scaled(staying(exits)), pay_factor * coming.promotion
    deferred = now.deferred * (survival * pension_factor) + new_deferred
    due = deferred * (scheme.ages + 1 >= coming.retirement_age)
    pensions = now.pensions * (survival * pension_factor) + new_pensions + due
    reversions = now.reversions * survival**2 * pension_factor
    reversions = reversions + (new_pensions + due) * scheme.survivor_share
    survivors = (now.survivors * survival + widowed) * pension_factor
    goes_on = scheme.ages < scheme.ages[-2]
    closing = Members(
        active=a_year_older(stay.active),
        service=a_year_older(stay.service),
        pay=a_year_older(stay.pay * rise),
        pay_years=a_year_older(stay.pay_years * rise),
        career_pay=a_year_older(stay.career_pay * pay_factor),
        deferred=a_year_older(deferred - due),
        pensions=a_year_older(pensions * goes_on),
        reversions=a_year_older(reversions * goes_on),
        survivors=a_year_older(survivors * goes_on),
        careers=stay.careers.a_year_older(coming.promotion),
        mean_pay=opening.mean_pay * pay_factor,
        entrants=opening.entrants * (1 + scheme.entrant_growth),
    )
    return YearEnd(closing, flows)


def mature(scheme: Scheme, year: int = AFTER_ALL_CHANGES) -> Members:
    """The members of a scheme that has always gone as assumed.

    They are found by running an empty scheme for one lifetime.
    """
    today, years = Members.none_yet(scheme), len(scheme.ages)
    members = today._replace(
        mean_pay=today.mean_pay / (1 + scheme.pay_growth) ** years,
        entrants=today.entrants / (1 + scheme.entrant_growth) ** years,
        careers=Careers(year=year - years),
    )
    for _ in range(years):
        members = advance(members, scheme).members
    return members._replace(mean_pay=today.mean_pay, entrants=today.entrants)


def _actual_or_assumed(actual: Floats | float | None, assumed: Floats) -> Floats | float:
    return assumed if actual is None else actual


def _worked(members: Members, earnings: Floats | None) -> Members:
    """The members with this year's service and pay added to their rights."""
    pay, pay_years, careers = members.pay, members.pay_years, members.careers
    if earnings is not None:
        careers = careers._replace(pay=careers.pay * quotient(earnings, pay)[careers.age])
        pay, pay_years = earnings, pay_years * quotient(earnings, pay)
    return members._replace(
        service=members.service + members.active,
        pay=pay,
        pay_years=pay_years + pay,
        career_pay=members.career_pay + pay,
        careers=careers.worked(),
    )


def _awards(
    members: Members, exits: Mapping[str, Floats], benefits: Mapping[str, Benefit], form: str
) -> Floats:
    """By age, the benefits of one form, such as "lump-sum", that the year's exits are given."""
    total = np.zeros(members.pay.shape[-1])
    for cause, benefit in benefits.items():
        if benefit.form != form or cause not in exits:
            continue
        if not benefit.is_linear:
            careers = members.careers
            earned = careers.earned(benefit, careers.service)
            amounts = members.mean_pay * careers.by_age(earned, total.shape[-1])
        elif benefit.base == "mean-pay":
            years = benefit.multiple * members.active + benefit.accrual * members.service
            amounts = members.mean_pay * years
        elif benefit.base == "career-pay":
            amounts = benefit.accrual * members.career_pay
        else:
            amounts = benefit.multiple * members.pay + benefit.accrual * members.pay_years
        total = total + exits[cause] * amounts
    return total
