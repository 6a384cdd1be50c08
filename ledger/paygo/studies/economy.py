"""What a year's prices, wages and markets do, whatever kind of scheme they meet."""

from collections.abc import Mapping

import numpy as np

from paygo.arithmetic import Floats


def nominal(real_rate: Floats, assumed: Mapping[str, Floats]) -> Floats:
    return (1 + real_rate) * (1 + assumed["inflation"]) - 1


def interest_rate(assumed: Mapping[str, Floats]) -> Floats:
    """What a fund earns. Present values are discounted at it."""
    stated = assumed["fund_return"]
    if "real_return" not in assumed:
        return stated
    return np.where(np.isnan(stated), nominal(assumed["real_return"], assumed), stated)


def return_rate(fund: Floats, assumed: Mapping[str, Floats]) -> Floats:
    """What the fund earns, or pays if it is a debt."""
    return np.where(fund < 0, nominal(assumed["real_debt_rate"], assumed), interest_rate(assumed))


def fund_return(opening_fund: Floats, net_flow: Floats, assumed: Mapping[str, Floats]) -> Floats:
    """Flows are spread over the year, so they earn for half of it."""
    rate = return_rate(opening_fund + net_flow / 2, assumed)
    earned: Floats = opening_fund * rate + net_flow * (np.sqrt(1 + rate) - 1)
    return earned
