"""A flow that a table splits over several rows."""

import pytest

TABLE = """\
EUR million,2024,2025
Employer contributions,,19.42
Employee contributions,,14.57
Old-age pensions,,30.00
Fund assets,60.00,63.99
"""
PENSIONS = "--map", "Old-age pensions=pensions"
EMPLOYERS = "--map", "Employer contributions=contributions"
ALL = *PENSIONS, *EMPLOYERS, "--map", "Employee contributions=contributions"


def test_rows_that_are_mapped_to_one_line_are_added_up(importer):
    assert str(importer.statements(TABLE, *ALL)[2025, "contributions"]) == "33.99"
    (book,) = importer.root.glob("*/2025.beancount")
    assert "cell C2 + cell C3: Employer contributions + Employee contributions" in book.read_text()


def test_a_part_is_not_added_to_a_row_that_may_be_its_total(importer):
    table = TABLE.replace("Employee contributions", "Contributions")
    refusal = importer.refusal(table, *PENSIONS, *EMPLOYERS)
    assert "given twice: also in cell C2. To add them up, --map both to contributions" in refusal


def test_balances_are_not_added_up(importer):
    assert "given twice" in importer.refusal(
        TABLE + "Cash,1,1\n", *ALL, "--map", "Cash=fund", "--map", "Fund assets=fund"
    )


@pytest.mark.parametrize("part", ["19.42", "14.57"])
def test_a_sum_with_an_unknown_part_is_refused(importer, part):
    assert "2025 cannot be added up" in importer.refusal(TABLE.replace(part, "#N/A"), *ALL)


def test_a_label_that_only_resembles_another_gets_no_guess_but_the_list_of_lines(importer):
    refusal = importer.refusal(TABLE)
    assert refusal.count("=LINE") == 3
    assert refusal.count("The cash lines are contributions,") == 1
