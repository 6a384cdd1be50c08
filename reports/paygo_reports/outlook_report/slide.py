"""What the first page says of a system that balances itself by a slide, as Japan's does."""

from collections.abc import Iterator, Sequence

from paygo.accounting.own_lines import pension_lines
from paygo.systems.national.revision import LAST_YEARS
from paygo_reports.annual_report.model import Row
from paygo_reports.outlook_report.view import View
from paygo_reports.outlook_report.writer import Writer


def slide_sentences(view: View, writer: Writer) -> Iterator[str]:
    """When the slide is assumed to end, and how near that comes to finite balance."""
    years, last = list(_last_years(view).values()), view.years[-1]
    if not years:
        return
    if len(years) == 1:
        yield writer.say("slide_ends", year=years[0])
    else:
        yield writer.say("slides_end", year=years[0], basic=years[1])
    if view.outlook or view.depletion_year is not None:
        yield writer.say("slide_is_fixed")
    if view.depletion_year is None and (strength := view.line("fund_strength").get(last)):
        yield writer.say("finite_balance", year=last, strength=writer.number(strength, 1).text)


def slide_rows(views: Sequence[View], writer: Writer) -> Iterator[Row]:
    """For each scenario, the slide's last years and the replacement rate that they lead to."""
    if "revision_rate" not in views[0].lines:
        return
    for name in LAST_YEARS:
        years = (_last_years(view).get(name) for view in views)
        yield Row(writer.language.name(name), tuple(writer.year(y) if y else None for y in years))
    last = writer.years[-1]
    rates = (view.line("replacement_rate").get(last) for view in views)
    label = writer.say("row_replacement", year=last)
    yield Row(label, tuple(writer.percent(rate) if rate else None for rate in rates))


def _last_years(view: View) -> dict[str, int]:
    """By parameter, for each tier. It is empty unless every tier has a slide that ends."""
    rules, last = view.scenario.rules, view.years[-1]
    if "revision_rate" not in view.lines or not rules.flag("slide", last):
        return {}
    names = LAST_YEARS[: len(pension_lines(rules))]
    if not all(rules.setting(name, last) for name in names):
        return {}
    return {name: rules.integer(name, last) for name in names}
