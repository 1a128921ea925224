"""An index in another currency, with or without a monthly hedge. Rates are in that currency, for one unit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.derived.course import CURRENCY, HEDGE, UNDERLYING, Course, compounded, stopped_at_zero
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.periods import Period, first_days_of, months_of
from indexcalc.model.rulebook.calendars import Calendar, open_days


class Month(NamedTuple):
    """The rows of one month's hedge."""

    # The close at which it is sold, the one before, whose values size it, and the last that it runs to.
    sold: int
    sized: int
    last: int


class Forward(NamedTuple):
    """A currency that is sold forward."""

    spot: Floats
    forward: Floats
    # For each month: its part of the underlying when the hedge is sized.
    weights: Floats


def converted(base_value: float, growth: Floats, spot: Floats) -> Course:
    return compounded(base_value, _unhedged_returns(growth, spot))


def months_in(days: Ints) -> list[Month]:
    """The first is sold at the base, and sized there."""
    ends = np.flatnonzero(np.diff(months_of(days[1:]))) + 1
    starts, lasts = [0, *ends.tolist()], [*ends.tolist(), len(days) - 1]
    return [Month(start, max(start - 1, 0), last) for start, last in zip(starts, lasts)]


def parts_left(days: Ints, calendar: Calendar | None) -> Floats:
    """(D − d) ÷ D, where d is the day of the month and D that of its last trading day."""
    months = months_of(days)
    periods = (Period("month", month) for month in dict.fromkeys(months.tolist()))
    last_days = {
        own.ordinal: max(open_days(own.first_day, own.last_day, calendar), default=own.last_day) for own in periods
    }
    last = np.array([last_days[month] for month in months.tolist()])
    return np.maximum(last - days, 0) / (last - first_days_of(months) + 1)


def hedged(
    base_value: float, growth: Floats, spot: Floats, days: Ints, left: Floats, forwards: Sequence[Forward]
) -> Course:
    """`left` is each day's part of its month that is still to run."""
    returns = _unhedged_returns(growth, spot)
    unhedged_growth = growth * spot[1:] / spot[:-1]
    levels, exposed = np.full(len(days), base_value), np.zeros(len(growth))
    marks = [own.spot + (own.forward - own.spot) * left for own in forwards]
    # A base inside a month sells only to that month's end.
    starts_inside = len(days) > 1 and len(set(months_of(days[:2]).tolist())) == 1
    for number, (sold, sized, last) in enumerate(months_in(days)):
        rows = slice(sold + 1, last + 1)
        unhedged = levels[sold] * np.cumprod(np.append(1.0, unhedged_growth[sold:last]))
        exposed[sold:last], levels[rows] = unhedged[:-1], unhedged[1:]
        for own, mark in zip(forwards, marks):
            price = mark[0] if sold == 0 and starts_inside else own.forward[sold]
            if own.weights[number]:
                levels[rows] += levels[sized] * own.weights[number] * (price - mark[rows]) / own.spot[sized]
    points = {part: exposed * own for part, own in returns.items()}
    return stopped_at_zero(levels, {**points, HEDGE: np.diff(levels) - sum(points.values())})


def _unhedged_returns(growth: Floats, spot: Floats) -> dict[str, Floats]:
    return {UNDERLYING: growth - 1, CURRENCY: growth * (spot[1:] / spot[:-1] - 1)}
