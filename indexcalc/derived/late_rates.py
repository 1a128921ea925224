"""Levels that rest on an older rate, because their own has not arrived yet."""

import numpy as np

from indexcalc.model.arrays import Ints, Mask
from indexcalc.model.periods import Period
from indexcalc.model.problems import Log, Place

# Easter adds this many days to the step between two daily rates.
_LONG_WEEKEND = 4


def usual_step(dated: Ints) -> float:
    """In days. A file that is too short to tell is taken to be daily."""
    return float(np.median(np.diff(dated))) if len(dated) > 2 else 1.0


def report_late_rates(noun: str, dated: Ints, asked: Ints, level_days: Ints, place: Place, log: Log) -> Mask:
    """`dated` are the days that have a rate, and each of `level_days` takes that of its day in `asked`.

    Until the next rate comes, a holiday looks the same as a late one. So it is a note, and a warning only once the wait
    is longer than any that the file has had. Returns which levels it is about.
    """
    step, last = usual_step(dated), int(dated[-1])
    due = np.busday_offset(np.datetime64(last + int(np.ceil(step)), "D"), 0, roll="forward")
    is_late: Mask = asked >= due.astype(np.int64)
    if not is_late.any():
        return is_late
    first = Period("day", int(level_days[is_late.argmax()]))
    words = f"no {noun} after {Period('day', last)} yet, so that one stands in for the levels from {first} on"
    if asked[-1] - last >= max(step + _LONG_WEEKEND, np.diff(dated).max(initial=0)):
        log.warn(f"{words}, for longer than a holiday; add the rates since", place, about=int(level_days[-1]))
    else:
        log.note(f"{words}; unless its market was closed, they may change when the next one comes", place)
    return is_late
