"""The order of the outlook report: the answer first, and the far year's statements last."""

from collections.abc import Iterable, Sequence

from paygo.studies.chances import Outlook
from paygo_reports.annual_report.content import tables
from paygo_reports.annual_report.content.explanations import explanations
from paygo_reports.annual_report.content.reader import Reader
from paygo_reports.annual_report.content.report import title_of
from paygo_reports.annual_report.model import Report, Section, sections_of
from paygo_reports.loading.book import Book
from paygo_reports.outlook_report.chances import chances
from paygo_reports.outlook_report.course import fund_and_pensions, income_and_cost
from paygo_reports.outlook_report.differences import differences, who_pays
from paygo_reports.outlook_report.first_page import first_page
from paygo_reports.outlook_report.sensitivity import sensitivity
from paygo_reports.outlook_report.settings import assumptions
from paygo_reports.outlook_report.two_views import two_views
from paygo_reports.outlook_report.view import View
from paygo_reports.outlook_report.writer import Writer
from paygo_reports.projecting.books import Projection, project_path
from paygo_reports.projecting.request import Request, prepare
from paygo_reports.projecting.summary import MeasureWording
from paygo_reports.projecting.sweep import Sweep
from paygo_reports.projecting.tables import outlook_title


def outlook_report(
    request: Request,
    projections: Sequence[Projection],
    lang: str = "en",
    outlooks: Sequence[Outlook] = (),
    sweep: Sweep | None = None,
    extra_sections: Iterable[Section] = (),
) -> Report:
    """There is a projection for each of the request's scenarios, and an outlook for each or none.

    Extra sections come before the assumptions.
    """
    by_name = {outlook.name: outlook for outlook in outlooks}
    pairs = zip(request.scenarios, projections, strict=True)
    names = _scenario_names(request, lang)
    first, *others = views = [View(names[s.name], s, p, by_name.get(s.name)) for s, p in pairs]
    reader = Reader(first.projection.statements, lang, [request.until])
    language, model = reader.language, request.model
    wording = MeasureWording(language, request.years, reader.units.overview)
    writer = Writer(wording, model.currency, model.unit, first.has_prices)

    body = {
        writer.say("title_verdict"): first_page(views, writer),
        writer.say("income_and_cost"): income_and_cost(first, writer),
        writer.say("title_fund"): fund_and_pensions(views, writer),
        writer.say("title_views"): two_views(first, model, writer),
        writer.say("title_differences"): differences(first, others, writer),
        writer.say("title_who_pays"): who_pays(first, others, writer),
        **{outlook_title(o, language, names[o.name]): chances(o, writer) for o in outlooks},
        writer.say("title_sweep"): sensitivity(sweep, first.scenario, writer) if sweep else [],
    }
    last_years = [request.until, request.until - 1]
    introduction = writer.say("appendix_note", name=first.name)
    appendix = [
        *writer.paragraph([introduction, *reader.units.rounding_notes(language)]),
        *tables.statement_table(reader, last_years, "income_statement"),
        *tables.statement_table(reader, last_years, "balance_sheet", "key_figures"),
    ]
    ending = {
        language("projection.assumptions"): assumptions(views, writer),
        writer.say("title_appendix", year=request.until): appendix,
    }
    sections = (*sections_of(body), *extra_sections, *sections_of(ending))
    numbers = (number for section in sections for number in section.numbers())
    # Each balance leads to the year before it, so going on would explain every projected year.
    explained = explanations(reader, numbers, since=min(last_years))
    title = title_of(model.book.options["title"], language)
    subtitle = writer.say("title", years=language.year(request.years.start, request.until))
    return Report(title, subtitle, request.until, language, sections, explained, is_outlook=True)


def _scenario_names(request: Request, lang: str) -> dict[str, str]:
    """As the book translates them, unless two could then not be told apart."""
    language = request.language(lang)
    names = {scenario.name: language.own(scenario.name) for scenario in request.scenarios}
    return names if len(set(names.values())) == len(names) else {name: name for name in names}


def base_outlooks(book: Book, *languages: str) -> list[Report]:
    """The outlook of the scenario `base` in each language, as far as the book's own horizon."""
    request = model, (scenario,), until = prepare(book, ["base"], None, {})
    projection = project_path(model, scenario, until)
    return [outlook_report(request, [projection], lang) for lang in languages]
