"""A pay-as-you-go scheme's contribution asset."""

import pytest

from schemes.scheme_support import copy, funding, table
from support import paygo


@pytest.mark.parametrize(
    "terms",
    [
        "interest = 0.02",
        "interest = -0.01",
        'interest = 0.05\npay_growth = 0.02\nstate_subsidy = 0.3\npayments = "middle"',
    ],
)
def test_a_balanced_scheme_has_a_ratio_of_one_at_any_interest(terms, tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    file = book / "scheme.toml"
    file.write_text(file.read_text().replace("interest = 0 ", terms + " "))
    rows = [*table("statements", book), *table("project", book, "--until", "2028")]
    ratios = [float(row["amount"]) for row in rows if row["line"] == "balance_ratio"]
    assert len(ratios) >= 4
    assert ratios == pytest.approx([1] * len(ratios), abs=1e-4)


def test_funding_leads_with_the_contribution_asset():
    text = paygo("funding", "forty-twenty-pay-as-you-go").stdout
    assert text.splitlines()[3].split()[:3] == ["Contribution", "asset", "1,200,000"]
    assert "nfunded" not in text
    assert funding("forty-twenty-pay-as-you-go")["unfunded_liability"] == 1_200_000


def test_funding_is_dated_the_last_day_of_the_fiscal_year(tmp_path):
    book = copy("forty-twenty-pay-as-you-go", tmp_path)
    (book / "rules.toml").write_text(
        'extends = "notional"\nyear_end = "03-31"\nyear_named_by = "start"\n'
    )
    assert "31 March 2026" in paygo("funding", book).stdout.splitlines()[0]
