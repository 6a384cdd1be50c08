"""Cash flows that no system computes, such as a subsidy or a line of one's own.

A projection keeps each in the proportion that it had, in the book's last year, to what it follows.
Where that year does not have it, its line may declare the share.
"""

from typing import NamedTuple

import numpy as np

from paygo.accounting.facts import YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import Line
from paygo.accounting.own_lines import COHORTS
from paygo.arithmetic import rounded
from paygo.studies.alignment import Alignment


class Carried(NamedTuple):
    line: Line
    share: float  # Of what it follows. Prices are 1 in the book's last year.


def carried_from(journal: Journal, last: YearInputs, payroll: float | None) -> list[Carried]:
    """The flows to carry on, with their shares. One that follows another is listed after it."""
    amounts = {m.key: float(journal.lines.get(m.key, 0) * m.sign) for m in journal.movements}
    measures = {**amounts, "payroll": payroll, "prices": 1.0}
    in_order = sorted(journal.movements, key=lambda line: line.key == "state_subsidy")
    carried = []
    for line in in_order:
        amount, measure = amounts[line.key], measures.get(line.follows)
        if amount and measure and not last.is_supplied(line.fact):
            carried.append(Carried(line, amount / measure))
        elif line.share and line.follows != COHORTS and line.fact not in last:
            carried.append(Carried(line, line.share))
    return carried


class CarriedFlows:
    """Carries the flows through the years of some paths."""

    def __init__(self, carried: list[Carried], journal: Journal) -> None:
        self.flows, self._unit, self._prices = carried, journal.unit, np.ones(1)

    def project(self, facts: YearInputs, alignment: Alignment | None = None) -> None:
        """Add each flow that the system has not given, aligned if the scenario asks for that."""
        if any(line.follows == "prices" for line, _ in self.flows):
            self._prices = self._prices * (1 + facts.assumed["inflation"])
        for line, share in self.flows:
            followed = facts.get(line.follows.replace("_", "-"))
            if _is_given(facts, line.fact) or not (followed or line.follows == "prices"):
                continue
            amount = share * (followed.value if followed else self._prices)
            if alignment:
                amount = amount * alignment.factor(line.key, facts.year, amount)
            facts.project(line.fact, rounded(amount, self._unit))


def _is_given(facts: YearInputs, name: str) -> bool:
    """A system may supply a zero for a flow that it knows nothing of."""
    return name in facts and (not facts.is_supplied(name) or bool(np.any(facts[name].value)))
