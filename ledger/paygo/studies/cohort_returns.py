"""What each birth cohort earns on its money over a projection."""

import numpy as np

from paygo.actuarial.returns import internal_rates
from paygo.arithmetic import Floats


class CohortCash:
    """Follows the cohorts of the first path. Amounts are by the age reached in the year."""

    def __init__(self, last_year: int, opening_balances: Floats) -> None:
        self._last_year = last_year
        self._opening = self._closing = np.atleast_2d(opening_balances)[0]
        self._received: list[Floats] = []
        self.retiring: dict[int, int] = {}  # By year, the birth year of those who retire in it.

    def add(self, received: Floats, balances: Floats, retirement_age: int | None = None) -> None:
        """One more year: what each age drew less what it paid in, and its closing balance."""
        self._received.append(np.atleast_2d(received)[0].copy())
        self._closing = np.atleast_2d(balances)[0]
        if retirement_age is not None:
            year = self._last_year + len(self._received)
            self.retiring[year] = year - retirement_age

    def returns(self, inflation: Floats) -> dict[int, float]:
        """The real internal rate of return, by birth year.

        A cohort puts in its opening balance and its contributions, and takes out its pensions and
        its closing balance. So only a cohort that lives wholly within the projection has its
        lifetime return here. Flows fall at mid-year.
        """
        ages, count = len(self._opening), len(self._received)
        flows = np.zeros((ages + count, count + 2))  # By age at the end, and time.
        flows[count:, 0] = -self._opening
        for offset, received in enumerate(self._received, 1):
            flows[count - offset :][:ages, offset] = received
        flows[:ages, -1] = self._closing
        times = np.array([0, *(np.arange(count) + 0.5), count])
        log_prices = np.concatenate([[0], np.cumsum(np.log1p(inflation[:count]))])
        real = flows / np.exp(np.interp(times, np.arange(count + 1), log_prices))
        until = self._last_year + count
        # Until it retires, a cohort's return says more of the cut-off than of the cohort.
        youngest = self.retiring.get(until, until)
        rates = enumerate(internal_rates(real, times))
        return {until - a: float(r) for a, r in rates if until - a <= youngest and not np.isnan(r)}
