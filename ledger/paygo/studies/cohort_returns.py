"""What each birth cohort earns on its money over a projection."""

from collections.abc import Sequence

import numpy as np

from paygo.actuarial.returns import internal_rates
from paygo.arithmetic import Floats
from paygo.systems.notional.projection import ProjectedYear
from paygo.systems.notional.step import Cohorts


def cohort_returns(
    last_year: int, opening: Cohorts, years: Sequence[ProjectedYear], inflation: Floats
) -> dict[int, float]:
    """The real internal rate of return on one path, by birth year.

    A cohort puts in its opening balance and its contributions, and takes out its pensions and
    its closing balance. So only a cohort that lives wholly within the projection has its lifetime
    return here. Flows fall at mid-year.
    """
    ages, count = opening.active.shape[-1], len(years)
    flows = np.zeros((ages + count, count + 2))  # By age at the end, and time.
    flows[count:, 0] = -(opening.active + opening.retired)[0]
    for offset, year in enumerate(years, 1):
        flows[count - offset :][:ages, offset] = year.net_payments[0]
    flows[:ages, -1] = (years[-1].cohorts.active + years[-1].cohorts.retired)[0]
    times = np.array([0, *(np.arange(count) + 0.5), count])
    log_prices = np.concatenate([[0], np.cumsum(np.log1p(inflation[:count]))])
    real = flows / np.exp(np.interp(times, np.arange(count + 1), log_prices))
    rates = internal_rates(real, times)
    return {last_year + count - age: float(r) for age, r in enumerate(rates) if not np.isnan(r)}
