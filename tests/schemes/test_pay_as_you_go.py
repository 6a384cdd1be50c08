"""A pay-as-you-go scheme's contribution asset."""

import pytest

from schemes.scheme_support import copy, table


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
