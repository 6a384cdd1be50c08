"""What becomes a fact, a check or a difference, and what is left on disk."""

import csv
from decimal import Decimal

import pytest
from beancount import loader
from beancount.core import data
from hypothesis import given
from hypothesis import strategies as st

from support import bean_check, facts, paygo, run, shared_file, shared_rows, statements, write_book

SWEDEN = ["--rules", "sweden", "--tolerance", "10"]


def exported(book):
    result = paygo("statements", book, "--format", "csv")
    assert result.exit_code == 0, result.stderr
    return result.stdout


def test_sweden_s_statements_come_back_from_two_books(importer):
    later = importer.statements(shared_file("published/sweden_statements.csv"), *SWEDEN)
    assert "starts a new book: the table goes from 2015 to 2018" in importer.result.stderr
    ours = statements(importer.folder / "2015.beancount") | later
    published = {
        (int(year), row["line"]): Decimal(cell)
        for row in shared_rows("published/sweden_statements.csv")
        for year, cell in row.items()
        if year != "line" and cell
    }
    assert published.items() <= ours.items()
    differences = {year: amount for (year, line), amount in ours.items() if line == "difference"}
    assert differences == {2002: -10, 2004: -1, 2005: -1, 2006: 1}
    assert [bean_check(path) for path in importer.folder.iterdir()] == [[]] * 18


def test_sweden_s_2002_is_past_the_default_tolerance(importer):
    refusal = importer.refusal(shared_file("published/sweden_statements.csv"), "--rules", "sweden")
    (problem,) = refusal.splitlines()
    assert ":19: fund 2002 in cell D19 is 487,539, -10 from" in problem
    assert "`--tolerance 10`" in problem


@pytest.mark.parametrize("totals", [True, False])
@pytest.mark.parametrize(
    ("right", "printed", "message"),
    [
        ("-2359", "-2259", "administration 2003 in cell E5 (-2,359 for -2,259)"),
        ("7090", "7900", "inheritance_arising 2003 in cell E1"),
        ("114598", "114558", "fund_return 2005 in cell G4 (114,598 for 114,558)"),
    ],
)
def test_each_misprint_of_the_reprint_is_caught(importer, right, printed, message, totals):
    text = shared_file("published/sweden_statements.csv").read_text()
    lines = [line for line in text.splitlines() if totals or "_change" not in line]
    refusal = importer.refusal("\n".join(lines).replace(f",{right},", f",{printed},"), *SWEDEN)
    assert len(refusal.splitlines()) == 1
    # Without its total, 2005's misprint is blurred by that year's own difference of 1.
    assert (message if totals or right != "114598" else "fund 2005") in refusal


def test_base_and_duration_give_the_published_split(importer):
    rows = shared_rows("published/sweden_statements.csv")
    known = {row["year"]: row for row in shared_rows("published/sweden_contribution_asset.csv")}
    years = [str(year) for year in range(2000, 2007)]
    table = [["line", *years], *([row["line"], *map(row.get, years)] for row in rows)]
    for line in ("contribution_base", "turnover_duration"):
        table.append([line, *(known[year][line] for year in years)])
    ours = importer.statements("\n".join(map(",".join, table)), *SWEDEN)
    assert (ours[2006, "revenue_effect"], ours[2006, "duration_effect"]) == (236612, -12652)
    assert "revenue-effect" not in importer.book(2006)


def test_a_closing_balance_is_an_assertion_beside_flows_and_a_fact_without(importer):
    lines = importer.clean.splitlines()
    ours = importer.statements("\n".join(lines[:6] + lines[14:]))
    assert "2021-01-01 balance Assets:Fund" in importer.book(2020)
    assert '"closing-fund"' not in importer.book(2020)
    assert '"closing-liability"' in importer.book(2020)
    assert ours[2020, "liability_not_itemised"] == 5414761 - 5354838
    assert run("bean-check", importer.folder / "2020.beancount").returncode == 0


def test_a_small_difference_is_shown_and_booked_but_only_within_the_tolerance(importer):
    table = importer.changed("656607", "656609", "594533", "594535")
    assert importer.statements(table)[2020, "difference"] == 2
    assert "fund 2020 in cell D15 is 656,609, +2 from" in importer.result.stderr
    assert "`--tolerance 2`" in importer.refusal(table, "--tolerance", "1.5")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("91436", "91463", ":6: fund_change 2020 in cell D6 is 91,463, +27 from the sum"),
        ("295977", "295000", ":14: net_income 2019 in cell C14"),
        ("235662", "235000", ":18: surplus 2019 in cell C18"),
        ("565171", "565771", ":15: fund 2019 in cell C15"),
        ("84529", "-84529", "fund_return 2020 in cell D4 (84,529 for -84,529)"),
        ("5302847", "", "does not give the liability of 2018"),
    ],
)
def test_one_wrong_figure_gives_one_problem(importer, old, new, message):
    (problem,) = importer.refusal(importer.changed(old, new)).splitlines()
    assert message in problem


def test_a_ratio_that_the_rules_do_not_give_is_a_warning(importer):
    importer.statements(importer.clean + "balance_ratio,0.99,1.0435,1.2\n")
    (warning,) = (line for line in importer.result.stderr.splitlines() if "Warning" in line)
    assert "balance_ratio 2020 in cell D19 is 1.2" in warning
    assert "1.1110" in warning  # (656,607 + 5,292,764) / 5,354,838


