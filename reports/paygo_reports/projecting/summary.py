"""The measures of sustainability as tables: rows for CSV, JSON and frames, and text."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from paygo.studies.chances import QUANTILES, MeasureStatistic, Outlook
from paygo.studies.summary import MEASURES, Summary
from paygo_reports.figures.money_units import MoneyUnit
from paygo_reports.projecting.books import project_path
from paygo_reports.projecting.request import Request
from paygo_reports.projecting.tables import Table, by_scenario, outlook_title
from paygo_reports.translations import Language
from paygo_reports.writing.tables import aligned, printable

# The measures that are shown in percent, each with its decimals.
PERCENT_DECIMALS = {
    "income_rate": 2,
    "cost_rate": 2,
    "actuarial_balance": 2,
    "payable_at_depletion": 1,
    "payable_at_end": 1,
    "rate_rise_needed": 2,
    "benefit_cut_needed": 1,
}


def is_not_needed(measure: str, amount: Decimal) -> bool:
    """A system with money to spare needs no rise or cut, and a negative one would mislead."""
    return measure in ("rate_rise_needed", "benefit_cut_needed") and amount < 0


class MeasureWording(NamedTuple):
    language: Language
    years: range
    unit: MoneyUnit

    @property
    def title(self) -> str:
        return self.language(
            "measure.title", years=self.language.year(self.years[0], self.years[-1])
        )

    def label(self, measure: str) -> str:
        last = self.language.year(self.years[-1])
        return self.language(f"measure.{measure}", unit=self.unit.name, year=last)

    def short_label(self, measure: str) -> str:
        return self.language(f"measure.short_{measure}")

    def amount(self, measure: str, amount: Decimal | None) -> str:
        if amount is None:
            return self.language("measure.lasts") if measure == "depletion_year" else ""
        if is_not_needed(measure, amount):
            return self.language("measure.not_needed")
        if measure in PERCENT_DECIMALS:
            return self.language.percent(amount, PERCENT_DECIMALS[measure])
        return str(amount) if measure == "depletion_year" else self.unit.text(amount, self.language)


def shown_measures(summaries: Iterable[Summary]) -> list[str]:
    """The measures that any summary has, and always the depletion year, even if there is none."""
    present = {"depletion_year"}.union(*summaries)
    return [measure for measure in MEASURES if measure in present]


def summarise(request: Request, seed: int = 0, path: int | None = None) -> dict[str, Summary]:
    """By scenario, as each one's projected ledger gives it."""
    model, scenarios, until = request
    return {s.name: project_path(model, s, until, seed, path).summary() for s in scenarios}


def summary_rows(summaries: Mapping[str, Summary]) -> Table:
    rows = [(name, *row) for name, summary in summaries.items() for row in summary.items()]
    return by_scenario(("measure", "amount"), rows, len(summaries))


def spread_rows(outlooks: Sequence[Outlook]) -> Table:
    """The measures' quantiles over random paths."""
    rows = [(each.name, *row) for each in outlooks for row in each.measures.values()]
    return by_scenario(MeasureStatistic._fields, rows, len(outlooks))


def summary_text(summaries: Mapping[str, Summary], wording: MeasureWording) -> str:
    rows = [[wording.title, *map(printable, summaries)]]
    for measure in shown_measures(summaries.values()):
        amounts = (wording.amount(measure, each.get(measure)) for each in summaries.values())
        rows.append([f"  {wording.label(measure)}", *amounts])
    return "\n".join([*aligned(rows), ""])


def spread_of(outlook: Outlook) -> list[Summary]:
    """For each quantile, that quantile of every measure."""
    return [
        {row.measure: row.amount for row in outlook.measures.values() if row.statistic == name}
        for name in QUANTILES
    ]


def quantile_names(language: Language) -> list[str]:
    return [language.percent(Decimal(str(level)), 0) for level in QUANTILES.values()]


def spread_text(outlook: Outlook, wording: MeasureWording) -> str:
    language, chance = wording.language, outlook.measures["depletion_year", "chance"]
    table = summary_text(
        dict(zip(quantile_names(language), spread_of(outlook), strict=True)), wording
    )
    runs_out = language(
        "measure.chance",
        year=language.year(wording.years[-1]),
        chance=language.percent(chance.amount, 1),
        error=language.percent(chance.standard_error, 1),
    )
    lines = outlook_title(outlook, language), "", table, runs_out, language("projection.errors")
    return "\n".join([*lines, ""])
