"""Each system's two reports, and the page that leads to them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from paygo.inputs.writing import write_file
from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.annual_report.formats import seal
from paygo_reports.annual_report.formats.html import template_beside_blocks
from paygo_reports.annual_report.model import Block, Chart, Highlights, Paragraph, Report
from paygo_reports.annual_report.saving import ReportFile
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import Book
from paygo_reports.outlook_report.report import base_outlooks
from paygo_reports.real_systems.choice import RealSystem
from paygo_reports.translations import Language


class Reported(NamedTuple):
    system: RealSystem
    annuals: list[Report]  # One in each of the system's languages.
    outlooks: list[Report]

    @property
    def files(self) -> dict[str, Report]:
        files: dict[str, Report] = {}
        for annual, outlook in zip(self.annuals, self.outlooks, strict=True):
            name, code = self.system.name, annual.language.code
            ending = ".html" if code == "en" else f".{code}.html"
            files |= {f"{name}{ending}": annual, f"{name}-outlook{ending}": outlook}
        return files

    @property
    def verdict(self) -> Paragraph:
        """The outlook's opening sentences, which say whether the system holds."""
        return next(b for b in self.outlooks[0].sections[0].blocks if isinstance(b, Paragraph))

    @property
    def glimpse(self) -> list[Block]:
        """The outlook's main figures and its first chart."""
        blocks = [block for section in self.outlooks[0].sections for block in section.blocks]
        highlights = [block for block in blocks if isinstance(block, Highlights)]
        charts = [block for block in blocks if isinstance(block, Chart)]
        return [*highlights[:1], *charts[:1]]


def write_reports(system: RealSystem, book: Book, folder: Path) -> Reported:
    statements = Statements.of(book)
    annuals = [annual_report(statements, None, lang) for lang in system.languages]
    reported = Reported(system, annuals, base_outlooks(book, *system.languages))
    for name, report in reported.files.items():
        ReportFile(folder / name, force=False).save(report)
    return reported


def write_index(systems: Sequence[Reported], folder: Path) -> Path:
    template = template_beside_blocks(Path(__file__).with_name("index.html"))
    page = template.render(systems=systems, language=Language("en"), seal=seal.BLANK)
    path = folder / "index.html"
    write_file(path, seal.sealed(page.encode()), seal.is_untouched_report(path))
    return path
