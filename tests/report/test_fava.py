"""A real Fava in a real browser. Sweden's expected figures are the published ones."""

import re
import shutil
import socket
import subprocess
import sys
import time
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest
from beancount import loader
from beancount.core import data
from fava.application import create_app
from playwright.sync_api import expect

from paygo.inputs.rule_files import shipped_rule_files
from report.books import COHORTS, EXTENSION, MARKUP, NARRATION, TITLE, fiscal_book, small_book
from report.readers import Tables
from support import BOOKS, edit

PAGE = "extension/Pension/"
expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def fava(tab, tmp_path_factory):
    """One server with four books, all of them copies."""
    sweden = shutil.copytree(BOOKS / "sweden", tmp_path_factory.mktemp("fava") / "sweden")
    edited = small_book(tmp_path_factory.mktemp("edited"), 'option "title" "Edited"\n', COHORTS)
    markup = small_book(tmp_path_factory.mktemp("markup"), MARKUP)
    national = shutil.copytree(BOOKS / "national", tmp_path_factory.mktemp("fava") / "national")
    (national / "about.toml").write_text("outlook_until = 2030\n")
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = free.getsockname()
    command = [Path(sys.executable).with_name("fava"), "-H", address[0], "-p", str(address[1])]
    books = [markup, sweden / "2015.beancount", edited, national / "2025.beancount"]
    server = subprocess.Popen([*command, *books])
    try:
        while True:
            assert server.poll() is None, "Fava did not start"
            with socket.socket() as probe:
                if probe.connect_ex(address) == 0:
                    break
            time.sleep(0.05)
        root = "http://{}:{}/".format(*address)
        yield SimpleNamespace(
            markup=root,
            sweden=root + "swedish-income-pension/",
            edited=root + "edited/",
            national=root + "my-national-pension-system/",
            sweden_folder=sweden,
            edited_file=edited,
        )
    finally:
        tab.page.goto("about:blank")  # Else it would go on asking the server for changes.
        server.terminate()
        server.wait()


def row(page, label):
    return page.locator(f'.paygo tr:has(th:text-is("{label}"))').first


def entries(page):
    return page.locator(".journal > li:not(.head):visible")


def test_favas_own_statements_show_the_published_totals(page, fava):
    def account(name):
        return page.locator(f'article p:has(a[href*="/account/{name}/"])').first

    page.goto(fava.sweden + "income_statement/?time=2006")
    expect(page.locator("article p", has_text="Net Profit").last).to_contain_text(
        re.compile("71,172")
    )
    expect(account("Income:Fund:Contributions")).to_contain_text(re.compile("183,624"))
    page.get_by_role("link", name="Balance Sheet").click()
    expect(account("Assets:Fund")).to_contain_text(re.compile("857,937"))
    expect(account("Assets:ContributionAsset")).to_contain_text(re.compile("5,944,638"))
    expect(account("Liabilities:Pension")).to_contain_text(re.compile("6,703,010"))


def test_favas_own_pages_open_with_yearly_bars(page, fava):
    page.goto(fava.sweden)
    page.get_by_role("link", name="Balance Sheet").click()
    expect(page).to_have_url(re.compile("balance_sheet/.*interval=year"))
    expect(page.locator("article")).to_contain_text("Yearly")


def test_the_download_has_the_published_fund_and_needs_no_plugin(page, fava):
    page.goto(fava.sweden + PAGE + "?time=2010")
    with page.expect_download() as started:
        page.get_by_role("link", name="Download the posted ledger").click()
    assert started.value.suggested_filename == "posted.beancount"
    entries, errors, options = loader.load_string(started.value.path().read_text("utf-8"))
    assert (errors, options["plugin"]) == ([], [])
    posted = [e for e in entries if isinstance(e, data.Transaction) and e.date.year <= 2006]
    fund = [p.units.number for e in posted for p in e.postings if p.account == "Assets:Fund"]
    assert sum(fund) == Decimal(857_937)
    assert any("formula" in entry.meta for entry in posted)


