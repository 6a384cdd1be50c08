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
from paygo_reports.outlook_report.report import base_outlook
from paygo_reports.real_systems.choice import RealSystem
from paygo_reports.translations import Language


class Reported(NamedTuple):
    system: RealSystem
    annual: Report
    outlook: Report

    @property
    def files(self) -> dict[str, Report]:
        name = self.system.name
        return {f"{name}.html": self.annual, f"{name}-outlook.html": self.outlook}

    @property
    def verdict(self) -> Paragraph:
        """The outlook's opening sentences, which say whether the system holds."""
        return next(b for b in self.outlook.sections[0].blocks if isinstance(b, Paragraph))

    @property
    def glimpse(self) -> list[Block]:
        """The outlook's main figures and its first chart."""
        blocks = [block for section in self.outlook.sections for block in section.blocks]
        highlights = [block for block in blocks if isinstance(block, Highlights)]
        charts = [block for block in blocks if isinstance(block, Chart)]
        return [*highlights[:1], *charts[:1]]


def write_reports(system: RealSystem, book: Book, folder: Path) -> Reported:
    reported = Reported(system, annual_report(Statements.of(book), None, "en"), base_outlook(book))
    for name, report in reported.files.items():
        ReportFile(folder / name, force=False).save(report)
    return reported


def write_index(systems: Sequence[Reported], folder: Path) -> Path:
    template = template_beside_blocks(Path(__file__).with_name("index.html"))
    page = template.render(systems=systems, language=Language("en"), seal=seal.BLANK)
    path = folder / "index.html"
    write_file(path, seal.sealed(page.encode()), seal.is_untouched_report(path))
    return path
