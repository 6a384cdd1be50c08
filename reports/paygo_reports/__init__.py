"""Statements and reports from paygo's books. Tables come as pandas frames."""

from paygo_reports.api.books import check, explain, statements
from paygo_reports.api.calculators import divisors, funding, pension
from paygo_reports.api.projections import (
    cohort_returns,
    project,
    report,
    simulate,
    solve,
    summary,
    sweep,
)

__all__ = [
    "check",
    "cohort_returns",
    "divisors",
    "explain",
    "funding",
    "pension",
    "project",
    "report",
    "simulate",
    "solve",
    "statements",
    "summary",
    "sweep",
]
