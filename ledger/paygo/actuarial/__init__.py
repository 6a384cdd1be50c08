"""Life tables, annuities, the turnover duration and rates of return.

Arrays run over whole ages from 0 along their last axis; any axes before it are paths. A life
table is held as `survival`: the chance that someone of exactly that age lives one more year.
"""
