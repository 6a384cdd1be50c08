"""The rules that work on a system's totals. None of them imports numpy."""
