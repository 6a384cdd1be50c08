"""Sweden's rules worked one person at a time, in exact fractions, with nothing from paygo.

The figures of the law are typed here from their sources. Only what a life table gives (divisors
and expected gains) is handed in.
"""

from fractions import Fraction
from math import floor

# Price base amount, income base amount, income index, last year's and this year's index in force.
YEARS = {
    2011: (42_800, 52_100, "142.34", "137.31", "133.56"),
    2015: (44_500, 58_100, "158.91", "146.84", "150.55"),
    2019: (46_500, 64_400, "175.96", "170.73", "175.96"),
    2026: (59_200, 83_400, "228.08", "220.23", "228.08"),
}
_FEE = {2011: "0.0013656", 2015: "0.0012826", 2019: "0.0007045", 2026: "0.0002511"}
_TARGET_AGE = {2011: 65, 2015: 65, 2019: 65, 2026: 67}
_EXPECTED_GAINS_FROM = {2011: 60, 2015: 60, 2019: 60, 2026: 63}
BALANCES = ("account", "credit", "pension", "premium_account")
_FLOOR, _CEILING, _MOST = Fraction("0.423"), Fraction("8.07"), Fraction("7.5")
_MEMBER, _EMPLOYER = Fraction("0.07"), Fraction("0.1021")
_CREDIT, _PREMIUM = Fraction("0.16"), Fraction("0.025")
_BASIS, _WAITING, _ADMINISTRATION = Fraction("0.185"), Fraction("0.01"), Fraction("0.999712")
_GUARANTEE = {
    False: (Fraction("2.13"), Fraction("1.26")),
    True: (Fraction("1.9"), Fraction("1.14")),
}
_RAISED_BY_2026 = Fraction("0.3")
# The supplement of 2026: from each limit it is 600 kronor higher, and then lower, save at the ends.
_RISING = (121_988, 124_246, 126_506, 128_765, 131_024, 133_283, 135_541, 137_802, 140_061)
_RISING += (142_318, 144_578, 146_836, 149_097)
_FALLING = (189_759, 193_148, 196_536, 199_924, 203_314, 206_702, 210_090, 213_478, 216_867)
_FALLING += (220_258, 223_645, 227_033, 230_422)


def earnings(income, year, born, dies=False):
    price_base, income_base, index, _, in_force = YEARS[year]
    ceiling = _CEILING * income_base
    counted = income - income % 100 if income >= _FLOOR * price_base else 0
    hundreds, rest = divmod(_MEMBER * min(counted, ceiling), 100)
    member = 100 * (hundreds + 1 if rest > 50 else hundreds)
    employer = floor(_EMPLOYER * income)
    pensionable = 0 if dies else floor(min(counted - member, _MOST * income_base))
    share = 0 if born < 1938 else min(1, Fraction(born - 1934, 20))
    credit = floor(floor(_CREDIT * pensionable) * share)
    return {
        "member_contribution": member,
        "employer_contribution": employer,
        "tax_above_ceiling": employer - floor(_EMPLOYER * min(income, ceiling)),
        "pensionable_income": pensionable,
        "credit": floor(credit * Fraction(in_force) / Fraction(index)),
        "premium_credit": floor(floor(_PREMIUM * pensionable) * share),
        "basis_credit": floor(
            floor(floor(_BASIS * pensionable) * share) * Fraction(in_force) / Fraction(index)
        ),
    }


def guarantee(basis, married, residence, year):
    price_base, (a, k) = YEARS[year][0], _GUARANTEE[married]
    share = Fraction(min(residence, 40), 40) if residence >= 3 else 0
    a, k = (a + _RAISED_BY_2026 * (year == 2026)) * share, k * share
    x = Fraction(basis, price_base)
    return floor((a - x if x <= k else max(0, a - k - Fraction("0.48") * (x - k))) * price_base)


