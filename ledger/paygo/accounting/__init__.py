"""Keeping books: lines, facts, the close of a year, and the driver. None of it needs numpy."""
