import pytest

from paygo_reports.importing.units import units_in
from paygo_reports.translations import Language


@pytest.mark.parametrize(
    ("text", "money"),
    [("Belopp i miljoner kronor", "SEK"), ("Belopp i miljoner norska kronor", "NOK")],
)
def test_kronor_are_swedish_only_where_nothing_says_otherwise(text, money):
    assert units_in(text) == ({"M"}, {money})


def test_the_report_knows_the_japanese_units_that_the_importer_names():
    assert units_in("単位: 億円") == ({"OKU"}, {"JPY"})
    assert Language("ja").unit("OKUJPY") == "億円"
