"""Warnings for a projection that is right as asked for, but is easily taken for another."""

from collections.abc import Iterator, Sequence

from paygo.accounting.lines import LIABILITY
from paygo.errors import Problem
from paygo.rules import RuleSet, Value
from paygo.studies.scenario import Scenario
from paygo.studies.summary import YearlyLines


def replaced_law(scenario: Scenario, law: RuleSet, until: int) -> Iterator[Problem]:
    """A scenario's last value holds for ever, so a rise from 2030 can be a fall by 2060."""
    for name, changes in scenario.rule_changes.items():
        last = max(changes)
        course = {year: _value(law, name, year) for year in range(last, until + 1)}
        if steps := [year for year in course if year > last and course[year] != course[year - 1]]:
            cause = (
                f'In the scenario {scenario.name}, "{name}" stays at {changes[last]} from {last}. '
                f"The book's rules move it later, to {course[steps[-1]]} in {steps[-1]}."
            )
            yield Problem(cause, "To keep later steps, give their years in the scenario too.")


def _value(law: RuleSet, name: str, year: int) -> Value | None:
    setting = law.parameters[name].at(year)
    return setting.value if setting else None


def owed_beyond(runs: Sequence[YearlyLines], until: int) -> Iterator[Problem]:
    """The measures count the whole of a fund, although a funded plan holds it for later years."""
    if any("unfunded_liability" in lines and lines[LIABILITY.key][0, -1] > 0 for lines in runs):
        cause = (
            f"The measures leave out what the plan still owes after {until}, "
            "so a surplus in them is not money to spare."
        )
        yield Problem(cause, "Its balance ratio, shown without --summary, counts all that it owes.")