def test_flows_whose_opening_cannot_be_implied_are_not_dropped_in_silence(importer):
    table = "line,2020\nindexation,-5\nfund,10\ncontribution_asset,20\nliability,25\n"
    assert importer.statements(table)[2020, "surplus"] == 5
    assert "The flows of 2020 are left out" in importer.result.stderr
    assert importer.statements(table + "contributions,4\n")[2019, "fund"] == 6
    assert "indexation is neither booked nor checked for 2020" in importer.result.stderr


def test_net_income_implies_the_one_section_that_has_no_flows(importer):
    rows = [line.split(",") for line in importer.clean.splitlines()]
    table = "\n".join(f"{row[0]},{row[2]}" for row in rows[:6] + rows[9:])
    assert importer.statements(table)[2018, "contribution_asset"] == 4663630


@pytest.mark.parametrize("language", ["en", "sv", "ja"])
def test_one_year_s_statements_as_text_can_be_imported(importer, language):
    text = paygo("statements", "sweden", "--year", 2003, "--lang", language).stdout
    ours = importer.statements(text, "--rules", "sweden")
    assert (ours[2003, "administration"], ours[2002, "fund"]) == (-2359, 487539)
    assert "Warning" not in importer.result.stderr


def test_a_label_cannot_add_a_directive(importer, tmp_path):
    label = 'Grant"\n2019-12-31 open Assets:Loot\r\ninclude "x" \\'
    path = tmp_path / 'a"\nb.csv'
    path.write_text(importer.changed("160745", "160000"))
    with path.open("a", newline="") as file:
        csv.writer(file).writerow([label, "", "", 745])
    ours = importer.statements(path, "--map", f"{label}=Income:Fund:Grant")
    assert ours[2020, "Income:Fund:Grant"] == 745
    entries, errors, _ = loader.load_file(str(importer.folder / "2020.beancount"))
    assert errors == []
    assert not any("Loot" in entry.account for entry in entries if isinstance(entry, data.Open))


def test_a_book_is_replaced_only_by_force_and_no_year_is_lost(importer, tmp_path):
    table, folder = tmp_path / "table.csv", tmp_path / "mine"
    table.write_text(importer.clean)
    folder.mkdir()
    (folder / "2030.beancount").write_text("; mine")
    refused = paygo("import", table, "-o", folder)
    assert (refused.exit_code, [file.name for file in folder.iterdir()]) == (1, ["2030.beancount"])
    assert "--force" in refused.stderr
    assert paygo("import", table, "-o", folder, "--force").exit_code == 0
    assert (folder / "2030.beancount.old").read_text() == "; mine"

    before = {file: file.read_bytes() for file in folder.iterdir()}
    table.write_text(importer.changed("84529", "1"))
    assert paygo("import", table, "-o", folder, "--force").exit_code == 1
    assert {file: file.read_bytes() for file in folder.iterdir()} == before


def test_a_rule_file_is_named_from_the_book_s_folder(importer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.toml").write_text("format = 1\nunit = 1\n")
    importer.statements(importer.clean, "--rules", "mine.toml")
    assert '"../mine.toml"' in importer.book(2020)


@pytest.mark.parametrize("book", ["sweden", "sweden-2018"])
def test_a_shipped_book_exported_and_imported_is_unchanged(importer, book):
    assert importer.statements(exported(book), "--rules", "sweden") == statements(book)


def amounts(low, high):
    return st.decimals(low, high, places=2)


def some(required, **optional):
    return st.fixed_dictionaries(required, optional=optional)


CLOSING = [
    some({"closing_fund": amounts(-100, 900)}),
    some({"closing_contribution_asset": amounts(2000, 4000)}),
    some({"closing_liability": amounts(3000, 5000)}),
]
VALUED = some({"contribution_base": amounts(90, 110), "turnover_duration": amounts(25, 35)})
FLOWS = [
    some({"contributions": amounts(0, 99)}, pensions=amounts(0, 99), fund_return=amounts(-50, 50)),
    some({"revenue_effect": amounts(-99, 99), "duration_effect": amounts(-99, 99)}) | VALUED,
    some(
        {"indexation": amounts(-99, 99)}, new_credits=amounts(0, 99), life_expectancy=amounts(-9, 9)
    ),
]
YEAR = st.tuples(
    st.tuples(*(closing | flows for closing, flows in zip(CLOSING, FLOWS, strict=True))),
    some({}, income_index=amounts(150, 200)),
    some({}, **{"Equity:Difference": amounts(-20, 20), "Income:Fund:Grant": amounts(-20, 20)}),
)


@given(
    opening=st.tuples(CLOSING[0], CLOSING[1] | VALUED, CLOSING[2]),
    years=st.lists(YEAR, max_size=4),
    rules=st.sampled_from(["notional", "sweden"]),
)
def test_any_statements_exported_and_imported_are_unchanged(
    importer, tmp_path, opening, years, rules
):
    parts = ["2014-01-01 open Income:Fund:Grant\n", *(facts(2014, **part) for part in opening)]
    for year, (sections, index, by_hand) in enumerate(years, 2015):
        parts += [facts(year, **part) for part in (*sections, index)]
        parts += [
            f'{year}-12-31 * "By hand"\n  Assets:Fund {amount} MSEK\n  {account} {-amount} MSEK\n'
            for account, amount in by_hand.items()
        ]
    book = write_book(tmp_path, *parts, rules=rules)
    assert importer.statements(exported(book), "--rules", rules) == statements(book)
