"""The statements' figures as a standard lays them out.

The layout "table-29" is the module `table_29`, with a function `rows(statements, year)` that is
empty for a year which it cannot lay out. Its texts have the keys `table-29.title`,
`table-29.needs`, and `table-29.LINE` for each row.
"""

LAYOUTS = ("table-29", "ias-19")
