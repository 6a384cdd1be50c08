"""A national defined-benefit system, kept as accrued pensions and pensions in payment by cohort.

Arrays run over (path, age), where age is that at the year's end. What is the same on all paths
has one row, or no axis for paths at all.
"""
