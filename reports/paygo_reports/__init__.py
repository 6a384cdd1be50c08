"""Statements and reports from paygo's books. Tables come as pandas frames."""

from paygo_reports.api import cohort_returns, explain, project, simulate, solve, statements

__all__ = ["cohort_returns", "explain", "project", "simulate", "solve", "statements"]
