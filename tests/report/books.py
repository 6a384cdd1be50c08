"""Small books with figures that can be checked in the head, and the shipped ones, loaded once."""

import gc
from functools import cache

from paygo_reports.annual_report.content.report import annual_report
from paygo_reports.figures.statements import Statements
from paygo_reports.loading.book import load_book
from support import facts, write_book

EXTENSION = '2020-01-01 custom "fava-extension" "paygo_reports.fava_pages"\n'
OPENING = facts(
    2020,
    closing_fund=400,
    contribution_base=100,
    turnover_duration=30,
    closing_liability=3300,
    income_index=100,
)
# The fund gains 25, the contribution asset 300 and the liability 215.
YEAR = facts(
    2021,
    contributions=110,
    pensions=95,
    fund_return=10,
    turnover_duration=30,
    indexation=200,
    income_index=103,
)
COHORTS = """
2020-01-01 open Liabilities:Pension:Active:1975
2020-01-01 open Liabilities:Pension:Active:1978
2020-01-01 open Liabilities:Pension:Retired:1940
2021-12-31 * "Spread over the cohorts"
  Liabilities:Pension                3000 MSEK
  Liabilities:Pension:Active:1975   -1200 MSEK
  Liabilities:Pension:Active:1978    -700 MSEK
  Liabilities:Pension:Retired:1940  -1100 MSEK
"""
TITLE = "<script>window.ran=1</script> #panic(1) $x$ & {{7*7}}"
NARRATION = "=cmd|' /C calc'!A0 <img src=x onerror=window.ran=1>"
SOURCE = "<r>{=1+1} *bold* #read(1) </style> @ref</r>"
MARKUP = f"""
option "title" "{TITLE}"
2020-01-01 open Income:Fund:StateGrant
2021-12-31 * "{NARRATION}"
  source: "{SOURCE}"
  Assets:Fund              7 MSEK
  Income:Fund:StateGrant  -7 MSEK
"""


@cache
def shipped_book(name):
    book = load_book(name)
    gc.freeze()  # Else every later collection of garbage would walk through its entries.
    return book


@cache
def shipped_report(name, year=None, language="en"):
    return annual_report(Statements.of(shipped_book(name)), year, language)


def small_book(folder, *more):
    return write_book(folder, EXTENSION, OPENING, YEAR, *more)


FISCAL_RULES = """
extends = "notional"
year_end = "03-31"
year_named_by = "start"

[lines.levy]
account = "Income:Fund:Levy"
label = { en = "Levy on {tobacco} <b>", sv = "Tobaksavgift", ja = "たばこ賦課金" }

[lines.transfers]
account = "Expenses:Fund:Transfers"
label = "Transfers to the railways"
"""


def fiscal_book(folder, valuations):
    """April to March. The fund holds 500 at the end of fiscal 2014, and gains 30 in each year.

    `valuations` has the contribution asset and the liability of each year that is valued.
    """
    (folder / "rules.toml").write_text(FISCAL_RULES, "utf-8")
    cash = {"contributions": 100, "state_subsidy": 40, "levy": 7, "pensions": 120, "transfers": 2}
    text = ""
    for year in range(2014, 2025):
        stated = {"closing_fund": 500} if year == 2014 else cash | {"fund_return": 5}
        if year in valuations:
            asset, liability = valuations[year]
            stated |= {"closing_contribution_asset": asset, "closing_liability": liability}
        elif year > min(valuations):
            text += f'{year + 1}-03-31 custom "paygo" "not-valued"\n'
        for name, amount in stated.items():
            text += f'{year + 1}-03-31 custom "paygo" "{name.replace("_", "-")}" {amount} BJPY\n'
    book = folder / "book.beancount"
    book.write_text(f'plugin "paygo_plugins" "rules.toml"\n{EXTENSION}{text}', "utf-8")
    return book
