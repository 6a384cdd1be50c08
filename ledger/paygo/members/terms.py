"""The law of one year as exact fractions: what holds for all members, and what for one cohort.

The rules read nothing but these terms, so a year can be computed again from them alone. A register
stores them by field name: do not rename a field, and give a new one a default that leaves earlier
years as they were.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from paygo.actuarial.annuities import life_annuities
from paygo.actuarial.life_tables import inheritance_factors
from paygo.arithmetic import rounded
from paygo.members.economy import Economy
from paygo.members.longevity import cohort_survival
from paygo.rules import RuleError
from paygo.systems.notional.mortality import MortalityRecord

_DIVISOR_UNIT = Decimal("0.01")  # As divisors are published.
_FACTOR_UNIT = Decimal("0.000001")


class EarningTerms(NamedTuple):
    floor: Fraction
    contribution_ceiling: Fraction | None
    income_ceiling: Fraction | None
    income_unit: int
    member_rate: Fraction
    employer_rate: Fraction
    credit_rate: Fraction
    premium_rate: Fraction
    brake: Fraction  # The index in force, over the income index.
    basis_rate: Fraction = Fraction(0)  # 0 where the guarantee's basis is the pension itself.

    @classmethod
    def of(cls, economy: Economy, year: int) -> "EarningTerms":
        def number(name: str) -> Fraction:
            return Fraction(economy.rules.number(name, year))

        def ceiling(name: str) -> Fraction | None:
            amount = economy.in_money(name, economy.income_base, year)
            return None if amount is None else Fraction(amount)

        employer_rate = number("contribution_rate") + number("premium_rate")
        if economy.stated("employer_rate", year) is not None:
            employer_rate = number("employer_rate")
        return cls(
            floor=Fraction(economy.in_money("income_floor", economy.price_base, year) or 0),
            contribution_ceiling=ceiling("contribution_ceiling"),
            income_ceiling=ceiling("income_ceiling"),
            income_unit=economy.rules.integer("income_unit", year),
            member_rate=number("member_rate"),
            employer_rate=employer_rate,
            credit_rate=number("contribution_rate") * number("credited_share"),
            premium_rate=number("premium_rate"),
            brake=min(index_over_income(economy, year), Fraction(1)),
            basis_rate=Fraction(economy.stated("guarantee_basis_rate", year) or 0),
        )


class AccountTerms(NamedTuple):
    index_change: Fraction
    pension_change: Fraction
    credits_wait_a_year: bool
    administration_factor: Fraction
    payments_per_year: int
    premium_return: Fraction
    premium_fee: Fraction
    premium_waiting_return: Fraction | None = None  # None where a credit is invested at once.

    @classmethod
    def of(cls, economy: Economy, year: int) -> "AccountTerms":
        rules = economy.rules
        if rules.choice("indexation", year) != "index":
            cause = f'The rule set "{rules.name}" indexes at once, which needs the whole book.'
            raise RuleError(("indexation",), cause, 'For members, set "indexation" to "index".')

        def number(name: str) -> Fraction:
            return Fraction(rules.number(name, year))

        now, before = (Fraction(economy.index_in_force(y)) for y in (year, year - 1))
        has_fund = any(rate.value for rate in rules.parameters["premium_rate"].history.values())
        has_fund |= economy.stated("premium_return", year) is not None
        waiting_return = economy.stated("premium_waiting_return", year)
        return cls(
            index_change=now / before * (1 + number("cohort_growth")),
            pension_change=now / before / (1 + number("norm")),
            credits_wait_a_year=rules.flag("credits_wait_a_year", year),
            administration_factor=number("administration_factor"),
            payments_per_year=rules.integer("payments_per_year", year),
            premium_return=Fraction(economy.premium_return(year) if has_fund else 0),
            premium_fee=number("premium_fee"),
            premium_waiting_return=None if waiting_return is None else Fraction(waiting_return),
        )


class GuaranteeTerms(NamedTuple):
    """In kronor a year."""

    single: Fraction
    married: Fraction
    knee_single: Fraction
    knee_married: Fraction
    taper: Fraction
    full_residence: int
    least_residence: int
    residence_scales_knee: bool = False

    @classmethod
    def of(cls, economy: Economy, year: int) -> "GuaranteeTerms":
        single, married, knee_single, knee_married = (
            Fraction(economy.in_money(f"guarantee_{name}", economy.price_base, year) or 0)
            for name in cls._fields[:4]
        )
        rules = economy.rules
        taper = Fraction(rules.number("guarantee_taper", year))
        full, least = (rules.integer(f"{name}_residence", year) for name in ("full", "least"))
        scales_knee = rules.flag("residence_scales_knee", year)
        return cls(single, married, knee_single, knee_married, taper, full, least, scales_knee)


class SupplementTerms(NamedTuple):
    """In kronor a year: each amount is paid on a basis from its limit up to the next."""

    limits: Sequence[int] = ()
    amounts: Sequence[int] = ()
    months: int = 0  # In which it is paid.
    full_years: int = 1

    @classmethod
    def of(cls, economy: Economy, year: int) -> "SupplementTerms":
        rules = economy.rules
        if not rules.setting("supplement_amounts", year):
            return cls()
        amounts = [int(amount) for amount in rules.numbers("supplement_amounts", year)]
        limits = economy.indexed_like_pensions("supplement_limits", year)
        if len(limits) != len(amounts) or limits != sorted(limits):
            cause = f'"supplement_limits" do not fit the {len(amounts)} amounts of {year}.'
            remedy = 'Give one limit for each of "supplement_amounts", in rising order.'
            raise RuleError(("supplement_limits",), cause, remedy)
        return cls(limits, amounts, rules.integer("supplement_months", year))


class CohortTerms(NamedTuple):
    transition_share: Fraction
    divisor: Fraction
    recalculation: Fraction
    premium_divisor: Fraction
    has_guarantee: bool
    expected_gain: Fraction  # From the life table; 0 at the ages that share what the dead left.
    expected_premium_gain: Fraction  # 0 where there is a cohort whose dead are known.
    shares_what_is_left: bool


class Terms(NamedTuple):
    earning: EarningTerms
    accounts: AccountTerms
    guarantee: GuaranteeTerms
    cohort: CohortTerms
    supplement: SupplementTerms = SupplementTerms()


class YearTerms:
    """The terms of every cohort in one year."""

    def __init__(self, economy: Economy, mortality: MortalityRecord, year: int) -> None:
        self.economy, self.mortality, self._year = economy, mortality, year
        self._for_all = (
            EarningTerms.of(economy, year),
            AccountTerms.of(economy, year),
            GuaranteeTerms.of(economy, year),
        )
        self._law, latest = mortality.law(year), mortality.annuities(year - 1)
        conversion = mortality.conversion(year)
        self._final = (conversion.divisors if conversion else latest.values)[0]
        self._preliminary = self._final * (conversion.recalculation[0] if conversion else 1)
        self._gains = inheritance_factors(latest.survival)[0] - 1
        self._supplement = SupplementTerms.of(economy, year)

    def of_cohort(self, birth_year: int) -> Terms:
        age, rules = self._year - birth_year, self.economy.rules
        guarantee_age = self.economy.stated("guarantee_age", self._year)
        is_young = age < min(self._law.expected_inheritance_age, len(self._gains) - 1)
        divisor = exact(self._final[age], _DIVISOR_UNIT)
        cohort = CohortTerms(
            transition_share=Fraction(rules.number("transition_share", birth_year)),
            divisor=divisor,
            recalculation=exact(self._preliminary[age], _DIVISOR_UNIT) / divisor,
            premium_divisor=self._premium_divisor(birth_year),
            has_guarantee=guarantee_age is not None and age >= guarantee_age,
            expected_gain=Fraction(0) if is_young else exact(self._gains[age]),
            expected_premium_gain=Fraction(0),
            shares_what_is_left=is_young,
        )
        full_years = rules.integer("supplement_years", birth_year)
        return Terms(*self._for_all, cohort, self._supplement._replace(full_years=full_years))

    def of_one_person(self, birth_year: int) -> Terms:
        """The terms of a single person, whose inheritance gains come from the life table."""
        terms, gain = self.of_cohort(birth_year), self._gains[self._year - birth_year]
        observed = exact(gain * self._law.balance_of_the_dead)
        cohort = terms.cohort._replace(
            expected_gain=observed if terms.cohort.shares_what_is_left else exact(gain),
            expected_premium_gain=observed,
        )
        return terms._replace(cohort=cohort)

    def _premium_divisor(self, birth_year: int) -> Fraction:
        """The premium pension's divisor, which expects death rates to go on falling."""
        survival = cohort_survival(self.mortality, self._year - 1, birth_year)
        interest = self.economy.rules.real("premium_interest", self._year)
        divisors = life_annuities(survival, interest, self._law.payments_per_year).values[0]
        return max(exact(divisors[self._year - birth_year], _DIVISOR_UNIT), Fraction(1))


def index_over_income(economy: Economy, year: int) -> Fraction:
    """The balance index over the income index. It is under 1 while balancing lasts."""
    in_force = economy.stated("balance_index", year)
    return Fraction(in_force) / Fraction(economy.income_index(year)) if in_force else Fraction(1)


def exact(value: float, unit: Decimal = _FACTOR_UNIT) -> Fraction:
    """A figure from a life table, rounded once so that all that follows is exact."""
    return Fraction(rounded(Decimal(float(value)), unit))
