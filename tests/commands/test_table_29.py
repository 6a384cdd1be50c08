import pytest

from support import paygo, statements


def test_sweden_has_the_rows_that_it_reported_to_eurostat_for_2019():
    table = statements("sweden-2018", "--layout=table-29", "--year=2019")
    assert (table[2019, "2.5"], table[2019, "9"]) == (1_673, 31_559)


@pytest.mark.parametrize("book", ["sweden", "longevity", "company", "longevity-defined-benefit"])
def test_the_rows_lead_from_the_opening_liability_to_the_closing(book):
    table, own = statements(book, "--layout=table-29"), statements(book)
    years = {year for year, _ in table}
    assert years
    for year in years:
        row = {line: amount for (each, line), amount in table.items() if each == year}
        assert (row["1"], row["10"]) == (own[year - 1, "liability"], own[year, "liability"])
        assert row["2"] == row["2.1-2.3"] + row["2.4"] - row["2.5"]
        assert row["5"] == row["2"] + row["3"] - row["4"]
        assert sum(row[line] for line in "156789") == row["10"]
        assert row["2.4"] == -own.get((year, "liability_interest"), own.get((year, "indexation")))
        assert row["4"] == own[year, "pensions_released"]
        assert row["9"] == -own.get((year, "life_expectancy"), 0)


def test_years_without_itemised_movements_are_named_or_refused():
    assert (
        "Utelämnat: 2007-2015."
        in paygo("statements", "sweden", "--layout=table-29", "--lang=sv").stdout
    )
    refused = paygo("statements", "sweden", "--layout=table-29", "--year=2010")
    assert refused.exit_code == 1
    assert "Choose a year of 2001-2006." in refused.stderr
    assert "the book does not have" in paygo("statements", "japan", "--layout=table-29").stderr
