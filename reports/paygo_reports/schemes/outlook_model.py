"""The model that runs a published outlook again: on other returns, benefits or subsidy.

Such a book is all future, so its projection starts from the file of its first year.
"""

from collections.abc import Collection, Iterator, Mapping
from math import nan

import numpy as np

from paygo.accounting import key_figures
from paygo.accounting.lines import ALL_LINES, FUND
from paygo.arithmetic import Floats
from paygo.errors import InputError, Problem
from paygo.inputs.scenario_files import scenario_folders
from paygo.inputs.shipped import SYSTEMS
from paygo.studies.assumptions import ECONOMY, Assumption
from paygo.studies.projection import OnePath, Series
from paygo.studies.scenario import Scenario
from paygo.systems.outlook.keeper import OutlookKeeper
from paygo.systems.outlook.published import Reform
from paygo_plugins.bookkeeper import Bookkeeper
from paygo_reports.loading.book import Book, load_book
from paygo_reports.projecting.lines import amount, by_path_and_year
from paygo_reports.schemes.projecting import copied_path
from paygo_reports.writing.book_text import YearText

_ACCRUAL_RATE = Assumption("Of a reform, in the unit of [accrual_rates].", 0, 100, nan, "factor")
_SUBSIDY_SHARE = Assumption(
    "The share of the outlook's subsidy that is received.", 0, 2, 1, "factor"
)


class OutlookModel:
    years_ahead = 0

    def __init__(self, book: Book, keeper: Bookkeeper, outlook: OutlookKeeper) -> None:
        self.last_year, self.currency = keeper.journal.first_year, keeper.journal.currency
        self.book = book if keeper.journal.year == self.last_year else self._opening_book(book)
        self.rules = keeper.rules.only("unit", "top_age")
        self.scenario_folders = scenario_folders(
            book.path.parent, keeper.rules, SYSTEMS / "outlook"
        )
        file = outlook.outlook
        interest = float(file.interest.value)
        self.assumptions: Mapping[str, Assumption] = {
            "fund_return": ECONOMY["fund_return"]._replace(default=interest),
            "subsidy_share": _SUBSIDY_SHARE,
            **({"accrual_rate": _ACCRUAL_RATE} if file.reform else {}),
        }
        self._engine = OutlookEngine(self, keeper, outlook)
        self._end = file.published.all_years[-1]

    def engine(self, scenario: Scenario) -> "OutlookEngine":
        scenario.refuse_patterns("An outlook's cash comes from its table")
        scenario.refuse_random(["accrual_rate"])
        if scenario.years[-1] > self._end:
            cause = f"The outlook ends in {self._end}, and says nothing of later years."
            raise InputError(Problem(cause, f"Add --until {self._end}, or an earlier year."))
        return self._engine

    def _opening_book(self, book: Book) -> Book:
        path = book.path.with_name(f"{self.last_year}.beancount")
        if str(path) not in book.options["include"] or path == book.path:
            cause = f"An outlook is projected from its first year, {self.last_year}."
            remedy = f"Keep that year alone in {path.name}, and include it."
            raise InputError(Problem(cause, remedy, str(book.path)))
        return load_book(str(path))


class OutlookEngine:
    def __init__(self, model: OutlookModel, keeper: Bookkeeper, outlook: OutlookKeeper) -> None:
        year, file = model.last_year, outlook.outlook
        self._first_year, self._currency = year, model.currency
        self._unit = keeper.rules.number("unit", year)
        self._of_opening_fund = keeper.rules.choice("fund_strength", year) == "opening"
        self._path = copied_path(model.book, keeper.facts.of(year).tables["outlook"])
        opening = keeper.journal.closing(FUND, year)
        assert opening is not None
        self._fund = float(opening.value)
        self._published, self._reform = file.published, file.reform
        self._arches = file.published.arches(float(file.interest.value))

    def lines(
        self, series: Series, until: int, wanted: Collection[str] | None
    ) -> dict[str, Floats]:
        return by_path_and_year(
            self._years(series, until), series, until - self._first_year, wanted
        )

    def path(self, series: Series, until: int, meta: Mapping[str, str]) -> OnePath:
        directives = {}
        for year, lines in enumerate(self._years(series, until), self._first_year + 1):
            text = YearText(year, self._currency)
            directives[year] = [
                text.fact("outlook", self._path, meta),
                *(
                    text.fact(line.fact, amount(year, key, lines, self._unit) * line.sign + 0, meta)
                    for key, line in ALL_LINES.items()
                    if key in lines
                ),
            ]
        return OnePath(directives, {}, {})

    def _years(self, series: Series, until: int) -> Iterator[dict[str, Floats]]:
        """A reform's benefits get the arches of the book's own, so only their difference counts."""
        published, fund = self._published, np.array([self._fund])
        contributions, subsidy, own = map(published.straight, published[1:4])
        reform = self._reform and Reform(*map(published.straight, self._reform))
        for offset, year in enumerate(range(self._first_year + 1, until + 1)):
            at, assumed = (
                published.all_years.index(year),
                {n: v[:, offset] for n, v in series.items()},
            )
            paid = own[at : at + 1]
            if reform:
                reformed = reform.legacy[at] + assumed["accrual_rate"] * reform.unit[at]
                paid = np.where(np.isnan(reformed), paid, reformed)
            paid = np.maximum(paid + self._arches[at], 0.0)
            lines = {
                "contributions": contributions[at : at + 1],
                "state_subsidy": subsidy[at] * assumed["subsidy_share"],
                "pensions": -paid,
                "fund_return": fund * assumed["fund_return"],
            }
            change = sum(lines.values(), start=np.zeros(1))
            held, fund = fund if self._of_opening_fund else fund + change, fund + change
            yield lines | {
                "fund_change": change,
                "fund": fund,
                "fund_strength": key_figures.fund_strength(held, paid),
                "net_contribution": key_figures.net_contribution(lines["contributions"], paid),
            }
