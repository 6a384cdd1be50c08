"""One path as yearly books, and its statements as they are read back from them."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import isfinite
from pathlib import Path
from typing import NamedTuple

import numpy as np

from paygo.accounting.derivation import SCENARIO_SOURCE
from paygo.accounting.key_figures import RATE_UNIT
from paygo.accounting.vocabulary import AMOUNT_LIMIT_REMEDY
from paygo.arithmetic import Floats, decimal
from paygo.errors import InputError, Problem
from paygo.inputs.writing import Content, refuse_to_overwrite, write_files
from paygo.studies.cohort_returns import CohortCash
from paygo.studies.projection import by_line
from paygo.studies.scenario import Scenario
from paygo.studies.summary import Cash, Summary, YearlyLines
from paygo_reports.figures.lines import BACKGROUND, KEY_FIGURES
from paygo_reports.figures.statements import Figure, Statements
from paygo_reports.loading.book import Book, load_book
from paygo_reports.loading.locate import yearly_files
from paygo_reports.projecting.request import BookModel, Request
from paygo_reports.projecting.year_text import ProjectedText
from paygo_reports.writing.book_copy import Reference, continuing_header, copy_of
from paygo_reports.writing.book_text import YearText, comment
from paygo_reports.writing.closed_files import refuse_closed
from paygo_reports.writing.toml_text import toml_value

_RULES_FILE = "projected-rules.toml"


class Projection(NamedTuple):
    name: str
    years: range
    files: Mapping[str, Content]
    statements: Statements
    beside: Mapping[tuple[int, str], Figure]  # Lines that no ledger holds.
    cohort_returns: Mapping[int, Decimal]
    lines: YearlyLines  # As the ledger has them, with those that no ledger holds.
    cash: Cash
    cohort_cash: CohortCash | None

    def summary(self) -> Summary:
        return self.cash.summary(self.lines)

    def figure(self, year: int, line: str) -> Figure | None:
        return self.beside.get((year, line)) or self.statements.figure(year, line)

    def rows(self) -> list[Figure]:
        """The statements of the projected years, each followed by its lines from beside them."""
        figures = [f for f in self.statements.rows() if f.year >= self.years.start]
        return sorted([*figures, *self.beside.values()], key=lambda figure: figure.year)


def project_path(
    model: BookModel, scenario: Scenario, until: int, seed: int = 0, path: int | None = None
) -> Projection:
    """The central path, or a random one by its number."""
    engine, series, system, projected = model.run(scenario, until, seed, path)
    drawn = [] if path is None else [f"seed {seed}", f"path {path}"]
    label = ", ".join([scenario.name, *scenario.changes, *drawn])
    meta = {"basis": "projected", "source": SCENARIO_SOURCE + label}
    copy = copy_of(model.book, "book")
    text = ProjectedText(model.book, copy, system, meta)
    files = _files(model.book, copy, scenario, {y.facts.year: text.of(y) for y in projected}, label)
    figures = {(y.facts.year, n): np.ravel(y.lines[n])[0] for y in projected for n in system.beside}
    returns = {}
    if cash := system.cohort_cash:
        returns = cash.returns(series["inflation"][0])
        retiring = ((year, born) for year, born in cash.retiring.items() if born in returns)
        figures |= {(year, "cohort_return"): returns[born] for year, born in retiring}
    beside = {
        (year, line): Figure(year, line, decimal(value, _unit_of(line)), "projected")
        for (year, line), value in figures.items()
        if isfinite(value)
    }
    rates = {born: decimal(rate, RATE_UNIT) for born, rate in sorted(returns.items())}
    years = range(model.last_year + 1, until + 1)
    statements = _read_back(files, until, model.book, copy)
    lines = by_line(projected, (1, len(years))) | _yearly_lines(statements, years)
    if "inflation" in series:
        lines["inflation"] = series["inflation"][:, : len(years)]
    flows = Cash.of(engine, system)
    return Projection(scenario.name, years, files, statements, beside, rates, lines, flows, cash)


def _yearly_lines(statements: Statements, years: range) -> dict[str, Floats]:
    """The ledger's sums of money, as one path."""
    present = {line for year in years for line in statements.figures(year)} - set(KEY_FIGURES)
    return {
        line: np.array([[statements.amount(year, line) or 0 for year in years]], float)
        for line in present - set(BACKGROUND)
    }


