"""What was released keeps working. Add to the samples and to `public.txt`; never change them.

Expected figures are worked by hand from the samples.
"""

import inspect
import shutil
from decimal import Decimal
from pathlib import Path

import click
import pytest

import paygo as engine
import paygo_reports
from paygo.accounting.lines import LINES
from paygo.accounting.vocabulary import VOCABULARY
from paygo.inputs.rule_files import load_rules, shipped_names
from paygo.inputs.shipped import SYSTEMS
from paygo.studies.summary import MEASURES
from paygo.systems.scheme.scheme_file import _defaults as scheme_defaults
from paygo_reports.cli import main
from paygo_reports.loading.book import load_book
from paygo_reports.loading.locate import shipped_books
from paygo_reports.projecting.request import BookModel
from paygo_reports.real_systems.choice import real_systems
from support import BOOKS, amounts, bean_check, paygo, statements

HERE = Path(__file__).parent
STORED = HERE / "format-1"


def test_a_book_with_its_rule_set_and_tables_opens_whole():
    assert bean_check(STORED / "book.beancount") == []
    figures = statements(STORED / "book.beancount")
    assert figures[2001, "indexation"] == -46
    assert figures[2001, "pensions"] == -(66 + 330 / 1.5)
    assert figures[2001, "turnover_duration"] == Decimal("1.83333")
    assert (2003, "damped_ratio") in figures


def test_a_scenario_opens_whole():
    options = "--scenario", STORED / "scenario.toml", "--until=2004", "--format=csv"
    figures = amounts(paygo("project", STORED / "book.beancount", *options).stdout)
    contributions = [figures[year, "contributions"] for year in (2002, 2003, 2004)]
    assert contributions == [200, 800 * Decimal("0.2") * Decimal("1.05"), Decimal("184.8")]


def test_a_scheme_opens_whole():
    rates = dict(
        row.split(",")
        for row in paygo("funding", STORED / "scheme.toml", "--format=csv").stdout.split()
    )
    assert float(rates["pay_as_you_go"]) == 50 / 200
    assert float(rates["entry_age"]) == pytest.approx(0.5 * 0.8**3 / (0.8 + 0.8**2), abs=1e-6)


def test_a_scheme_valued_by_unit_credit_opens_whole():
    """Ten years at 2 % of 1,000 so far; the coming year earns 1 %."""
    rows = paygo("funding", HERE / "format-2" / "unit-credit", "--format=csv").stdout.split()
    figures = dict(row.split(",") for row in rows)
    assert (float(figures["liability"]), float(figures["service_cost"])) == (200, 10)


def test_a_parameter_that_follows_another_keeps_its_meaning():
    rules = load_rules(str(HERE / "format-2" / "following.toml"))
    assert rules.integer("retirement_age", 2030) == 68


def test_a_register_opens_whole_and_rolls_on(tmp_path):
    root = shutil.copytree(STORED / "register", tmp_path / "register")
    assert paygo("members", "reconcile", root, root).exit_code == 0
    assert "2019,credit,59520\n" in paygo("members", "statement", root, 1, "--format=csv").stdout
    (tmp_path / "incomes.csv").write_text("id,income\n1,0\n")
    options = "--year=2020", "--incomes", tmp_path / "incomes.csv", "--premium-return=0"
    assert paygo("members", "roll", root, *options).exit_code == 0


def test_a_register_with_the_guarantees_basis_opens_whole():
    """The basis of 98,104 kronor follows the index to 100,000."""
    root = HERE / "format-2" / "register"
    lines = amounts(paygo("members", "statement", root, 1, "--format=csv").stdout)
    assert (lines[2026, "guarantee_basis"], lines[2026, "guarantee_paid"]) == (100_000, 4_534)


def test_a_register_with_a_correction_opens_whole():
    """400,000 kronor earn a credit of 59,520, and 300,000 one of 44,640."""
    root = HERE / "format-2" / "corrected-register"
    lines = amounts(paygo("members", "statement", root, 1, "--format=csv").stdout)
    assert (lines[2019, "corrected_income"], lines[2020, "account_correction"]) == (400_000, 14_880)


def test_a_closed_fiscal_book_with_a_line_of_its_own_opens_whole():
    book = HERE / "format-2" / "fiscal-book" / "book.beancount"
    figures = statements(book)
    assert "paygo-closed" in book.read_text()
    assert paygo("statements", book).stderr == ""
    assert (figures[2021, "balance_ratio"], figures[2022, "fund"]) == (Decimal("1.02"), 67)


@pytest.mark.parametrize(
    ("book", "year", "liability"),
    [("format-1/projected", 2003, "305.46"), ("format-2/projected-national", 2025, "670641.3")],
)
def test_projected_books_open_with_the_balances_that_they_assert(book, year, liability):
    assert bean_check(HERE / book / f"{year}.beancount") == []
    assert statements(HERE / book)[year, "liability"] == Decimal(liability)


