"""Every parameter of every kind of system changes the result, or is named in a warning."""

import re
from decimal import Decimal
from functools import cache

import numpy as np
import pytest

from paygo.accounting.unread import unread_input
from paygo.accounting.vocabulary import VOCABULARY, Amount, Measure
from paygo.errors import InputError
from paygo.inputs import scenario_files
from paygo.inputs.scenario_files import load_scenario, without_each_setting
from paygo.inputs.shipped import SYSTEMS
from paygo.studies.trials import Trial
from paygo_reports.loading.book import load_book
from paygo_reports.loading.locate import locate_book
from paygo_reports.projecting.idle import idle_settings
from paygo_reports.projecting.request import BookModel
from support import BOOKS, paygo

KINDS = sorted(folder.parent.name for folder in SYSTEMS.glob("*/scenarios"))
SAMPLES = {
    "totals": "sweden/2010.beancount",
    "notional": "sweden-2018/cohorts-2019",
    "scheme": "company",
    "outlook": "japan",
}
# A limit that is never reached is read, and yet changes nothing. With these, each limit binds.
BINDING = {
    "surplus_threshold": 1,
    "normal_age": {"2025": 66},
    "latest_age": 67,
    "early_reduction_years": 2,
    "further_reduction": Decimal("0.03"),
    "revaluation_until_age": 58,
    "indexation_from_age": 62,
    "indexation_floor": Decimal("0.018"),
}
CASH = ("contributions", "state_subsidy", "pensions", "fund_return", "administration")
YEARS = 5


@pytest.fixture(autouse=True)
def _read_each_pattern_once(monkeypatch):
    monkeypatch.setattr(scenario_files, "read_pattern", cache(scenario_files.read_pattern))


def sample_of(kind):
    """A kind that is not listed above is tried on the shipped book of its name."""
    return locate_book(str(BOOKS / SAMPLES.get(kind, kind)))


@cache
def model_of(kind):
    return BookModel(load_book(str(sample_of(kind))))


def projected(model, settings):
    scenario = load_scenario("base", model, model.last_year + YEARS, settings)
    trial = Trial(model, scenario, model.last_year + YEARS)
    return model.engine(scenario).lines(scenario.series(), trial.until, None), trial


def is_same(one, other, years=YEARS, lines=None):
    nothing = np.zeros((1, YEARS))
    pairs = ((one.get(n, nothing), other.get(n, nothing)) for n in lines or one | other)
    return all(np.array_equal(a[:, :years], b[:, :years], equal_nan=True) for a, b in pairs)


def nearby(value, low, high, is_whole):
    if value is None or np.isnan(value):
        value = low + (high - low) * 0.6
    step = 1 if is_whole else max(abs(value) * 0.03, min(0.004, (high - low) / 20))
    moved = value + step if value + step <= high else value - step
    return round(moved) if is_whole else Decimal(f"{moved:.6f}")


def other_value(parameter, year):
    value = (setting := parameter.at(year)) and setting.value
    if parameter.type == "flag":
        return not value
    if parameter.type == "choice":
        return next(choice for choice in reversed(parameter.choices) if choice != value)
    if parameter.type == "day":
        return "03-31"
    if parameter.type == "shares":
        return [Decimal("0.3"), Decimal("0.7")]
    bounds = (*map(float, parameter.range), parameter.type == "integer")
    if isinstance(value, tuple):
        return [nearby(float(each), *bounds) for each in value]
    return nearby(None if value is None else float(value), *bounds)


def levers(model, scenario, year):
    """All that a scenario may set: its name, another value, and whether it is law."""
    for name, a in model.assumptions.items():
        now = scenario.central[name][scenario.years.index(year)]
        yield name, nearby(now, a.low, a.high, a.is_whole), a.is_law
    for name, parameter in model.rules.parameters.items():
        if parameter.timing == "dated":
            yield name, other_value(parameter, year), True


@pytest.mark.parametrize("kind", KINDS)
def test_a_setting_changes_the_result_or_is_reported_and_moves_no_earlier_cash(kind):
    model, moved = model_of(kind), []
    (base, plain), year = projected(model, {}), model.last_year + 4
    for name, value, is_law in levers(model, plain.scenario, year):
        settings = {name: {year: value}} if is_law else {f"{name}@{year}": value}
        try:
            lines, trial = projected(model, settings)
        except InputError:
            continue  # A refusal is a report too.
        variants = without_each_setting("base", model, trial.until, settings)
        warned = [problem.cause for problem in idle_settings(trial, variants, False)]
        assert bool(warned) == is_same(base, lines), (name, warned)
        assert is_same(base, lines, 3, CASH), f"{name} acts before its year"
        moved += [name] * (not warned)
    assert len(moved) >= len(model.assumptions) / 2


