"""Statements and reports from paygo's books. Tables come as pandas frames."""

from paygo_reports.api import explain, statements

__all__ = ["explain", "statements"]
