"""Opening cohorts from totals, on a system small enough to work on paper."""

import numpy as np
import pytest

from paygo.actuarial.life_tables import Observation
from paygo.inputs.rule_files import load_rules
from paygo.studies.calibration import PublishedTotals, calibrate
from paygo.systems.notional.mortality import MortalityRecord


def test_accounts_hold_each_years_rate_and_older_pensions_have_lost_the_norm():
    """All work at 0 and 1 and draw at 2 to 4. The rate was twice as high before 2001."""
    law = {"top_age": 4, "retirement_age": 2, "norm": 0.02, "payments_per_year": 1}
    law["contribution_rate"] = {"value": 0.32, "2001": 0.16}
    record = MortalityRecord(load_rules("notional").amended("test", law, ""))
    record.observed[2001] = Observation(np.zeros((1, 5)), np.ones((1, 1)))
    active = [100 * 0.9, 100 * 0.9 + 200 * 0.9 * 1.1, 0, 0, 0]
    retired = [0, 0, 102 / 1.02 + 102 / 1.02**2, 100 / 1.02, 0]
    totals = PublishedTotals(200, 102 + 100, sum(active + retired), brake=0.9, indexed_ahead=1.1)
    people, profile = np.array([1.0, 1, 1, 1, 0]), np.array([1.0, 1, 0, 0, 0])
    result = calibrate(2001, totals, {2001: people}, profile, record)
    assert result.scaling == pytest.approx(1)
    assert result.cohorts.active[0] == pytest.approx(active)
    assert result.cohorts.retired[0] == pytest.approx(retired)
