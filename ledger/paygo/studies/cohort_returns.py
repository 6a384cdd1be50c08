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
        count, (flows, times) = len(self._received), self._flows()
        real = flows / _grown(inflation[:count], times)
        until = self._last_year + count
        # Until it retires, a cohort's return says more of the cut-off than of the cohort.
        youngest = self.retiring.get(until, until)
        rates = enumerate(internal_rates(real, times))
        return {until - a: float(r) for a, r in rates if until - a <= youngest and not np.isnan(r)}

    def present_values(self, interest: Floats) -> dict[int, float]:
        """What each birth year takes out less what it puts in, at the start of the first year."""
        flows, times = self._flows()
        values, until = (flows / _grown(interest, times)).sum(axis=-1), len(self._received)
        ages = np.flatnonzero(flows.any(axis=-1))[::-1]
        return {self._last_year + until - int(age): float(values[age]) for age in ages}

    def _flows(self) -> tuple[Floats, Floats]:
        """By age at the end and by time, and those times in years from the start."""
        ages, count = len(self._opening), len(self._received)
        flows = np.zeros((ages + count, count + 2))
        flows[count:, 0] = -self._opening
        for offset, received in enumerate(self._received, 1):
            flows[count - offset :][:ages, offset] = received
        flows[:ages, -1] = self._closing
        return flows, np.array([0, *(np.arange(count) + 0.5), count])


def _grown(rates: Floats, times: Floats) -> Floats:
    """What 1 has grown to at each time, at these yearly rates."""
    logs = np.concatenate([[0], np.cumsum(np.log1p(rates))])
    grown: Floats = np.exp(np.interp(times, np.arange(len(logs)), logs))
    return grown
