"""Divisors and opening cohorts, from a table of population and deaths."""
