"""Settergren and Mikula's examples, computed from wages, survival and the rules alone."""

from decimal import Decimal

import pytest

from paygo_reports.figures.cohorts import liability_by_cohort
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import BOOKS, paygo, shared_rows, statements


@pytest.mark.parametrize("book", ["wage-shift", "longevity"])
def test_every_published_figure_is_reproduced(book):
    rows = [row for row in shared_rows("published/worked_examples.csv") if row["book"] == book]
    published = {(int(row["year"]), row["line"]): Decimal(row["amount"]) for row in rows}
    figures = statements(book)
    assert len(published) >= 45
    assert {key: figures.get(key) for key in published} == published
    assert not any(
        " UNITS\n" in path.read_text().replace("commodity UNITS", "")
        for path in (BOOKS / book).iterdir()
    )


@pytest.mark.parametrize(("book", "rate"), [("wage-shift", "-0.166667"), ("longevity", "0.333333")])
def test_the_rate_of_return_of_the_second_period(book, rate):
    assert statements(book)[2002, "rate_of_return"] == Decimal(rate)


def test_the_shift_in_wages_leaves_the_cohorts_with_25_and_5():
    cohorts = liability_by_cohort(Statements.of(load_book("wage-shift")), 2002)
    assert [cohort[:3] for cohort in cohorts] == [(2001, 25, 0), (2002, 5, 0)]


def test_retirement_is_a_transfer_and_a_cohort_that_died_out_is_closed():
    entries = load_book("longevity").entries
    (transfer,) = (
        e
        for e in entries
        if getattr(e, "narration", "").endswith("pensions in 2003") and "turned" in e.narration
    )
    assert [(p.account, p.units.number) for p in transfer.postings] == [
        ("Liabilities:Pension:Active:2001", 32),
        ("Liabilities:Pension:Retired:2001", -32),
    ]
    closed = {e.account: e.date.year for e in entries if type(e).__name__ == "Close"}
    assert closed["Liabilities:Pension:Retired:2000"] == 2002
    assert (
        closed["Liabilities:Pension:Retired:2001"]
        == closed["Liabilities:Pension:Active:2001"]
        == 2004
    )
    assert "Liabilities:Pension:Retired:2004" not in closed


def test_explain_goes_down_to_cohorts_and_inputs():
    lines = [
        " ".join(line.split())
        for line in paygo("explain", "longevity", 2004, "pensions_released").stdout.splitlines()
    ]
    assert "2002 0 -14.00 retired balance 28.00, divisor 2, payments 1" in lines
    assert any(line.startswith("long-life.csv:2") for line in lines)
