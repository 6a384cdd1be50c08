"""What the members' commands assume or leave unused, they say."""

import json

import pytest

from members.helpers import roll, succeed
from support import bean_check, paygo, statements

BARE = "id,birth_year,account\n1,1975,1000000\n2,1980,500000\n"


def open_bare(folder, *options):
    (folder / "members.csv").write_text(BARE)
    table, root = folder / "members.csv", folder / "bare"
    return root, succeed("members", "open", table, "--year", 2018, "-o", root, *options).stderr


def test_a_register_without_credits_asks_for_the_contribution_base(tmp_path):
    root, notes = open_bare(tmp_path)
    assert "credit is 0" in notes
    refused = paygo("members", "book", root, "--turnover-duration", 30)
    assert refused.exit_code == 1
    assert "with --contribution-base" in refused.stderr
    assert not list(root.glob("*.beancount"))
    succeed("members", "book", root, "--turnover-duration", 30, "--contribution-base", "0.5")
    assert statements(root)[2018, "contribution_asset"] == 15


def test_a_book_says_what_it_assumes_and_which_options_came_too_late(register):
    book = "members", "book", register, "--turnover-duration", 30
    notes = succeed(*book).stderr
    assert "no fund" in notes
    assert "the members' credits, 0.140000 MSEK" in notes
    assert roll(register).exit_code == 0
    notes = succeed(*book, "--fund", 5, "--contribution-base", 1).stderr
    assert "--fund was not used" in notes
    assert "--contribution-base was not used" in notes


def test_a_roll_says_what_stands_in_for_a_table_or_a_column(register):
    notes = roll(register, deaths="id\n7002\n").stderr
    assert "month is 6" in notes
    assert "no --retirements" in notes
    assert "no --deaths" not in notes


def test_an_option_for_a_life_table_needs_one(register, tmp_path):
    assert "`--measure rate` was not used" in roll(register, 2019, "--measure", "rate").stderr
    assert "`--measure rate` was not used" in open_bare(tmp_path, "--measure", "rate")[1]
    made_up = "members", "synthesize", "--year", 2018, "--members", 1, "-o", tmp_path / "made"
    assert "`--decimal ,` was not used" in succeed(*made_up, "--decimal", ",").stderr


def test_a_forecast_names_the_options_that_had_no_effect(tmp_path):
    (tmp_path / "incomes.csv").write_text("year,income\n2000,300000\n")
    flags = "--birth-year", 1940, "--incomes", tmp_path / "incomes.csv"
    assert "not used" not in succeed("pension", *flags).stderr
    unused = {"--start-age": 30, "--premium-return": 0.1, "--measure": "rate"}
    notes = succeed("pension", *flags, *(part for pair in unused.items() for part in pair)).stderr
    assert notes.count("was not used") == len(unused)


def test_a_rule_set_with_fiscal_years_is_refused(tmp_path):
    rules = tmp_path / "fiscal.toml"
    rules.write_text('extends = "sweden"\nyear_end = "03-31"\nyear_named_by = "start"\n')
    options = "--year", 2018, "--rules", rules, "-o", tmp_path / "made"
    assert "kept by calendar year" in paygo("members", "synthesize", *options).stderr


def test_a_registers_book_may_rename_the_liabilities(register):
    assert roll(register).exit_code == 0
    succeed("members", "book", register, "--turnover-duration", 30)
    book, english = register / "2019.beancount", statements(register)
    book.write_text('option "name_liabilities" "Skulder"\n' + book.read_text())
    assert bean_check(book) == []
    assert statements(register) == english
    assert "No differences" in succeed("members", "reconcile", register, book).stderr
    with book.open("a") as file:
        file.write('2019-12-31 * "Slip"\n  Skulder:Pension:Active:1975 -0.001 MSEK\n')
        file.write("  Expenses:Liability:Indexation\n")
    assert "Balance failed for 'Skulder:Pension'" in bean_check(book)[-1].message


@pytest.mark.parametrize(
    ("currency", "scale", "named"),
    [("MSEK", 10**6, "SEK"), ("EUR", 1, "EUR"), ("MSEK", 1000, "MSEK/1000")],
)
def test_a_statement_names_its_member_and_its_currency(tmp_path, currency, scale, named):
    root, _ = open_bare(tmp_path, "--currency", currency, "--scale", scale)
    assert roll(root, incomes="id,income\n2,300000\n").exit_code == 0
    heading = f"Statement for 2019, for member 2, born in 1980. Amounts are in {named}.\n"
    statement = "members", "statement", root, 2
    assert succeed(*statement).stdout.startswith(heading)
    assert succeed(*statement, "--format", "csv").stderr.startswith(heading)
    row = json.loads(succeed(*statement, "--format", "json").stdout)[0]
    assert (row["member"], row["currency"]) == ("2", named)


def test_a_statement_is_worded_in_the_members_language(register):
    assert roll(register).exit_code == 0
    swedish, japanese = (
        succeed("members", "statement", register, 7001, "--lang", lang).stdout
        for lang in ("sv", "ja")
    )
    assert "Årets pensionsrätt" in swedish
    assert "59\xa0520" in swedish
    assert not any(letter.isascii() and letter.isalpha() for letter in japanese.replace("SEK", ""))


def test_a_system_of_ones_own_hears_nothing_of_swedens_other_pensions_or_payers(tmp_path):
    rules = tmp_path / "rules.toml"
    rules.write_text(
        'extends = "notional"\ncontribution_rate = 0.2\n[income_index]\n2018 = 100\n2019 = 103\n'
    )
    root, notes = open_bare(tmp_path, "--rules", rules)
    incomes = "id,income\n2,30000\n"
    notes += roll(root, incomes=incomes, entrants="id,birth_year\n3,2000\n").stderr
    assert "credit is 0" in notes
    assert not any(word in notes for word in ("married", "guarantee", "premium_account"))
    lines = [line.split() for line in succeed("members", "statement", root, 2).stdout.splitlines()]
    assert ["Contribution", "6,000"] in lines
    assert f'"{rules}" has no "income_index"' in roll(root, 2020, incomes=incomes).stderr


def test_swedens_register_names_the_defaults_and_payers_that_it_has(tmp_path):
    root, notes = open_bare(tmp_path)
    assert all(word in notes for word in ("married is no", "guarantee", "premium_account is 0"))
    notes = roll(root, incomes="id,income\n2,300000\n").stderr
    assert "Rolled with no --deaths, no --entrants and no --retirements." in notes
    assert "Your employer's contribution" in succeed("members", "statement", root, 2).stdout