def figures(book):
    """What the book posts and states, without the texts that explain it."""
    return [
        [(p.account, p.units) for p in entry.postings]
        if hasattr(entry, "postings")
        else getattr(entry, "values", [])[:2]
        for entry in book.entries
        if entry.meta["filename"].startswith("<")
    ]


def named_in(problems):
    return {name for problem in problems for name in re.findall(r'"(.*?)"', problem.cause)}


def under(path, rules, changes):
    """The figures of a book and its projection under changed rules, and the unread names."""
    rules = rules.amended("changed", changes, "")
    for name in rules.parameters:
        rules = rules.watching(name, "rules.toml", 1)
    book = load_book(str(path), strict=False, rules=rules)
    try:
        model = BookModel(book)
    except InputError:
        return figures(book), {}, named_in(unread_input(book.kept))
    crash = {f"shock.fund_return@{model.last_year + 1}": Decimal("-0.9")}
    return figures(book), projected(model, crash)[0], named_in(unread_input(book.kept))


@pytest.mark.parametrize("kind", ["totals", *KINDS])
def test_a_rule_changes_the_result_or_is_reported(kind):
    path = sample_of(kind)
    journal = load_book(str(path)).kept.system.journal
    binding = {name: value for name, value in BINDING.items() if name in journal.rules.parameters}
    rules, year = journal.rules.amended("", binding, ""), journal.year
    posted, lines, unread = under(path, rules, {})

    def change(name):
        parameter = rules.parameters[name]
        value = other_value(parameter, year) if name != "unit" else journal.unit * 10
        return {str(year): value} if parameter.timing == "yearly" else value

    def is_changed_by(*names):
        try:
            other_posted, other_lines, _ = under(path, rules, {n: change(n) for n in names})
        except InputError:
            return True  # Refused, and so not passed over.
        return other_posted != posted or not is_same(lines, other_lines)

    assert not is_changed_by(*unread & rules.parameters.keys())
    silent = [name for name in rules.parameters if name not in unread and not is_changed_by(name)]
    assert not silent, f"Read these only where they can act, or make them bind: {silent}"


def copy_of(name, folder):
    assert paygo("init", folder, "--from", name).exit_code == 0
    return locate_book(str(folder))


def test_a_schemes_parameter_changes_the_result_or_is_reported(tmp_path):
    main = copy_of("company", tmp_path)
    (tmp_path / "scheme.toml").rename(tmp_path / "plain.toml")

    def kept(text):
        (tmp_path / "scheme.toml").write_text(f'extends = "plain.toml"\n{text}\n')
        book = load_book(str(main), strict=False)
        return book, projected(BookModel(book), {})[0]

    (plain, plain_lines), silent = kept(""), []
    for name, parameter in plain.kept.system.plan.file.rules.parameters.items():
        value = other_value(parameter, 2025)
        try:
            book, lines = kept(
                f'{name} = "{value}"' if isinstance(value, str) else f"{name} = {value}"
            )
        except InputError:
            continue
        is_idle = figures(book) == figures(plain) and is_same(lines, plain_lines)
        if is_idle != (name in named_in(unread_input(book.kept))):
            silent.append(name)
    assert silent == []


@pytest.mark.parametrize(
    "name",
    ["starter", "longevity/2001.beancount", "hoshida/2001.beancount", "japan/2005.beancount"],
)
def test_a_further_fact_changes_the_result_or_is_reported(name):
    path = locate_book(str(BOOKS / name))
    plain, silent = load_book(str(path)), []
    year, currency = plain.kept.system.journal.year, plain.kept.facts.currency
    for fact, kind in VOCABULARY.items():
        if isinstance(kind, Amount | Measure):
            value = f"7 {currency}" if isinstance(kind, Amount) else kind.example
            value = "0.9" if fact == "balance-ratio" else value  # One that brakes.
            text = f'{path.read_text("utf-8")}\n{year}-12-31 custom "paygo" "{fact}" {value}\n'
            try:
                book = load_book(str(path), {path: text}, strict=False)
            except InputError:
                continue
            if (figures(book) == figures(plain)) != (fact in named_in(unread_input(book.kept))):
                silent.append(fact)
    assert silent == []
