"""The notes to the statements. A note whose figures the book lacks is left out."""

from paygo.accounting import lines as chart
from paygo_reports.annual_report.content import charts, tables
from paygo_reports.annual_report.content.cohorts import cohort_blocks
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.content.summary import year_applied
from paygo_reports.annual_report.model import Block, Paragraph, Section


def notes(reader: Reader, year: int) -> list[Section]:
    wording = reader.wording
    contents = {
        wording.label("fund"): _section_note(reader, year, chart.FUND),
        wording.label("contribution_asset"): _section_note(reader, year, chart.ASSET),
        wording.label("liability"): _liability(reader, year),
        wording("titles.sources"): _sources(reader, year),
        wording.label("rate_of_return"): _rate_of_return(reader, year),
        wording("titles.balancing"): _balancing(reader, year),
        wording("titles.bases"): _bases(reader),
    }
    written = ((title, blocks) for title, blocks in contents.items() if blocks)
    return [
        Section(wording("titles.note", number=number, title=title), tuple(blocks))
        for number, (title, blocks) in enumerate(written, 1)
    ]


def _section_note(reader: Reader, year: int, section: chart.Section) -> list[Block]:
    if reader.statements.figure(year, section.key) is None:
        return []
    sentences = [reader.say(f"notes.{section.key}")]
    if (
        section == chart.FUND
        and (strength := reader.number(year, "fund_strength"))
        and strength.value >= 0
    ):
        sentences.append(reader.say("notes.fund-strength", years=strength))
    if section == chart.ASSET and (duration := reader.number(year, "turnover_duration")):
        sentences.append(reader.say("notes.duration", year=year, duration=duration))
    if section.key in reader.not_itemised(year):
        sentences.append(reader.say("notes.not-itemised", year=year))
    years = [year, year - 1]
    return [*reader.paragraph(sentences), *tables.movements_table(reader, years, section)]


def _liability(reader: Reader, year: int) -> list[Block]:
    return [
        *_section_note(reader, year, chart.LIABILITY),
        *cohort_blocks(reader, year),
    ]


def _sources(reader: Reader, year: int) -> list[Block]:
    table = tables.sources_table(reader, [year, year - 1])
    return [Paragraph(reader.say("notes.sources")), *table] if table else []


def _rate_of_return(reader: Reader, year: int) -> list[Block]:
    rate, available, applied = (
        reader.number(year, line)
        for line in ("rate_of_return", "available_indexation", "applied_indexation")
    )
    sentences = [reader.say("notes.rate_of_return")]
    if rate and available and applied:
        rates = {"rate": rate, "available": available, "applied": applied}
        sentences.append(reader.say("notes.rates", year=year, **rates))
        table = tables.statement_table(reader, [year, year - 1], "reconciliation")
        return [*reader.paragraph(sentences), *table]
    if reader.not_itemised(year):
        return [*reader.paragraph([*sentences, reader.say("notes.no-rate", year=year)])]
    return []


def _balancing(reader: Reader, year: int) -> list[Block]:
    if reader.statements.kind != "notional" or not reader.statements.figure(year, chart.ASSET.key):
        return []
    last = year_applied(reader, year)
    years = range(year - 1, last + 1)
    return [
        Paragraph(reader.say("notes.balancing")),
        *tables.balancing_table(reader, years, year),
        *charts.indices(reader, range(reader.statements.years.start, last + 1)),
        *tables.omission_notes(reader, years),
    ]


def _bases(reader: Reader) -> list[Block]:
    names = reader.wording.language.bases.items()
    return [
        Paragraph(reader.say("notes.bases")),
        *(
            Paragraph(
                reader.say(
                    "notes.basis",
                    name=name.capitalize(),
                    mark=reader.wording(f"marks.{basis}"),
                    meaning=reader.wording(f"bases.{basis}"),
                ),
                "small",
            )
            for basis, name in names
        ),
    ]
