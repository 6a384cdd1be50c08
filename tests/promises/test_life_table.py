"""A scheme file with a life table of several files and options. The figures are worked by hand."""

from pathlib import Path

from support import paygo


def test_a_scheme_with_a_life_table_of_two_files_opens_whole():
    result = paygo(
        "funding", Path(__file__).parent / "format-2/life-table/scheme.toml", "--format=csv"
    )
    # Three in four of the pooled lives draw a pension of 50, on a payroll of 200.
    assert "pay_as_you_go,0.187500" in result.stdout
