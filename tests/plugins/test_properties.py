"""Identities that hold on any book."""

from decimal import Decimal
from fractions import Fraction

from beancount import loader
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from paygo.accounting.lines import ASSET, MOVEMENTS
from paygo.accounting.vocabulary import VOCABULARY
from paygo_reports.figures.statements import Statements
from support import HEADER, facts, paygo, write_book


def money(low=0):
    return st.decimals(low, 10**6, places=3)


DURATION = st.decimals(1, 60, places=5)
FLOWS = {m.key: money(-(10**6) * m.may_be_negative) for m in MOVEMENTS if m.section != ASSET}
ITEMISED = st.fixed_dictionaries(
    {"contributions": money(), "turnover_duration": DURATION},
    optional={k: v for k, v in FLOWS.items() if k != "contributions"}
    | {"contribution_base": money()},
)
CLOSING = st.fixed_dictionaries(
    {
        "closing_fund": money(-1000),
        "closing_liability": money(),
        "closing_contribution_asset": money(),
    }
)
OPENING = st.fixed_dictionaries(
    {
        "closing_fund": money(),
        "closing_liability": money().map(lambda amount: amount + 5 * 10**6),
        "contribution_base": money(),
        "turnover_duration": DURATION,
    }
)


@st.composite
def books(draw):
    """A book's directives, and its facts by year."""
    years = dict(enumerate([draw(OPENING), *draw(st.lists(ITEMISED | CLOSING, max_size=5))], 2006))
    directives = [facts(y, **{n: v}) for y, values in years.items() for n, v in values.items()]
    for year in list(years)[1:]:
        if amount := draw(st.integers(-9, 9)):
            directives.append(
                f'{year}-12-31 * "D"\n  Assets:Fund {amount} MSEK\n  Equity:Difference\n'
            )
    return directives, years


def load(directives, rules="sweden"):
    entries, errors, options = loader.load_string(HEADER.format(rules=rules) + "".join(directives))
    assume(not any("cannot be negative" in error.message for error in errors))
    assert errors == []
    return entries, Statements(entries, options)


@given(books())
def test_every_transaction_balances_exactly(book):
    entries, _ = load(book[0])
    transactions = [entry for entry in entries if hasattr(entry, "postings")]
    assert len(transactions) >= 3
    assert {sum(p.units.number for p in entry.postings) for entry in transactions} == {0}


@given(books())
def test_net_income_and_the_difference_are_the_change_in_surplus(book):
    _, figures = load(book[0])
    assert list(figures.years) == list(book[1])
    for year in figures.years[1:]:
        change = figures.amount(year, "surplus") - figures.amount(year - 1, "surplus")
        assert (
            figures.amount(year, "net_income") + (figures.amount(year, "difference") or 0) == change
        )


@given(OPENING, ITEMISED)
def test_the_two_effects_sum_to_the_change_in_the_asset_and_follow_their_formulas(first, second):
    _, figures = load([facts(2000, **first), facts(2001, **second)], "notional")
    c0, t0 = Fraction(first["contribution_base"]), Fraction(first["turnover_duration"])
    c1 = Fraction(second.get("contribution_base", second["contributions"]))
    t1 = Fraction(second["turnover_duration"])
    revenue, duration = (figures.amount(2001, f"{kind}_effect") for kind in ("revenue", "duration"))
    assets = [figures.amount(year, "contribution_asset") for year in (2000, 2001)]
    assert revenue + duration == assets[1] - assets[0]
    half_a_unit = Fraction(1, 200)
    assert abs(Fraction(duration) - (t1 - t0) * (c1 + c0) / 2) <= half_a_unit
    assert abs(Fraction(revenue) - (c1 - c0) * (t1 + t0) / 2) <= 3 * half_a_unit


@given(books())
def test_available_less_applied_indexation_is_net_income(book):
    _, figures = load(book[0])
    for year in figures.years:
        if figures.figure(year, "rate_of_return"):
            rate = figures.amount(year, "net_income") / figures.amount(year - 1, "liability")
            available, applied = (
                figures.amount(year, f"{k}_indexation") for k in ("available", "applied")
            )
            others = figures.amount(year, "other_result") or 0
            assert abs(available - applied + others - rate) <= Decimal("0.000002")


@given(books(), st.randoms())
def test_the_order_of_lines_changes_nothing(book, random):
    shuffled = random.sample(book[0], len(book[0]))
    rows = [[figure[:4] for figure in load(lines)[1].rows()] for lines in (book[0], shuffled)]
    assert rows[0] == rows[1]


VALUES = st.sampled_from(
    [
        "",
        "0",
        "1",
        "-1",
        "32,429",
        "0 MSEK",
        "7 MSEK",
        "-7 MSEK",
        "7 EUR",
        "1 2 MSEK",
        '"x"',
        "TRUE",
        "999999999999 MSEK",
        "0.000000001 MSEK",
        "0.00000001",
        "9" * 40,
        "2001-01-01",
        "Assets:Fund",
        "−1 MSEK",
        '"steady-state"',
        '"."',
    ]
)
LINES = st.builds(
    '{}-{} custom "paygo" "{}" {}\n'.format,
    st.sampled_from(["0001", "2005", "2006", "2007", "2008", "9999"]),
    st.sampled_from(["12-31"] * 9 + ["06-30"]),
    st.sampled_from([*VOCABULARY, "", "nonsense"]),
    VALUES,
) | st.sampled_from(
    [
        "2008-01-01 balance Assets:Fund 1 MSEK\n",
        "0001-01-01 balance Liabilities:Pension 1 MSEK\n",
        '2007-01-01 * "x"\n  Assets:Fund\n  Equity:Difference\n',
        '1990-01-01 * "x"\n  Liabilities:Pension:Active:1900 1 MSEK\n  Income:Unknown\n',
        "2007-01-01 close Assets:Fund\n",
    ]
)


@settings(max_examples=120)
@given(books(), st.lists(LINES, max_size=3), st.sets(st.integers(0, 30), max_size=3))
def test_a_book_with_errors_never_raises(tmp_path, book, extra, dropped):
    lines = [line for number, line in enumerate(book[0]) if number not in dropped] + extra
    path = write_book(tmp_path, *lines, rules="sweden")
    assert not any("Traceback" in error.message for error in loader.load_file(str(path))[1])
    result = paygo("statements", path)
    assert (result.exit_code, bool(result.stdout)) in {(0, True), (1, False)}
