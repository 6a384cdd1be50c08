"""A sweep in the report: a row for each combination of values."""

from collections.abc import Iterator, Sequence

from paygo.inputs.scenario_files import keys_of
from paygo.studies.scenario import Scenario
from paygo_reports.annual_report.model import Block, Row, Table
from paygo_reports.outlook_report.settings import setting_name, setting_value
from paygo_reports.outlook_report.writer import Writer
from paygo_reports.projecting.summary import shown_measures
from paygo_reports.projecting.sweep import Sweep, value_cell
from paygo_reports.writing.tables import printable

# All the measures would be too wide for a page, so these have a table of their own.
_OF_THE_GAP = ("income_rate", "cost_rate", "actuarial_balance", "unfunded_obligation")
_JOINT = " / "


def sensitivity(sweep: Sweep, scenario: Scenario, writer: Writer) -> list[Block]:
    """`scenario` is any one of those that were swept. It tells which settings are rates."""
    measures = shown_measures(run.summary for run in sweep.runs)
    groups = (
        [m for m in measures if m in _OF_THE_GAP],
        [m for m in measures if m not in _OF_THE_GAP],
    )
    corner = _JOINT.join(_key_name(key, scenario, writer) for key in sweep.keys)
    blocks = writer.paragraph([writer.say("sweep_note")])
    for group in groups:
        columns = tuple(map(writer.wording.short_label, group))
        blocks.append(Table(corner, columns, tuple(_rows(sweep, group, scenario, writer))))
        labels = zip(columns, map(writer.wording.label, group), strict=True)
        blocks += writer.paragraph(
            (writer.say("means", name=n, label=t) for n, t in labels), "small"
        )
    return blocks


def _rows(
    sweep: Sweep, measures: Sequence[str], scenario: Scenario, writer: Writer
) -> Iterator[Row]:
    names = [_setting(key, scenario) for key in sweep.keys]
    for swept in sweep.scenarios:
        if len(sweep.scenarios) > 1:
            yield Row(printable(writer.language.own(swept)), style="heading")
        for run in (run for run in sweep.runs if run.scenario == swept):
            values = (value_cell(v) if isinstance(v, dict) else v for v in run.values)
            texts = (
                setting_value(scenario, *each, writer) for each in zip(names, values, strict=True)
            )
            cells = tuple(writer.measure(name, run.summary.get(name)) for name in measures)
            yield Row(_JOINT.join(texts), cells)


def _setting(key: str, scenario: Scenario) -> str:
    """The assumption or rule that a key sets. A shock sets an assumption too."""
    first, *rest = keys_of(key.partition("@")[0], scenario)
    return rest[0] if first == "shock" and rest else ".".join([first, *rest])


def _key_name(key: str, scenario: Scenario, writer: Writer) -> str:
    name, year = setting_name(_setting(key, scenario), writer.language), key.partition("@")[2]
    if not year:
        return printable(key) if key.count(".") > 1 else name
    return writer.say(
        "in_year" if key.startswith("shock") else "from_year", name=name, year=int(year)
    )
