"""The kinds of pension system, a sub-package each."""
