"""What `make report` does, on a few small books that stand in for the shipped ones."""

import io
import runpy
import shutil
from contextlib import redirect_stdout
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from playwright.sync_api import expect

from paygo_reports.real_systems.choice import real_systems
from report.layout import faults_on_screen
from support import BOOKS, edit, paygo


def shelf(folder, **groups):
    for name, group in groups.items():
        book = shutil.copytree(BOOKS / ("national" if name == "real" else "starter"), folder / name)
        about = f'group = "{group}"\nsummary = "About <b>{name}</b>."\n'
        (book / "about.toml").write_text(about + 'language = "sv"\noutlook_until = 2030\n')
    return folder


def make_report(books, output):
    """Its exit code or message, and what it printed."""
    words, printed = ["", "report", str(output), "--books", str(books)], io.StringIO()
    with patch("sys.argv", words), redirect_stdout(printed), pytest.raises(SystemExit) as ending:
        runpy.run_module("paygo_reports.real_systems", run_name="__main__")
    return ending.value.code, printed.getvalue()


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    books = shelf(tmp_path_factory.mktemp("books"), real="real system", other="example")
    folder = tmp_path_factory.mktemp("build")
    code, printed = make_report(books, folder)
    assert code == 0
    return SimpleNamespace(folder=folder, lines=printed.splitlines())


def test_it_prints_little_and_ends_with_the_index(made):
    assert made.lines[0] == "Checking 2 books ..."
    assert len(made.lines) < 15
    assert made.lines[-1] == f"Open {(made.folder / 'index.html').as_uri()}"
    written = {path.name for path in made.folder.iterdir()}
    assert written == {
        "index.html",
        "real.html",
        "real-outlook.html",
        "real.sv.html",
        "real-outlook.sv.html",
    }


def test_the_index_fits_a_phone_and_leads_to_the_reports(page, made):
    page.goto((made.folder / "index.html").as_uri())
    assert faults_on_screen(page, 360) == []
    expect(page.locator("h2")).to_have_text(["My national pension system"])
    expect(page.get_by_text("About <b>real</b>.")).to_be_visible()
    expect(page.locator("figure svg")).to_have_count(1)
    verdict = page.locator(".notice").inner_text()
    assert verdict.startswith("The fund ")
    assert verdict in " ".join(" ".join(made.lines).split())

    page.get_by_role("link", name="Outlook").click()
    expect(page.locator(".notice").first).to_have_text(verdict)
    page.go_back()
    page.get_by_role("link", name="Annual report").click()
    expect(page.locator("h1")).to_contain_text("Annual report 2025")
    page.go_back()
    page.get_by_role("link", name="Framtidsutsikter 2026–2030").click()
    expect(page.locator(".notice").first).to_contain_text("Fonden räcker till och med 2030.")


def test_an_error_in_an_early_year_of_any_book_stops_it(tmp_path):
    books = shelf(tmp_path / "books", other="example")
    line = edit(books / "other/2024.beancount", '"closing-fund"', '"closing-fnud"')
    message, _ = make_report(books, tmp_path / "build")
    assert f"2024.beancount:{line}: " in message
    assert not (tmp_path / "build").exists()


def test_of_two_books_of_one_system_the_later_stands_for_it(tmp_path):
    shelf(tmp_path, early="real system", late="real system", short="real system")
    for name in ("early", "short"):
        (tmp_path / name / "2025.beancount").unlink()
    edit(tmp_path / "short/2024.beancount", "My pension system", "Another system")
    assert [system.name for system in real_systems(tmp_path)] == ["late", "short"]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ('language = "de"', '"language" must be a language that paygo writes. Write one of "en", '),
        ('language = ["sv"]', '"language" must be a language'),
        ('outlook_until = "2120"', '"outlook_until" must be a year.'),
        ("outlook_until = 2120.5", '"outlook_until" must be a year.'),
        ("outlook_until = true", '"outlook_until" must be a year.'),
        ("outlook_until = 75", '"outlook_until" must be a year.'),
        ("outlook_untill = 2120", 'There is no key "outlook_untill". Did you mean "outlook_until"'),
        ('group = "real"', '"group" must be a group of books.'),
        ("summary = 3", '"summary" must be text.'),
        ("language = sv", "This is not valid TOML"),
    ],
)
def test_a_bad_value_in_about_is_named_with_its_line_before_any_work(tmp_path, setting, cause):
    file = tmp_path / "books/mine/about.toml"
    file.parent.mkdir(parents=True)
    file.write_text(f'keeper = "A key of my own"\n{setting}\n')
    message, printed = make_report(tmp_path / "books", tmp_path / "build")
    assert message.startswith(f"{file}:2: {cause}")
    assert printed == ""


@pytest.mark.parametrize(
    ("year", "cause"),
    [("3000", "A book that ends in 2025 cannot be projected to 3000."), ("-1", '"outlook_until"')],
)
def test_a_projection_names_the_file_of_a_bad_horizon(tmp_path, year, cause):
    book = shutil.copytree(BOOKS / "national", tmp_path / "book")
    (book / "about.toml").write_text(f"outlook_until = {year}\n")
    result = paygo("project", book, "--summary")
    assert result.exit_code == 1
    assert f"about.toml:1: {cause}" in result.stderr


def test_about_needs_no_key_and_english_is_written_once(tmp_path):
    shelf(tmp_path, bare="example", real="real system")
    (tmp_path / "bare/about.toml").write_text("outlook_until = 2030\n")
    (tmp_path / "real/about.toml").write_text('group = "real system"\nlanguage = "en"\n')
    assert [(each.name, each.languages) for each in real_systems(tmp_path)] == [("real", ("en",))]
