"""Returns and risk of a level series, as fractions. What cannot be known is None."""

from typing import NamedTuple

import numpy as np

from indexcalc.analysis.spacing import DAYS_A_YEAR, frequencies, usual_frequency
from indexcalc.model.arrays import Floats, last_until, ratio_or
from indexcalc.model.periods import Timeline, months_later, months_of, period_holding

_MONTHS_BACK = {"1m": 1, "3m": 3, "6m": 6, "1y": 12, "3y": 36, "5y": 60, "10y": 120}
PERIODS = ("1d", "1m", "mtd", "3m", "6m", "ytd", "1y", "3y", "5y", "10y", "since_base")


class Drawdown(NamedTuple):
    depth: float
    peak: str | None = None
    trough: str | None = None
    recovery: str | None = None


def growth(levels: Floats, first: int | None, last: int = -1) -> float | None:
    return None if first is None or not levels[first] > 0 else float(levels[last] / levels[first] - 1)


def period_start(timeline: Timeline, period: str) -> int | None:
    """The row that a standard period is measured from, or None if the series is too short or too coarse."""
    if period == "since_base":
        return 0
    if timeline.size < 2 or not timeline.has_calendar(-1):
        return None
    if period == "1d":
        steps = np.diff(timeline.ordinals[-4:])
        # After a holiday the last step is long, but the ones before it are not.
        daily = timeline.frequency == "day" and steps[-1] <= 14 and steps.min() <= 5
        return timeline.size - 2 if daily else None
    last = timeline.period(-1).last_day
    if period in ("mtd", "ytd"):
        day = period_holding(last, "year" if period == "ytd" else "month").first_day - 1
    else:
        day = months_later(last, -_MONTHS_BACK[period])
        month = period_holding(day, "month")
        # Monthly levels dated on business days stand for their months.
        monthly = timeline.size > 3 and timeline.take(slice(-13, None)).calendar().frequency != "day"
        if monthly and timeline.frequency == "day":
            rows = np.flatnonzero(timeline.dated & (months_of(timeline.days) == month.ordinal))
            return int(rows[-1]) if len(rows) else None
        if monthly or last == period_holding(last, "month").last_day:
            day = month.last_day
    days = timeline.days
    row = last_until(days, day)
    if row < 0 or not timeline.has_calendar(row):
        return None
    # A start that is far from the wanted day would measure another period under this one's name.
    slack = {"mtd": 27, "ytd": 91}.get(period, min(91, (days[-1] - day) // 2)) if timeline.frequency == "day" else 0
    return row if day - days[row] <= slack else None


def standard_returns(timeline: Timeline, levels: Floats) -> dict[str, float | None]:
    return {period: growth(levels, period_start(timeline, period)) for period in PERIODS}


def years_between(timeline: Timeline) -> float | None:
    if not (timeline.has_calendar(0) and timeline.has_calendar(-1)) or timeline.size < 2:
        return None
    return (timeline.period(-1).first_day - timeline.period(0).first_day) / DAYS_A_YEAR


def spans_a_year(timeline: Timeline) -> bool:
    """A shorter return, annualised, would mislead a reader. A year of trading days may end a weekend early."""
    return (years_between(timeline) or 0.0) * DAYS_A_YEAR >= 362


def compound_rate(timeline: Timeline, levels: Floats) -> float | None:
    years, total = years_between(timeline), growth(levels, 0)
    if years is None or total is None:
        return None
    try:
        return float((1 + total) ** (1 / years) - 1)
    except OverflowError:
        return None


def periods_a_year(timeline: Timeline) -> float | None:
    return None if years_between(timeline) is None else usual_frequency(timeline)


def changes_of(levels: Floats) -> Floats:
    """Each period's simple return. NaN after a level of 0."""
    return ratio_or(levels[1:], levels[:-1], np.nan) - 1


def yearly_deviation(timeline: Timeline, changes: Floats) -> float | None:
    """The sample standard deviation of one change a step, each annualised by its own spacing."""
    is_known = ~np.isnan(changes)
    if years_between(timeline) is None or is_known.sum() < 2:
        return None
    return float((changes * np.sqrt(frequencies(timeline)))[is_known].std(ddof=1))


def volatility(timeline: Timeline, levels: Floats) -> float | None:
    return yearly_deviation(timeline, changes_of(levels))


def drawdowns(levels: Floats) -> Floats:
    return ratio_or(levels, np.maximum.accumulate(levels), 1.0) - 1


def largest_drawdown(timeline: Timeline, levels: Floats) -> Drawdown:
    depths = drawdowns(levels)
    trough = int(depths.argmin())
    if depths[trough] == 0:
        return Drawdown(0.0)
    peak = int(np.flatnonzero(depths[:trough] == 0)[-1])
    back = np.flatnonzero(depths[trough:] == 0)
    recovery = timeline.label(trough + int(back[0])) if len(back) else None
    return Drawdown(float(depths[trough]), timeline.label(peak), timeline.label(trough), recovery)


class Year(NamedTuple):
    year: int
    months: list[float | None]
    total: float | None


def by_month(timeline: Timeline, levels: Floats) -> list[Year]:
    """Each month's and year's return. The first ones run from the first level, and the last to the last."""
    if years_between(timeline) is None:
        return []
    months = months_of(timeline.days).tolist()
    ends = {month: row for row, month in enumerate(months)}
    year_ends = {month // 12: row for row, month in enumerate(months)}

    def change(closes: dict[int, int], key: int) -> float | None:
        start = 0 if key == min(closes) and closes[key] > 0 else closes.get(key - 1)
        return growth(levels, start, closes[key]) if key in closes else None

    years = [Year(y, [change(ends, y * 12 + m) for m in range(12)], change(year_ends, y)) for y in year_ends]
    return [year for year in years if year.total is not None or any(m is not None for m in year.months)]
