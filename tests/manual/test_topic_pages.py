"""The examples on the pages about books, rule sets, cohorts and importing give what is shown."""

import re
from decimal import Decimal

from paygo.inputs.rule_files import load_rules, shipped_names
from paygo_plugins import pipeline
from paygo_plugins.metadata import ledger_wording
from support import ROOT, bean_check, facts, paygo, statements, write_book


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def examples(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.S | re.M)


def lines(text):
    return {" ".join(line.split()) for line in text.splitlines()} - {"…", ""}


def saved(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_the_small_book_gives_its_balance_sheet_and_closes(tmp_path):
    whole, _, record = examples("books.md", "beancount")
    book = saved(tmp_path / "2025.beancount", whole)
    assert bean_check(book) == []
    assert lines(examples("books.md", "text")[0]) <= lines(paygo("statements", book).stdout)
    paygo("close", book, "--year", 2025)
    assert lines(record) <= lines(book.read_text("utf-8"))


def test_the_rule_set_changes_only_what_it_states(tmp_path):
    rules = load_rules(str(saved(tmp_path / "mine.toml", examples("rule-sets.md", "toml")[0])))
    assert rules.number("norm", 2000) == Decimal("0.01")
    assert [rules.number("damping", year) for year in (2029, 2030)] == [3, 2]


def test_every_shipped_rule_set_is_named():
    assert [name for name in shipped_names() if f"`{name}`" not in page("rule-sets.md")] == []


def test_the_toy_cohorts_are_as_shown():
    years = (ROOT / f"books/longevity/{year}.beancount" for year in (2000, 2001))
    book = "".join(path.read_text("utf-8") for path in years)
    assert lines(examples("cohorts.md", "beancount")[0]) <= lines(book)
    explained = paygo("explain", "longevity", 2001, "new_credits").stdout
    assert lines(examples("cohorts.md", "text")[0]) <= lines(explained)


def test_the_tables_import_as_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    swedish, fiscal = examples("import.md", "csv")
    saved(tmp_path / "statements.csv", swedish)
    told = paygo("import", "statements.csv", "-o", "mine").output
    assert lines(examples("import.md", "text")[0]) <= lines(told)
    paygo("import", saved(tmp_path / "fiscal.csv", fiscal), "-o", "fiscal")
    assert statements("fiscal")[2023, "fund"] == 2240


def test_the_statements_begin_as_shown_in_csv():
    printed = paygo("statements", "sweden", "--year", 2006, "--format", "csv").stdout
    assert printed.startswith(examples("commands.md", "csv")[0])


def test_the_keeper_on_the_architecture_page_keeps_a_book(tmp_path, monkeypatch):
    (source,), names = examples("architecture.md", "python"), {}
    exec(source, names)
    monkeypatch.setattr(pipeline, "system_of", lambda journal, *_: names["SavingsKeeper"](journal))
    monkeypatch.setitem(ledger_wording(), "formula.liability_as_fund", "the fund")
    opening = facts(2024, closing_fund=50, closing_liability=50)
    book = statements(write_book(tmp_path, opening, facts(2025, contributions=100, pensions=90)))
    assert (book[2025, "liability"], book[2025, "surplus"]) == (60, 0)
