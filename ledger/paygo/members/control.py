"""From a cohort's members to its two control accounts in the books.

The active account is the sum of the members' accounts and credits. The retired account is the sum
of their pensions times an economic divisor. Each of its movements is the difference between two
valuations that follow each other, so opening + movements = closing holds to the krona.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import floor
from typing import NamedTuple, TypeVar

from paygo.actuarial.annuities import Annuities, life_annuities
from paygo.members.economy import Economy
from paygo.members.kronor import Kronor, total
from paygo.members.step import Members, Sharing
from paygo.members.terms import exact, index_over_income
from paygo.systems.notional.mortality import MortalityRecord

_Amount = TypeVar("_Amount", int, Kronor)


class Valuation(NamedTuple):
    """What a yearly pension of one krona is worth to a cohort at a year's end."""

    annuity: Fraction  # Of a krona a year from 1 January.
    discount: Fraction  # The norm that pensions lose on that day.
    anticipated: Fraction  # Next year's balancing, where the liability shows it.

    @classmethod
    def of(
        cls, economy: Economy, mortality: MortalityRecord, year: int, birth_year: int
    ) -> "Valuation":
        annuities, anticipated = mortality.annuities(year), Fraction(1)
        if mortality.law(year).anticipates_balancing and economy.stated("income_index", year + 1):
            anticipated = index_over_income(economy, year + 1) / index_over_income(economy, year)
        annuity = annuities.values[0, min(year + 1 - birth_year, annuities.values.size - 1)]
        return cls(exact(annuity), exact(annuities.discount), anticipated)

    def liability(self, pensions: int) -> int:
        return floor(pensions * self.annuity * self.discount * self.anticipated)


class Totals(NamedTuple):
    """A cohort's control totals."""

    members: int = 0
    account: int = 0
    credit: int = 0
    pension: int = 0
    premium_account: int = 0

    @classmethod
    def of(cls, members: Members, dead: int = 0) -> "Totals":
        sums = (total(getattr(members, name)) for name in cls._fields[1:])
        return cls(len(members.account) - dead, *sums)

    @property
    def active(self) -> int:
        return self.account + self.credit


class Inheritance(NamedTuple):
    """Where the balances of a cohort's dead went. The first two fields sum to the other five."""

    brought_forward: int
    left_by_the_dead: int
    given_to_survivors: int
    carried_forward: int
    rounding_remainder: int  # Less than a krona for each survivor.
    without_heirs: int  # No survivor had a balance to add it to.
    kept_by_the_system: int  # Left at the ages of expected gains, less those gains.

    @classmethod
    def of(cls, sharing: Sharing, sums: Mapping[str, int], is_carried: bool) -> "Inheritance":
        left, given = sums["left_at_death"], sums["inheritance_gain"]
        carried, expected_gains = left * is_carried, given - sharing.shared
        kept = left - carried - expected_gains
        return cls(
            brought_forward=sharing.legacy,
            left_by_the_dead=left,
            given_to_survivors=given,
            carried_forward=carried,
            rounding_remainder=sharing.rounding_remainder,
            without_heirs=sharing.without_heirs,
            kept_by_the_system=kept,
        )

    @classmethod
    def of_premium(cls, sharing: Sharing) -> "Inheritance":
        return cls(
            brought_forward=0,
            left_by_the_dead=sharing.legacy,
            given_to_survivors=sharing.shared,
            carried_forward=0,
            rounding_remainder=sharing.rounding_remainder,
            without_heirs=sharing.without_heirs,
            kept_by_the_system=0,
        )


def interest_within_year(mortality: MortalityRecord, year: int, birth_year: int) -> Fraction:
    """By how much a year's payments of one krona exceed their present value at its start."""
    annuities = mortality.annuities(year - 1)
    undiscounted = life_annuities(annuities.survival, 0, mortality.law(year).payments_per_year)
    return exact((undiscounted.first_year - annuities.first_year)[0, year - birth_year])


class Revaluing(NamedTuple):
    """The factors that tell deaths, a new life table and a new norm apart."""

    ageing: Fraction  # Last year's annuity at the next age, over that at this age.
    on_old_terms: Fraction  # The closing value under last year's norm, over that under this year's.

    @classmethod
    def of(cls, mortality: MortalityRecord, year: int, birth_year: int) -> "Revaluing":
        def at(table: Annuities, age: int) -> Fraction:
            return exact(table.values[0, min(age, table.values.size - 1)])

        age, last, new = year - birth_year, mortality.annuities(year - 1), mortality.annuities(year)
        old = mortality.on_old_terms(year) or new
        before, after = (at(table, age + 1) * exact(table.discount) for table in (old, new))
        return cls(at(last, age + 1) / at(last, age), before / after)


class Movement(NamedTuple):
    """What one line of the books adds to a cohort's two control accounts."""

    active: int = 0
    retired: int = 0


def movements(
    opening_pensions: int,
    sums: Mapping[str, int],
    opening: Valuation,
    closing: Valuation,
    interest: Fraction,
    revaluing: Revaluing,
) -> dict[str, Movement]:
    """A cohort's movements in a year, by line. `sums` are the totals of its members' flows."""
    corrected = opening_pensions + sums.get("pension_correction", 0)
    revalued = opening.liability(corrected) - opening.liability(opening_pensions)
    indexed = corrected + sums["pension_indexation"]
    in_payment = indexed + sums["recalculation"] + sums["new_pension"]
    surviving = in_payment - sums["pension_ended"]
    converted, paid = sums["converted"], sums["pension_paid"]

    def at_start(pensions: int) -> int:
        return floor(pensions * opening.annuity)

    indexation = at_start(indexed) - opening.liability(corrected)
    # New pensions are set at the legal divisor, and valued at the economic one.
    conversion = at_start(in_payment) - at_start(indexed) - converted
    norm = floor(in_payment * interest)
    set_aside = at_start(in_payment) + norm - paid
    needed = closing._replace(anticipated=Fraction(1)).liability(surviving)
    by_old_table = floor(surviving * opening.annuity * revaluing.ageing * opening.discount)
    by_new_table = floor(needed * revaluing.on_old_terms)
    anticipated = closing.liability(surviving) - needed
    return {
        "new_credits": Movement(active=sums["credit"] - sums["credit_balancing"]),
        "pensions_released": Movement(retired=-paid),
        "indexation": Movement(sums["indexation"], indexation + norm + anticipated),
        "life_expectancy": Movement(retired=by_new_table - by_old_table),
        "conversion": Movement(retired=conversion),
        "pensioner_deaths": Movement(retired=by_old_table - set_aside),
        "plan_changes": Movement(retired=needed - by_new_table),
        "inheritance_arising": Movement(active=-sums["left_at_death"]),
        "inheritance_distributed": Movement(active=sums["inheritance_gain"]),
        "administration_deduction": Movement(active=-sums["administration"]),
        "income_corrections": Movement(sums.get("account_correction", 0), revalued),
        "retirement": Movement(-converted, converted),
    }


def fund_contributions(sums: Mapping[str, _Amount]) -> _Amount:
    """What reaches the buffer fund, after the state's tax and the premium pension's share."""
    paid = sums["member_contribution"] + sums["employer_contribution"]
    return paid - sums["tax_above_ceiling"] - sums["premium_credit"]