def test_the_outlook_is_projected_only_when_it_is_opened(page, fava):
    asked = []
    page.on("request", lambda request: asked.append("/outlook" in request.url))
    page.goto(fava.national + PAGE)
    expect(row(page, "Contributions")).to_be_visible()
    assert not any(asked)
    page.get_by_text("Outlook: does the system hold?").click()
    expect(page.locator("details .notice")).to_contain_text("through 2030", timeout=90_000)
    expect(page.locator("details figure svg").first).to_be_visible()


def test_the_page_obeys_the_time_filter(page, fava):
    page.goto(fava.sweden + "options/")
    page.get_by_role("link", name="Pension statements").click()
    expect(row(page, "Net income").locator("td").last).to_have_text("−252,418")
    expect(page.locator(".paygo figure svg")).to_have_count(4)
    page.get_by_placeholder("Time").fill("2005 - 2006")
    page.keyboard.press("Enter")
    expect(row(page, "Net income").locator("td")).to_have_text(["19,610", "71,172"])
    expect(row(page, "Pension liability").locator("td")).to_have_text(["6,461,476", "6,703,010"])
    expect(page.locator(".paygo figure").first).not_to_contain_text("2010")


@pytest.mark.parametrize(
    ("label", "count", "text"),
    [
        ("Return on the fund", 1, "Return on the fund in 2006"),
        ("Total, contribution asset", 2, "Value of the change in"),
        ("Balance ratio", 1, "balance_ratio"),
    ],
)
def test_a_figure_links_to_its_entries_and_no_others(page, fava, label, count, text):
    page.goto(fava.sweden + PAGE + "?time=2005-2006&account=Equity")
    row(page, label).get_by_role("link").last.click()
    expect(entries(page).filter(has_text=text)).to_have_count(count)
    expect(entries(page).filter(has_text="2006-12-31")).to_have_count(count)


def test_a_generated_entry_cannot_overwrite_the_users_file(page, fava):
    def files():
        return {path: path.read_bytes() for path in fava.sweden_folder.glob("*.beancount")}

    before = files()
    page.goto(fava.sweden + "account/Income:Fund:Return/?time=2006")
    entries(page).locator('a[href^="#context-"]').first.click()
    expect(page.get_by_text("<paygo>:0")).to_be_visible()
    expect(page.get_by_role("button", name="Save")).to_have_count(0)
    change = {"entry_hash": page.url.partition("#context-")[2], "source": "", "sha256sum": ""}
    answer = page.request.put(fava.sweden + "api/source_slice", data=change)
    assert "generated and cannot be edited" in answer.text()
    assert files() == before


def test_cohorts_link_to_their_accounts_and_an_edit_on_disk_changes_the_page(page, fava):
    def reload_until(text):
        for _ in range(100):  # Fava's watcher takes a moment to see the edit.
            page.reload()
            if text in page.locator(".paygo").inner_text():
                return
            time.sleep(0.1)
        pytest.fail(f"The page never showed {text}")

    page.goto(fava.edited + PAGE)
    row(page, "1978").get_by_role("link").first.click()
    expect(page).to_have_url(re.compile("account/Liabilities:Pension:Active:1978/"))
    expect(entries(page).filter(has_text="Spread over the cohorts")).to_have_count(1)

    page.goto(fava.edited + PAGE)
    expect(row(page, "Net income").locator("td")).to_have_text(["110"])
    edit(fava.edited_file, '"fund-return" 10 ', '"fund-return" 787 ')
    reload_until("787")
    expect(row(page, "Net income").locator("td")).to_have_text(["887"])
    line = edit(fava.edited_file, "fund-return", "fund-retrun")
    reload_until(f"book.beancount:{line}: ")
    expect(page.locator(".paygo table")).to_have_count(0)


