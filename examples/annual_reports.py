"""Write a system's annual report for each of its years.

python examples/annual_reports.py sweden-2018 reports
"""

import sys
from pathlib import Path

import paygo_reports

book, folder = sys.argv[1:]
if problems := paygo_reports.check(book):
    sys.exit("\n".join(map(str, problems)))

figures = paygo_reports.statements(book)
# The book's first year has only a balance sheet, and so no report of its own.
for year in figures.year[figures.line == "fund_change"]:
    print(paygo_reports.report(book, Path(folder, f"{year}.html"), year=year))
