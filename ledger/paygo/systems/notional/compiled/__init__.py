"""The year of a notional system as one compiled loop, for runs of thousands of paths.

numpy makes many passes a year over arrays of paths by age, and most of their time
goes to moving numbers to and from memory. This loop takes one path at a time through the whole
year, while its numbers are in the processor's cache.

No rule is written here. The loop calls the formulas that books use (`actuarial/formulas.py`), and
only repeats which table feeds which formula. A test holds it against `ArrayCohorts`.

Importing this package imports numba, so nothing but a large run does.
"""
