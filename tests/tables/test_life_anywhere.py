"""Every command and file that takes a life table takes it as issued, in one file or several."""

import shutil

import pytest

from known_life import alive, died, divisor, lines, lived, q, rates
from support import BOOKS, bean_check, edit, paygo, shared_file, statements

BOTH = ("female", "male")


def at_65(result):
    assert result.exit_code == 0, result.stderr
    return next(float(row.split(",")[2]) for row in result.stdout.split() if ",65," in row)


# The values of the cases were worked out apart from paygo. Where a table has both m(x) and q(x),
# they differ by up to 0.004 with the one that is used.
@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ("title-percent.csv", 17.015),
        ("percent-twice.csv", 15.257),
        ("men-and-women.csv", 17.129),
        ("open-at-85.csv", 17.015),
        ("two-tiers-ja.csv", 17.015),
        ("side-by-side.csv", 17.129),
        ("hmd-usa-bltper.txt", 16.268),
        ("hmd-korea-mx.txt", 16.486),
        ("hmd-uk-mx.txt", 16.388),
        ("jmd-mx.txt", 17.796),
        ("jmd-deaths.txt jmd-exposures.txt", 17.798),
        ("ssa-men.csv ssa-women.csv", 15.968),
        ("ssa-men.csv", 14.973),
        ("hmd-usa-fltper.txt", 17.131),
        ("ons-life-tables.xlsx --sheet=2017-2019", 16.733),
        ("destatis.csv", 16.259),
        ("soa-table-17.csv", 15.747),
    ],
)
def test_the_publishers_files_give_their_known_divisors(files, expected):
    is_issued = files.startswith(("hmd", "jmd", "ssa", "ons", "destatis", "soa"))
    folder, born = ("reference/as-issued", 1950) if is_issued else ("cases", 1955)
    words = [w if w[0] == "-" else shared_file(f"{folder}/{w}") for w in files.split()]
    result = paygo("divisors", *words, f"--birth-year={born}", "--format=csv")
    assert at_65(result) == pytest.approx(expected, abs=0.006)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A file for each sex, and one of both together to compare with."""
    for sex in BOTH:
        text = lines(f"{sex}s\nx,q(x),e(x)", lambda age, sex=sex: f"{age},{q(age, sex)},9")
        (tmp_path / f"{sex}.csv").write_text(text)
    both = lines("age,lx", lambda age: f"{age},{sum(alive(age, sex) for sex in BOTH)}", range(112))
    (tmp_path / "both.csv").write_text(both)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_divisors(folder):
    result = paygo("divisors", "male.csv", "female.csv", "--birth-year=1950", "--format=csv")
    assert at_65(result) == pytest.approx(divisor(rates(*BOTH)), abs=0.0006)
    summary, unused, *_ = result.stderr.splitlines()
    assert summary.startswith("Read male.csv and female.csv: probabilities of dying; women and men")
    assert unused == "male.csv: These columns were not used: e(x)."


def test_percent_cells_under_a_percent_heading_in_a_workbook(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as workbook:
        sheet, percent = workbook.add_worksheet(), workbook.add_format({"num_format": "0.000%"})
        sheet.write_row(0, 0, ["age", "qx (%)"])
        sheet.write_column(1, 0, range(111))
        sheet.write_column(1, 1, [q(age) for age in range(111)], percent)
    result = paygo("divisors", tmp_path / "table.xlsx", "--birth-year=1950", "--format=csv")
    assert at_65(result) == pytest.approx(divisor(rates()), abs=0.0006)


def test_a_pension_and_a_register(folder):
    def results(name, *files):
        table = [f"--mortality={file}" for file in files]
        pension = paygo("pension", "--birth-year=1970", "--salary=400000", "--format=csv", *table)
        opened = paygo("members", "open", "members.csv", "--year=2018", "-o", name, *table)
        assert f"Read {files[0]}" in pension.stderr
        assert f"Read {files[0]}" in opened.stderr
        year = "--year=2019", "--incomes=incomes.csv", "--premium-return=0"
        assert f"Read {files[0]}" in paygo("members", "roll", name, *year).stderr
        return pension.stdout, paygo("members", "statement", name, 1, "--format=csv").stdout

    (folder / "members.csv").write_text("id,birth_year,account,credit\n1,1960,2000000,50000\n")
    (folder / "incomes.csv").write_text("id,income\n1,300000\n")
    several = results("a", "male.csv", "female.csv")
    assert all(several)
    assert several == results("b", "both.csv")


def test_a_pension_is_refused_only_for_a_year_that_it_needs(folder):
    def pension(bad_year):
        years = 1800, 2000, 2020
        cells = lambda age: ",".join("x" if y == bad_year else str(q(age)) for y in years)  # noqa: E731
        text = lines("age,qx 1800,qx 2000,qx 2020", lambda age: f"{age},{cells(age)}")
        (folder / "years.csv").write_text(text)
        return paygo("pension", "--birth-year=1990", "--salary=400000", "--mortality=years.csv")

    assert pension(1800).stdout == pension(None).stdout != ""
    assert 'Cannot read "x" under "qx 2020"' in pension(2020).stderr


def test_a_scheme(folder):
    shutil.copytree(BOOKS / "company", folder, dirs_exist_ok=True)
    edit(folder / "scheme.toml", '"mortality.csv"', '"both.csv"')
    expected = paygo("funding", "scheme.toml", "--format=csv").stdout
    edit(folder / "scheme.toml", '"both.csv"', '["male.csv", "female.csv"]')
    result = paygo("funding", "scheme.toml", "--format=csv")
    assert result.stdout == expected != ""
    assert "Read male.csv and female.csv" in result.stderr


def test_a_book_calibrated_on_two_files_of_groups(folder):
    groups = [range(a, a + 5) for a in range(0, 90, 5)] + [range(90, 140)]
    years = range(2012, 2016)
    for name, figure in (("deaths", died), ("exposure", lived)):
        text = lines(
            f"{name}\nage," + ",".join(map(str, years)),
            lambda g, f=figure: f"{g[0]}-{g[-1] if g[0] < 90 else ''}" + f",{1e5 * f(g)}" * 4,
            groups,
        )
        (folder / f"{name}.csv").write_text(text)
    result = paygo("calibrate", "sweden", "deaths.csv", "exposure.csv", "-o", "new")
    assert "The ages from 90 are modelled" in result.stderr
    rows = [row.split(",") for row in (folder / "new/mortality.csv").read_text().splitlines()]
    left = {int(row[1]): float(row[2]) for row in rows if row[0] == "2015"}
    assert [left[65], left[95]] == pytest.approx([1e5 * alive(65), 1e5 * alive(95)], rel=0.03)
    assert bean_check(folder / "new/2015.beancount") == []


BOOK = """plugin "paygo_plugins" "notional"
2020-12-31 custom "paygo" "closing-fund" 100 MSEK
2020-12-31 custom "paygo" "contribution-base" 160 MSEK
2020-12-31 custom "paygo" "cohort-balances" "steady-state"
2020-12-31 custom "paygo" "earnings" "earnings.csv"
2020-12-31 custom "paygo" "mortality" """


def test_a_book(folder):
    def book(table):
        (folder / "book.beancount").write_text(f"{BOOK}{table}\n")
        return folder / "book.beancount"

    (folder / "earnings.csv").write_text(lines("age,earnings", lambda a: f"{a},25", range(25, 65)))
    expected = statements(book('"both.csv"'))
    assert statements(book('"male.csv" "female.csv"')) == expected
    assert 'There is no table "women.csv"' in bean_check(book('"male.csv" "women.csv"'))[0].message

    text = lines("area,age,qx", lambda a: f"N,{a},{1000 * q(a)}\nS,{a},1", range(85), "N,85+,1000")
    (folder / "open.csv").write_text(text)
    path = book('"open.csv"\n  select: "N"\n  given-in: "per-1000"')
    assert "Warning: The ages from 85 are modelled" in paygo("statements", path).stderr
    assert "(modelled)" in paygo("explain", path, 2020, "turnover_duration").stdout
    assert (
        "(modelled)" not in paygo("explain", book('"both.csv"'), 2020, "turnover_duration").stdout
    )


def test_a_scenario(folder):
    def projected(setting):
        (folder / "mine.toml").write_text(f"{setting}\n")
        return paygo("project", "national", "--scenario=mine.toml", "--until=2028", "--format=csv")

    expected = projected('mortality = "both.csv"').stdout
    assert projected("").stdout != expected != ""
    several = projected('mortality = { file = ["male.csv", "female.csv"], decimal = "." }')
    assert several.stdout == expected
    assert "Warning: These columns were not used: e(x)." in several.stderr
    assert 'Did you mean "select"?' in projected('mortality = {file="male.csv", selct="x"}').stderr
