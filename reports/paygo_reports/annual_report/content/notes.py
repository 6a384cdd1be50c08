"""The notes to the statements. A note whose figures the book lacks is left out."""

from paygo.accounting import lines as chart
from paygo.accounting.derivation import BASES
from paygo_reports.annual_report.content import charts, tables
from paygo_reports.annual_report.content.cohorts import cohort_blocks
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.content.summary import year_applied
from paygo_reports.annual_report.model import Block, Paragraph, Section, Spans, sections_of


def notes(reader: Reader, year: int) -> list[Section]:
    language = reader.language
    contents = {
        language.name("fund"): _section_note(reader, year, chart.FUND),
        language.name("contribution_asset"): _section_note(reader, year, chart.ASSET),
        language.name("liability"): _liability(reader, year),
        language("title.sources"): _sources(reader, year),
        language.name("rate_of_return"): _rate_of_return(reader, year),
        language("title.balancing"): _balancing(reader, year),
        language("title.bases"): _bases(reader),
    }
    return [
        Section(language("title.note", number=number, title=title), blocks)
        for number, (title, blocks) in enumerate(sections_of(contents), 1)
    ]


def _section_note(reader: Reader, year: int, section: chart.Section) -> list[Block]:
    if reader.statements.figure(year, section.key) is None:
        return []
    movements = tables.movements_table(reader, [year, year - 1], section)
    sentences = [reader.say(f"note.{section.key}")]
    if section == chart.LIABILITY and movements:
        sentences.append(reader.say("note.liability-signs"))
    if (
        section == chart.FUND
        and (strength := reader.number(year, "fund_strength"))
        and strength.value >= 0
    ):
        sentences.append(reader.say("note.fund-strength", years=strength))
        sentences += _opening_strength(reader, year)
    if section == chart.ASSET and (duration := reader.number(year, "turnover_duration")):
        sentences.append(reader.say("note.duration", year=year, duration=duration))
    if section.key in reader.not_itemised(year):
        sentences.append(reader.say("note.not-itemised", year=year))
    if section == chart.LIABILITY and reader.statements.figure(year, "retroactive_change"):
        sentences.append(reader.say("note.retroactive"))
    return [*reader.paragraph(sentences), *movements]


def _opening_strength(reader: Reader, year: int) -> list[Spans]:
    """A reader would otherwise take it to be of the closing fund, which the note leads to."""
    figure = reader.statements.figure(year, "fund_strength")
    if not figure or figure.is_posted or figure.formula.key != "formula.opening_fund_strength":
        return []
    name, formula = reader.language("explanation.formula"), reader.language.message(figure.formula)
    return [reader.say("future.means", name=name, label=formula)]


def _liability(reader: Reader, year: int) -> list[Block]:
    return [
        *_section_note(reader, year, chart.LIABILITY),
        *cohort_blocks(reader, year),
    ]


def _sources(reader: Reader, year: int) -> list[Block]:
    if reader.statements.system.is_balanced:  # It has no assumptions to gain or lose against.
        return []
    table = tables.sources_table(reader, [year, year - 1])
    return [Paragraph(reader.say("note.sources")), *table] if table else []


def _rate_of_return(reader: Reader, year: int) -> list[Block]:
    rate, available, applied = (
        reader.number(year, line)
        for line in ("rate_of_return", "available_indexation", "applied_indexation")
    )
    sentences = [reader.say("note.rate_of_return")]
    if rate and available and applied:
        rates = {"rate": rate, "available": available, "applied": applied}
        sentences.append(reader.say("note.rates", year=year, **rates))
        table = tables.statement_table(reader, [year, year - 1], "reconciliation")
        return [*reader.paragraph(sentences), *table]
    if reader.not_itemised(year):
        return [*reader.paragraph([*sentences, reader.say("note.no-rate", year=year)])]
    return []


def _balancing(reader: Reader, year: int) -> list[Block]:
    if not (reader.statements.system.is_balanced and reader.statements.is_valued(year)):
        return []
    last = year_applied(reader, year)
    years = range(year - 1, last + 1)
    return [
        Paragraph(reader.say("note.balancing")),
        *tables.balancing_table(reader, years, year),
        *charts.indices(reader, range(reader.statements.years.start, last + 1)),
        *tables.omission_notes(reader, years),
    ]


def _bases(reader: Reader) -> list[Block]:
    language, blocks = reader.language, list[Block]([Paragraph(reader.say("note.bases"))])
    for basis in BASES:  # Firmest first.
        name, mark, meaning = (language(f"{text}.{basis}") for text in ("basis", "mark", "meaning"))
        said = reader.say("note.basis", name=name.capitalize(), mark=mark, meaning=meaning)
        blocks.append(Paragraph(said, "small"))
    return [*blocks, *tables.rounding_notes(reader)]
