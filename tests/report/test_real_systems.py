"""What `make report` does, on a few small books that stand in for the shipped ones."""

import shutil
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from paygo_reports.real_systems.choice import real_systems
from support import BOOKS, edit, run


def shelf(folder, **groups):
    for name, group in groups.items():
        book = shutil.copytree(BOOKS / ("national" if name == "real" else "starter"), folder / name)
        (book / "about.toml").write_text(f'group = "{group}"\nsummary = "About <b>{name}</b>."\n')
    return folder


def make_report(books, output):
    return run("python", "-m", "paygo_reports.real_systems", "report", output, "--books", books)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    books = shelf(tmp_path_factory.mktemp("books"), real="real system", other="example")
    folder = tmp_path_factory.mktemp("build")
    result = make_report(books, folder)
    assert result.returncode == 0, result.stderr
    return SimpleNamespace(folder=folder, lines=result.stdout.splitlines())


def test_it_prints_little_and_ends_with_the_index(made):
    assert made.lines[0] == "Checking 2 books ..."
    assert len(made.lines) < 15
    assert made.lines[-1] == f"Open {(made.folder / 'index.html').as_uri()}"
    written = {path.name for path in made.folder.iterdir()}
    assert written == {"index.html", "real.html", "real-outlook.html"}


def test_the_index_fits_a_phone_and_leads_to_both_reports(page, made):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto((made.folder / "index.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") == 360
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


def test_an_error_in_an_early_year_of_any_book_stops_it(tmp_path):
    books = shelf(tmp_path / "books", other="example")
    line = edit(books / "other/2024.beancount", '"closing-fund"', '"closing-fnud"')
    result = make_report(books, tmp_path / "build")
    assert result.returncode == 1
    assert f"2024.beancount:{line}: " in result.stderr
    assert "Traceback" not in result.stderr
    assert not (tmp_path / "build").exists()


def test_of_two_books_of_one_system_the_later_stands_for_it(tmp_path):
    shelf(tmp_path, early="real system", late="real system", short="real system")
    for name in ("early", "short"):
        (tmp_path / name / "2025.beancount").unlink()
    edit(tmp_path / "short/2024.beancount", "My pension system", "Another system")
    assert [system.name for system in real_systems(tmp_path)] == ["late", "short"]