def command_surface(command, words):
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    yield from (f"{words} argument {number} {p.name}" for number, p in enumerate(arguments, 1))
    for option in (p for p in command.params if p not in arguments):
        yield from (f"{words} {flag}" for flag in option.opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from command_surface(command.get_command(context, name), f"{words} {name}")


def python_surface():
    for package in (engine, paygo_reports):
        for name in package.__all__:
            yield f"{package.__name__}.{name}"
            parameters = inspect.signature(getattr(package, name)).parameters.values()
            for number, p in enumerate(parameters, 1):
                place = "keyword" if p.kind == p.KEYWORD_ONLY else f"argument {number}"
                yield f"{package.__name__}.{name} {place} {p.name}"


def scenario_surface():
    books = {
        "notional": "longevity",
        "national": "national",
        "scheme": "company",
        "outlook": "japan",
    }
    for kind, book in books.items():
        yield from (f"{kind} assumption {name}" for name in BookModel(load_book(book)).assumptions)
    for folder in (BOOKS, SYSTEMS):
        for path in sorted(folder.glob("*/scenarios/*.toml")):
            yield f"scenario {path.parents[1].name} {path.stem}"


def surface():
    notional = load_rules("notional").parameters
    return [
        *python_surface(),
        *command_surface(main, "paygo"),
        *(f"fact {name}" for name in VOCABULARY),
        *(f"parameter {name}" for name in notional),
        *(
            f"national parameter {n}"
            for n in load_rules("national").parameters
            if n not in notional
        ),
        *(f"scheme parameter {name}" for name in scheme_defaults().parameters),
        *scenario_surface(),
        *(f"measure {name}" for name in MEASURES),
        *(f"line {name}" for name in LINES),
        *(f"rule set {name}" for name in shipped_names()),
        *(f"book {name}" for name in shipped_books()),
    ]


def test_the_public_names_are_those_on_the_list():
    """A missing name breaks a promise. A new one is a new promise: add it to the list."""
    assert set(surface()) == set((HERE / "public.txt").read_text().splitlines())


def test_a_national_book_and_its_aligned_scenario_keep_their_meaning():
    root = HERE / "format-2" / "national"
    options = "--scenario", root / "aligned.toml", "--until=2025", "--format=csv"
    assert amounts(paygo("project", root, *options).stdout)[2025, "pensions"] == -19_500
    lines = amounts(paygo("statements", root, "--format=csv").stdout)
    assert (lines[2024, "payroll"], lines[2024, "liability"]) == (90_750, 646_086)


def test_a_table_whose_form_was_accepted_gets_no_warning():
    result = paygo("statements", HERE / "format-2" / "accepted-form")
    assert (result.exit_code, result.stderr) == (0, "")


def test_a_book_with_two_tiers_and_a_yearly_revision_keeps_its_meaning():
    """The slide is 0.99 a year. The first tier's ends in 2024, and the second tier's goes on."""
    root = HERE / "format-2" / "two-tiers"
    opening = paygo("statements", root, "--format=csv")
    assert "Warning" not in opening.stderr
    assert amounts(opening.stdout)[2023, "slide_carry_over"] == Decimal("0.995")  # 1.005 × 0.99
    lines = amounts(paygo("project", root, "--until=2025", "--format=csv").stdout)
    assert lines[2024, "revision_rate"] == Decimal("0.015")  # 1.03 × 0.99 × 0.995
    assert lines[2025, "basic_pension_older"] == 102_500  # 100,000 × 1.015 × 1.010
    assert float(lines[2025, "replacement_rate"]) == pytest.approx(0.3 + 0.2 * 1.01 / 1.02)
    for year, ratio in ((2024, 0.4 / 0.6), (2025, 0.4 / 0.6 * 1.01 / 1.02)):
        first, second, subsidy = (
            float(lines[year, line]) for line in ("pensions", "basic", "state_subsidy")
        )
        assert (second, subsidy) == pytest.approx((first * ratio, -second / 2), abs=0.011)


def test_a_books_horizon_and_language_keep_their_meaning(tmp_path):
    book = shutil.copytree(HERE / "format-2" / "national", tmp_path / "country")
    shutil.copy(HERE / "format-2" / "about" / "about.toml", book)
    assert [system.languages for system in real_systems(tmp_path)] == [("en", "sv")]
    lines = amounts(paygo("project", book, "--format=csv").stdout)
    assert max(year for year, _ in lines) == 2027


def test_a_rule_sets_translations_keep_their_meaning():
    book = HERE / "format-2" / "translated"
    assert paygo("statements", book, "--lang=sv").stdout.startswith("Atlantis pension (")
    assert "Årsredovisning 2020" in paygo("explain", book, 2020, "fund", "--lang=sv").stdout