def test_markup_stays_text(page, fava):
    page.goto(fava.markup)
    page.get_by_role("link", name="Pension statements").click()
    row(page, "State grant").get_by_role("link").click()
    expect(entries(page).filter(has_text=NARRATION)).to_have_count(1)
    expect(page.locator("header h1")).to_contain_text(TITLE)
    page.get_by_role("link", name="Journal").click()
    expect(entries(page).filter(has_text="Pensions paid")).not_to_have_count(0)
    expect(entries(page).filter(has_text=NARRATION)).to_have_count(1)
    expect(entries(page).filter(has_text="<span")).to_have_count(0)  # Fava's own markup is whole.
    assert page.evaluate("window.ran") is None


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_and_lines_stand_out_from_the_background(page, fava, scheme):
    def luminance(colour):
        shares = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
        linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
        return sum(w * c for w, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True)) + 0.05

    def least_contrast(selector, name):
        styles = "(all, name) => all.map(element => getComputedStyle(element)[name])"
        colours = set(page.locator(selector).evaluate_all(styles, name))
        paper = luminance(page.locator("body").evaluate_all(styles, "backgroundColor")[0])
        return min(max(paper / ink, ink / paper) for ink in map(luminance, colours))

    page.emulate_media(color_scheme=scheme)
    page.goto(fava.sweden + PAGE)
    # The levels that WCAG asks of text, and of graphics.
    assert least_contrast(".paygo :is(p, th, td, a, small, abbr)", "color") >= 4.5
    assert least_contrast(".paygo text", "fill") >= 4.5
    assert least_contrast('.paygo path[style*="stroke-width: 1.8"]', "stroke") >= 3


def served(book, query="", **options):
    client = create_app([book], **options).test_client()
    answer = client.get(f"/beancount/{PAGE}{query}")
    assert answer.status_code == 200
    return answer.text


def test_the_page_is_in_favas_language(tmp_path):
    book = small_book(tmp_path, '2020-01-01 custom "fava-option" "language" "sv"\n')
    assert Tables(served(book, "?time=2020")).tables[0]["Pensionsskuld", "2020"] == "3\xa0300"


def test_the_page_says_why_it_has_no_figures(tmp_path):
    book = small_book(tmp_path)
    assert "They cover 2020–2021" in served(book, "?time=2021-06")
    assert "3,300" not in served(book, incognito=True)
    book.write_text(EXTENSION)
    assert "has no pension accounts" in served(book)


def test_a_book_that_cannot_be_projected_says_why(tmp_path):
    assert "A projection starts from cohorts" in served(small_book(tmp_path), "outlook")


def test_quotes_survive_the_download(tmp_path):
    quoted = r"""
2021-01-01 note Assets:Fund "a \"b\" \\"
2021-01-02 custom "remark" "a \"b\" \\"
"""
    entries, errors, _ = loader.load_string(served(small_book(tmp_path, quoted), "posted"))
    note, custom = (e for e in entries if str(e.date) in ("2021-01-01", "2021-01-02"))
    assert (errors, note.comment, custom.values[0].value) == ([], 'a "b" \\', 'a "b" \\')


@pytest.mark.parametrize("endpoint", ["posted", "outlook"])
def test_what_the_page_hides_is_not_given_out(tmp_path, endpoint):
    book, address = small_book(tmp_path), f"/beancount/{PAGE}{endpoint}"
    assert create_app([book], incognito=True).test_client().get(address).status_code == 403
    edit(book, "fund-return", "fund-retrun")
    assert create_app([book]).test_client().get(address).status_code == 409


def test_the_books_own_options_win(tmp_path):
    own = """
2020-01-01 custom "fava-option" "default-page" "journal/"
2020-01-01 custom "fava-option" "locale" "de"
"""
    client = create_app([small_book(tmp_path, own)]).test_client()
    assert client.get("/beancount/").location == "/beancount/journal/"
    assert client.get("/beancount/api/ledger_data").json["data"]["fava_options"]["locale"] == "de"


def test_the_editor_offers_ones_own_rule_set_but_not_the_installed_one(tmp_path):
    book = fiscal_book(tmp_path, {2024: (900, 1000)})
    client = create_app([book]).test_client()
    offered = client.get("/beancount/api/ledger_data").json["data"]["options"]["include"]
    assert offered == [str(book), str(tmp_path / "rules.toml")]
    installed = {"filename": shipped_rule_files()["notional"]}
    assert "non-source file" in client.get("/beancount/api/source", query_string=installed).text


def test_favas_own_export_still_fails_as_the_manual_says(tmp_path):
    client = create_app([small_book(tmp_path)]).test_client()
    assert client.get("/beancount/download-journal/").status_code == 500
