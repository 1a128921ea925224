"""How many of a series' steps make a year."""

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.periods import MONTHS_IN, TRADING_DAYS_A_YEAR, Timeline, weekdays_of

DAYS_A_YEAR = 365.25
_KNOWN = np.array([52, 26, 12, 4, 2, 1])
# In days: the longest step that is one trading day as a rule, and the longest that is one after a closure.
_LONG_WEEKEND, _LONGEST_CLOSURE = 4, 14
# Steps within this factor of the usual one have its spacing.
_ALIKE = 1.5


def usual_frequency(timeline: Timeline) -> float:
    """252 for trading days, 365 with weekends, 52, 26, 12, 4, 2 or 1, or else by the mean step."""
    if timeline.frequency in MONTHS_IN:
        return 12 / MONTHS_IN[timeline.frequency]
    steps = np.diff(timeline.days)
    if _usual_step(steps) <= _LONG_WEEKEND:
        return _trading_days(timeline.days)
    return float(_nearest_known(np.array([_usual_step(steps)]), DAYS_A_YEAR / steps.mean())[0])


def frequencies(timeline: Timeline) -> Floats:
    """For each step: the usual frequency, or in a stretch of another spacing, that one's."""
    days, usual = timeline.days, usual_frequency(timeline)
    steps = np.diff(days)
    is_daily = steps <= _LONG_WEEKEND
    own = np.where(is_daily, _trading_days(days), _nearest_known(steps, DAYS_A_YEAR / steps))
    if timeline.frequency == "day" and _usual_step(steps) <= _LONG_WEEKEND:
        return np.where((steps <= _LONGEST_CLOSURE) & ~_in_runs_of_three(~is_daily), usual, own)
    return np.where(np.abs(np.log(steps * usual / DAYS_A_YEAR)) < np.log(_ALIKE), usual, own)


def _usual_step(steps: Ints) -> int:
    return int(np.sort(steps)[(len(steps) - 1) // 2])


def _trading_days(days: Ints) -> float:
    """A special session is no trading week of seven days, in which each has a seventh of the closes."""
    is_close = np.diff(days) <= _LONG_WEEKEND
    daily = days[np.append(is_close, False) | np.append(False, is_close)]
    weekend = [np.count_nonzero(weekdays_of(daily) == weekday) for weekday in (5, 6)]
    return 365.0 if min(weekend) > len(daily) / 14 else float(TRADING_DAYS_A_YEAR)


def _nearest_known(steps: Ints, otherwise: Floats | float) -> Floats:
    known = _KNOWN[np.abs(np.log(steps[:, None] * _KNOWN / DAYS_A_YEAR)).argmin(axis=1)]
    return np.where(np.abs(known * steps / DAYS_A_YEAR - 1) < 0.2, known, otherwise)


def _in_runs_of_three(flags: Mask) -> Mask:
    starts, found = flags[:-2] & flags[1:-1] & flags[2:], np.zeros(len(flags), dtype=bool)
    for offset in range(3):
        found[offset : offset + len(starts)] |= starts
    return found