def _unit_of(line: str) -> Decimal:
    return Decimal(1) if line == "population" else RATE_UNIT


def refuse_other_books(request: Request, folder: Path, force: bool) -> None:
    """Refuse a folder with other yearly files, since its last one would be read as the book."""
    names = [scenario.name for scenario in request.scenarios]
    for file in (f for sub in _subfolders(names) for f in yearly_files(folder / sub)):
        if int(file.stem) not in request.years:
            cause = "This yearly file would stay behind, among those of the projection."
            raise InputError(Problem(cause, "Remove it, or choose another folder.", str(file)))
        refuse_to_overwrite([file], force)
        refuse_closed([file])


def write_books(projections: Sequence[Projection], folder: Path, force: bool) -> None:
    subfolders = _subfolders([projection.name for projection in projections])
    pairs = zip(subfolders, projections, strict=True)
    write_files(folder, {sub + n: text for sub, p in pairs for n, text in p.files.items()}, force)


def _subfolders(names: Sequence[str]) -> list[str]:
    return [f"{name}/" for name in names] if len(names) > 1 else [""]


def _files(
    book: Book, copy: Reference, scenario: Scenario, years: Mapping[int, Sequence[str]], label: str
) -> dict[str, Content]:
    """The real book is copied along, so the projection still holds when that one moves on."""
    previous, rule_set, real_files = copy
    files: dict[str, Content] = dict(real_files)
    if scenario.rule_changes:
        files[_RULES_FILE] = _rules_text(rule_set, scenario)
        rule_set = _RULES_FILE
    title = f"{book.options['title']} ({scenario.name}{'*' * bool(scenario.changes)})"
    for year, directives in years.items():
        text = YearText(year, book.kept.facts.currency)
        note = comment(f"Projected, not observed. Scenario: {label}.")
        header = continuing_header(book, text, title, Reference(previous, rule_set, {}))
        files[text.file_name] = "\n".join([note, header, "", *directives, ""])
        previous = text.file_name
    return files


def _rules_text(parent: str, scenario: Scenario) -> str:
    lines = [
        "# The book's rule set, as the scenario changes it.",
        f"extends = {toml_value(parent)}",
    ]
    for name, changes in scenario.rule_changes.items():
        lines += ["", f"[{name}]", f"source = {toml_value(SCENARIO_SOURCE + scenario.name)}"]
        lines += [f"{year:04} = {toml_value(value)}" for year, value in changes.items()]
    return "\n".join([*lines, ""])


def _read_back(files: Mapping[str, Content], until: int, book: Book, copy: Reference) -> Statements:
    folder = Path(tempfile.mkdtemp(prefix="paygo-"))
    try:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        statements = Statements.of(load_book(str(folder / f"{until}.beancount")))
    except BaseException as error:
        shutil.rmtree(folder)
        if not isinstance(error, InputError):
            raise
        raise InputError(_cause_of(error.problems[0], folder / copy.main_file, book)) from None
    # The files last as long as the statements, since an explanation quotes their lines.
    weakref.finalize(statements, shutil.rmtree, folder, ignore_errors=True)
    return statements


def _cause_of(problem: Problem, copied_book: Path, book: Book) -> Problem:
    """Reword an error in the projected books, for the user who never saw their temporary files."""
    original = book.path.parent / os.path.relpath(problem.file, copied_book.parent)
    if (file := os.path.normpath(original)) in book.options["include"]:
        cause = f"This line does not hold once the projected years follow: {problem.cause}"
        return problem._replace(cause=cause, file=file)
    cause = f"The projection cannot be kept as books, in {Path(problem.file).name}: {problem.cause}"
    is_too_large = problem.remedy == AMOUNT_LIMIT_REMEDY
    return Problem(
        cause, "Project fewer years or milder assumptions." if is_too_large else problem.remedy
    )
