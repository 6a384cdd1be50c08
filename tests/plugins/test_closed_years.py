from decimal import Decimal

import pytest
from beancount import loader

from support import bean_check, edit, paygo, run, statements


@pytest.fixture
def sweden(tmp_path):
    """Sweden to 2009, with 2008 closed."""
    assert paygo("init", tmp_path, "--from", "sweden").exit_code == 0
    (tmp_path / "rules.toml").write_text('extends = "sweden"\n')
    book = tmp_path / "2009.beancount"
    edit(book, '"paygo_plugins" "sweden"', '"paygo_plugins" "rules.toml"')
    assert paygo("close", book, "--year", 2008).exit_code == 0
    return book


def test_the_record_is_the_years_statements(sweden):
    entries, errors, _ = loader.load_file(str(sweden))
    closed = (e.values for e in entries if getattr(e, "type", "") == "paygo-closed")
    recorded = {line.value: amount.value for line, amount in closed}
    shown = {line: amount for (year, line), amount in statements(sweden).items() if year == 2008}
    assert errors == []
    assert recorded["balance_ratio"] == Decimal("0.9826")
    assert {n: a for n, a in shown.items() if not n.endswith("_change")}.items() <= recorded.items()


def test_moving_an_amount_between_two_lines_fails_stock_bean_check(sweden):
    old = statements(sweden)
    paygo("close", sweden, "--year", 2006)
    paid_in, earned = old[2006, "contributions"], old[2006, "fund_return"]
    edit(sweden.with_name("2006.beancount"), f"{earned:,} MSEK", f"{earned - 10_000:,} MSEK")
    edit(sweden.with_name("2006.beancount"), f"{paid_in:,} MSEK", f"{paid_in + 10_000:,} MSEK")
    result = run("bean-check", sweden)
    assert result.returncode == 1
    assert f'"fund_return" from {earned:,} to {earned - 10_000:,}' in result.stderr


def test_changing_an_old_ratio_through_a_rule_fails(sweden):
    sweden.with_name("rules.toml").write_text('extends = "sweden"\nfund_mean_years = 1\n')
    (error,) = bean_check(sweden)
    assert '"balance_ratio" has changed from 0.9826 to 0.9672' in error.message


def test_a_line_that_the_record_lacks_fails(sweden):
    with sweden.open("a") as file:
        file.write('2008-06-01 * "Late"\n  Income:Fund:StateSubsidy -5 MSEK\n')
        file.write("  Income:Fund:PastService\n")
    assert any(
        '"state_subsidy" has changed from absent to 5' in e.message for e in bean_check(sweden)
    )


def test_a_changed_table_fails(tmp_path):
    paygo("init", tmp_path, "--from", "wage-shift")
    assert paygo("close", tmp_path, "--year", 2001).exit_code == 0
    table = tmp_path / "even-wages.csv"
    table.write_text(table.read_text().replace("48", "49"))
    assert "2001 is closed" in paygo("statements", tmp_path).stderr


def test_reopening_is_explicit_and_restores_the_file(tmp_path):
    paygo("init", tmp_path)
    file = tmp_path / "2025.beancount"
    file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    before = file.read_bytes()
    paygo("close", tmp_path, "--year", 2025)
    assert "closed already" in paygo("close", tmp_path, "--year", 2025).stderr
    file.write_bytes(file.read_bytes().replace(b"990 MEUR", b"991 MEUR"))
    assert paygo("close", tmp_path, "--year", 2025, "--reopen").exit_code == 0
    assert file.read_bytes() == before.replace(b"990 MEUR", b"991 MEUR")


def test_a_closed_book_can_be_projected(tmp_path):
    paygo("init", tmp_path, "--from", "wage-shift")
    assert paygo("close", tmp_path, "--year", 2005).exit_code == 0
    assert paygo("project", tmp_path, "--until", 2008).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("sweden", "--year", 2008), "shipped book"),
        (("starter", "--year=2025", "--reopen"), "not closed"),
    ],
)
def test_what_cannot_be_closed_or_reopened_is_refused(arguments, cause):
    result = paygo("close", *arguments)
    assert (result.exit_code, cause in result.stderr) == (1, True)


def test_force_does_not_replace_a_closed_year(tmp_path):
    paygo("init", tmp_path / "mine")
    table = tmp_path / "table.csv"
    table.write_text(paygo("statements", "starter", "--format=csv").stdout)
    paygo("close", tmp_path / "mine", "--year", 2025)
    for command in (("init",), ("import", table, "-o")):
        assert "holds a closed year" in paygo(*command, tmp_path / "mine", "--force").stderr


@pytest.fixture
def closed(tmp_path):
    """The file of the starter book's last year, closed and without its assertions."""
    paygo("init", tmp_path)
    file = tmp_path / "2025.beancount"
    file.write_text(file.read_text().partition("2026-01-01 balance")[0])
    assert paygo("close", tmp_path, "--year", 2025).exit_code == 0
    return file


def test_one_edit_gets_one_message_that_names_the_edited_fact(closed):
    edit(closed, '"turnover-duration"   30.1', '"turnover-duration"   31.1')
    (error,) = bean_check(closed)
    assert '"turnover_duration" has changed from 30.10000 to 31.10000, along with' in error.message
    assert "turnover_duration" in closed.read_text().splitlines()[error.source["lineno"] - 1]


def test_a_record_that_was_copied_to_the_next_year_is_named_as_a_copy(closed):
    copy = closed.with_name("2026.beancount")
    copy.write_text(closed.read_text().replace("2025", "2026").replace("2024", "2025"))
    (error,) = bean_check(copy)
    assert "lines of 2026 repeat those of 2025" in error.message
    assert paygo("close", copy, "--year", 2026, "--reopen").exit_code == 0
    assert bean_check(copy) == []
    assert "paygo-closed" in closed.read_text()
