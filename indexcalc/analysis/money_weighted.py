"""The one rate at which a portfolio's cash flows grow to its last value."""

from typing import NamedTuple

import numpy as np

from indexcalc.analysis.returns import DAYS_A_YEAR
from indexcalc.model.result import CashFlows


class MoneyWeighted(NamedTuple):
    total: float
    annual: float | None
    days: int


def money_weighted(flows: CashFlows) -> MoneyWeighted | None:
    """Solved for the growth over the whole span. Of several solutions, the one nearest to no growth."""
    rows = np.flatnonzero(flows.paid_in)
    if not len(rows) or not flows.timeline.has_calendar(rows[0]):
        return None
    days, amounts = flows.timeline.days[rows], flows.paid_in[rows]
    # An emptied portfolio's span ends with its last flow.
    end = flows.timeline.days[-1] if flows.value else days[-1]
    if not flows.value and (amounts > 0).all():
        return MoneyWeighted(-1.0, -1.0, int(end - days[0]))
    if end == days[0]:
        return None
    invested = (end - days) / (end - days[0])

    def excess(log_growth: float) -> float:
        return float(amounts @ np.exp(log_growth * invested)) - flows.value

    grid = np.sinh(np.linspace(-4, 4, 401))
    signs = np.sign([excess(point) for point in grid])
    crossings = np.flatnonzero(signs[:-1] != signs[1:])
    if not len(crossings):
        return None
    nearest = crossings[np.abs(grid[crossings]).argmin()]
    low, high = grid[nearest], grid[nearest + 1]
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if np.sign(excess(middle)) == signs[nearest] else (low, middle)
    yearly = high * DAYS_A_YEAR / (end - days[0])
    return MoneyWeighted(float(np.expm1(high)), float(np.expm1(yearly)) if yearly < 700 else None, int(end - days[0]))