def supplement(basis, years, year, born):
    steps = sum(basis >= limit for limit in _RISING) - sum(basis >= limit for limit in _FALLING)
    full = 40 if born >= 1945 else 35 if born >= 1938 else 30
    return min(max(600 * steps - 300, 0), 7_200) * min(years, full) // full if year == 2026 else 0


def roll(people, year, born, table, legacy, premium_return):
    """Each person is a dict of the opening state with income, now_drawn and month of death.

    `table` has divisor, recalculation, premium_divisor and expected_gain.
    """
    results = [_until_deaths(person, year, born, table, premium_return) for person in people]
    accounts = sum(result["account"] for result in results)
    premium_left = sum(result["premium_left_at_death"] for result in results)
    premium_accounts = sum(result["premium_account"] for result in results)
    for result in results:
        account, premium = result["account"], result["premium_account"]
        gain = legacy * account // accounts if account else 0
        if year - born >= _EXPECTED_GAINS_FROM[year]:
            gain += floor(account * table.expected_gain)
        rate = table.expected_gain + (Fraction(legacy, accounts) if accounts else 0)
        basis = floor(result["basis_account"] * (1 + rate)) + result.pop("old_basis_credit")
        result["basis_account"] = floor(basis * _ADMINISTRATION)
        premium += premium_left * premium // premium_accounts if premium else 0
        result["inheritance_gain"] = gain
        result["account"] = floor((account + gain + result.pop("old_credit")) * _ADMINISTRATION)
        result["premium_account"] = (
            floor(premium * (1 - Fraction(_FEE[year]))) + result["premium_credit"]
        )
    return results


def _until_deaths(person, year, born, table, premium_return):
    change = Fraction(YEARS[year][4]) / Fraction(YEARS[year][3])
    was, now, month = person["percent_drawn"], person["now_drawn"], person["month"]
    months = month or 12
    account, credit = floor(person["account"] * change), person["credit"]
    from_account = account if was == 100 else account * (now - was) // (100 - was)
    from_credit = credit * now // 100
    account, credit = account - from_account, credit - from_credit

    pension = floor(floor(person["pension"] * change / Fraction("1.016")) * table.recalculation)
    pension += floor((from_account + from_credit) / table.divisor)
    basis_account, basis_credit = floor(person["basis_account"] * change), person["basis_credit"]
    basis, guaranteed, added = person["basis_pension"], 0, 0
    if has_reached_target := year - born >= _TARGET_AGE[year]:
        basis = floor(basis * change / Fraction("1.016") * table.recalculation)
        basis += floor((basis_account + basis_credit) / table.divisor)
        basis_account = basis_credit = 0
        guaranteed = guarantee(basis, person["married"], person["residence"], year) * now // 100
        added = supplement(basis, person["years_with_income"], year, born) * now // 100
    premium = person["premium_account"]
    premium_paid = floor(premium / table.premium_divisor) * now // 100 * months // 12
    waiting = min(person["premium_credit"], premium - premium_paid)
    premium = floor((premium - premium_paid - waiting) * (1 + premium_return))
    premium += floor(waiting * (1 + _WAITING))
    earned = earnings(person["income"], year, born, dies=bool(month))
    counts = earned["pensionable_income"] > 0 and not has_reached_target
    return {
        **earned,
        "years_with_income": person["years_with_income"] + counts,
        "basis_account": basis_account,
        "old_basis_credit": basis_credit,
        "basis_pension": basis,
        "supplement_paid": added * months // 12,
        "converted": from_account + from_credit,
        "pension_paid": pension * months // 12,
        "guarantee_paid": guaranteed * months // 12,
        "premium_paid": premium_paid,
        "left_at_death": account + credit if month else 0,
        "premium_left_at_death": premium if month else 0,
        "account": 0 if month else account,
        "old_credit": 0 if month else credit,
        "pension": 0 if month else pension,
        "premium_account": 0 if month else premium,
    }


def people_of(members, events):
    """The arrays of a cohort as plain people."""
    columns = {
        **members._asdict(),
        "income": events.income,
        "now_drawn": events.percent_drawn,
        "month": events.month_of_death,
    }
    values = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in values]
