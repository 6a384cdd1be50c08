"""A system whose liability is known only in total, as an annual report gives it.

In a notional system a contribution buys a pension right of the same amount, and a pension paid
reduces the liability by its amount. So "new-credits" defaults to the contributions, and
"pensions-released" to the pensions.
"""

from typing import TYPE_CHECKING

from paygo.accounting.book_indexing import BookBalancing
from paygo.accounting.closing_figures import post_closing_figure, refuse_negative, require_facts
from paygo.accounting.derivation import why
from paygo.accounting.driver import BookSystem
from paygo.accounting.facts import Facts, YearInputs
from paygo.accounting.journal import Journal
from paygo.accounting.lines import LIABILITY, LINES
from paygo.errors import InputError, Problem

if TYPE_CHECKING:
    from paygo.studies.projection import Future

CASH_COUNTERPARTS = {"new_credits": "contributions", "pensions_released": "pensions"}


class Totals(BookSystem):
    balancing: BookBalancing

    def __init__(self, journal: Journal, facts: Facts) -> None:
        self.journal, self.balancing = journal, BookBalancing(journal, facts)

    def post_liability(self, facts: YearInputs) -> None:
        if post_closing_figure(self.journal, facts, LIABILITY):
            return
        for key, flow in CASH_COUNTERPARTS.items():
            if flow in facts:
                derivation = why("default", facts[flow], flow=flow, fact=LINES[key].fact)
                facts.supply(LINES[key].fact, facts[flow].value, derivation)
        self.journal.post_movements(facts, LIABILITY)
        require_facts(self.journal, facts, LIABILITY, 'its movements, such as "indexation", or ')
        refuse_negative(self.journal, LIABILITY)

    def finish(self) -> None:
        self.balancing.finish()

    def projects_from(self) -> str | None:
        """The book with cohorts that `paygo calibrate` writes beside this one."""
        return f"cohorts-{self.journal.year}/{self.journal.year}.beancount"

    def future(self) -> "Future":
        year = self.journal.year
        cause = f"A projection starts from cohorts, and the book has none for {year}."
        remedy = (
            f"Model them from a statistics office's population and deaths by age, to {year}: "
            f"paygo calibrate BOOK TABLE -o BOOK/cohorts-{year}"
        )
        raise InputError(Problem(cause, remedy))
