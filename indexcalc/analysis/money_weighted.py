"""The one rate at which a portfolio's cash flows grow to its last value."""

from collections.abc import Callable
from itertools import pairwise
from math import expm1, fsum, inf
from typing import NamedTuple

import numpy as np

from indexcalc.analysis.spacing import DAYS_A_YEAR
from indexcalc.model.arrays import Floats, Ints, sums_by
from indexcalc.model.result import CashFlows

# Logarithms of growth. They reach far, because a loss in a long span's last days is compounded over all of it.
_STEPS = np.sinh(np.linspace(0, 16, 801)).tolist()
_LARGEST_LOG = 700
_ROUNDING = 1e-12


class MoneyWeighted(NamedTuple):
    total: float
    annual: float | None
    days: int


def money_weighted(flows: CashFlows) -> MoneyWeighted | None:
    rows = np.flatnonzero(flows.paid_in)
    if not len(rows) or not flows.timeline.has_calendar(rows[0]):
        return None
    return money_weighted_over(flows.timeline.days, flows.paid_in, flows.value)


def money_weighted_over(days: Ints, paid_in: Floats, value: float) -> MoneyWeighted | None:
    """`value` is that of the last day. Of several solutions, the one nearest to no growth. None if there is none."""
    if not paid_in.any():
        return None
    flow_days, amounts = days[paid_in != 0], paid_in[paid_in != 0]
    # An emptied portfolio's span ends with its last flow.
    end = int(days.max() if value else flow_days.max())
    if flow_days.min() == end:
        return _within_a_day(amounts, value)
    net_days, net = _net_by_day(np.append(flow_days, end), np.append(amounts, -value))
    if len(net) == 0:
        return MoneyWeighted(0.0, 0.0, end - int(flow_days.min()))
    span = end - int(net_days[0])
    if span == 0:
        return _within_a_day(amounts[flow_days == end], value)
    log_growth = _log_growth(net, (end - net_days) / span)
    if log_growth is None and net[-1] > 0 and (not value or net_days[-1] < end):
        # Nothing is left of the money that was last at work.
        log_growth = -inf
    if log_growth is None or log_growth > _LARGEST_LOG:
        return None
    yearly = log_growth * DAYS_A_YEAR / span
    return MoneyWeighted(expm1(log_growth), expm1(yearly) if yearly < _LARGEST_LOG else None, span)


def _within_a_day(amounts: Floats, value: float) -> MoneyWeighted | None:
    """No time passes, so there is a gain on the money paid in, but no rate."""
    paid_in, gain = fsum(amounts[amounts > 0]), value - fsum(amounts)
    if not paid_in or abs(gain) <= _ROUNDING * paid_in:
        return None
    return MoneyWeighted(gain / paid_in, None, 0)


def _net_by_day(days: Ints, amounts: Floats) -> tuple[Ints, Floats]:
    """In order, and without the days whose flows cancel."""
    each_day, positions = np.unique(days, return_inverse=True)
    net = sums_by(positions, amounts, len(each_day))
    counts = np.abs(net) > _ROUNDING * sums_by(positions, np.abs(amounts), len(each_day))
    return each_day[counts], net[counts]


def _log_growth(amounts: Floats, invested: Floats) -> float | None:
    """The growth at which the amounts add up to 0, when each is invested for its own part of the span."""

    def sign_at(log_growth: float) -> float:
        powers = log_growth * invested
        # Only the sign counts, so the terms can be scaled to stay in range.
        return float(np.sign(amounts @ np.exp(powers - powers.max())))

    at_no_growth = sign_at(0.0)
    if at_no_growth == 0:
        return 0.0
    for near, far in pairwise(_STEPS):
        sides = [side for side in (1, -1) if sign_at(side * far) != at_no_growth]
        if sides:
            return min((_crossing(sign_at, side * near, side * far) for side in sides), key=abs)
    return None


def _crossing(sign_at: Callable[[float], float], near: float, far: float) -> float:
    near_sign = sign_at(near)
    for _ in range(60):
        middle = (near + far) / 2
        near, far = (middle, far) if sign_at(middle) == near_sign else (near, middle)
    return far
