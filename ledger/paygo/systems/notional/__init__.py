"""A notional system by birth cohort.

In year t the cohort born in t − x goes from exactly x to exactly x + 1 years of age. Arrays have
the shape (paths, ages); one that is the same on every path has a single row.
"""
