"""One series continued by the movements of another."""

from typing import NamedTuple

import numpy as np

from indexcalc.analysis.inflation import as_years, averages_by
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.periods import MONTHS_IN, Span, Timeline, periods_touched, span_name
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import count, first_few

_Timelines = tuple[Timeline, Timeline]


class Part(NamedTuple):
    name: str
    timeline: Timeline
    levels: Floats

    @property
    def extent(self) -> str:
        return f"{self.name} runs from {self.timeline.label(0)} to {self.timeline.label(-1)}"


class Linked(NamedTuple):
    names: tuple[str, str]
    timeline: Timeline
    levels: Floats
    at: str
    # Of each series there.
    link_levels: tuple[float, float]
    # What the second series is multiplied by, and the first row that comes from it.
    factor: float
    continued_from: int


def link(old: Part, new: Part, at: Span | None, log: Log) -> Linked:
    """`old` stands until the end of `at`, by default the last period that the two share."""
    for part in (old, new):
        if not part.timeline.is_dated:
            raise InputError(f"{part.name} has levels without dates, so it cannot be linked; give the basket prices")
    written = old.timeline, new.timeline
    old, new = _at_one_frequency(old, new, log)
    shared = np.intersect1d(old.timeline.ordinals, new.timeline.ordinals)
    if not len(shared):
        raise InputError(f"no period is in both: {old.extent}, and {new.extent}; extend one until they overlap")
    at = at and as_years(at, old.timeline)
    periods = _periods_in(at, old, new) if at else shared[-1:]
    old_rows, new_rows = (np.searchsorted(part.timeline.ordinals, periods) for part in (old, new))
    kept, taken = slice(old_rows[-1] + 1), slice(new_rows[-1] + 1, None)
    dates = _labelled(written, (old.timeline, new.timeline), log)
    timeline = Timeline(dates[0].frequency, np.append(dates[0].ordinals[kept], dates[1].ordinals[taken]))
    name = span_name(*at) if at and len(periods) > 1 else str(timeline.label(old_rows[-1]))
    if not len(new.levels[taken]):
        raise InputError(
            f"{new.name} has no level after {name} to go on with; put the older series first, or give an earlier --at"
        )
    old_level, new_level = float(old.levels[old_rows].mean()), float(new.levels[new_rows].mean())
    if not (old_level > 0 and new_level > 0):
        raise InputError(f"{(new if old_level > 0 else old).name} is 0 in {name}; choose another period with --at")
    if replaced := old.timeline.size - kept.stop:
        log.note(f"{old.name} has {count(replaced, 'level')} after {name}, left out for those of {new.name}")
    levels = np.append(old.levels[kept], new.levels[taken] * old_level / new_level)
    return Linked(
        (old.name, new.name), timeline, levels, name, (old_level, new_level), old_level / new_level, int(kept.stop)
    )


def _at_one_frequency(old: Part, new: Part, log: Log) -> tuple[Part, Part]:
    calendars = _calendar_beside(old.timeline, new.timeline), _calendar_beside(new.timeline, old.timeline)
    frequencies = [calendar.frequency for calendar in calendars]
    if "day" in frequencies and old.timeline.frequency == new.timeline.frequency:
        return old, new
    first, second = old._replace(timeline=calendars[0]), new._replace(timeline=calendars[1])
    if frequencies[0] == frequencies[1]:
        return first, second
    if not all(frequency in MONTHS_IN for frequency in frequencies):
        raise InputError(f"{old.extent}, and {new.extent}; give both the same kind of period")
    if MONTHS_IN[frequencies[0]] < MONTHS_IN[frequencies[1]]:
        return _averaged(first, second, log), second
    return first, _averaged(second, first, log)


def _calendar_beside(timeline: Timeline, other: Timeline) -> Timeline:
    """Two or three rows that are three months apart are quarters where the other series has quarters."""
    calendar = timeline.calendar()
    steps = np.diff(calendar.ordinals)
    may_be_quarters = calendar.frequency == "month" and 3 in steps and not (steps % 3).any()
    if may_be_quarters and other.calendar().frequency == "quarter":
        return timeline._replace(stands_for="quarter").calendar()
    return calendar


def _averaged(finer: Part, coarser: Part, log: Log) -> Part:
    own, frequency = finer.timeline.frequency, coarser.timeline.frequency
    log.warn(
        f"{finer.name} is by {own} and {coarser.name} by {frequency}, so the mean of each whole {frequency} is used;"
        f" that is right only if the levels of {coarser.name} are means too"
    )
    try:
        return Part(finer.name, *averages_by(frequency, finer.timeline, finer.levels, log))
    except InputError as error:
        raise InputError(f"{finer.name}: {error}; extend it") from None


def _periods_in(at: Span, old: Part, new: Part) -> Ints:
    """The periods of the link. Means over different periods would put a step in the series, so both need them all."""
    for period in at:
        old.timeline.require_comparable(period)
    frequency = old.timeline.frequency
    periods = np.array(periods_touched(*at, frequency))
    if frequency == "day":
        traded = np.intersect1d(periods, np.union1d(old.timeline.ordinals, new.timeline.ordinals))
        periods = traded if len(traded) else periods
    for part in (old, new):
        lacking = old.timeline._replace(ordinals=np.setdiff1d(periods, part.timeline.ordinals))
        if lacking.size:
            raise InputError(
                f"{part.name} has no level for {first_few(list(map(str, lacking.labels())))};"
                f" {old.extent}, and {new.extent}, so give --at a period that both have"
            )
    return periods


def _labelled(written: _Timelines, matched: _Timelines, log: Log) -> _Timelines:
    """As they were written, if the two series date their periods alike."""
    old, new = written
    was_averaged = any(before.size != after.size for before, after in zip(written, matched))
    if was_averaged or old.frequency != new.frequency:
        return matched
    _, old_rows, new_rows = np.intersect1d(matched[0].ordinals, matched[1].ordinals, return_indices=True)
    if (old.ordinals[old_rows] == new.ordinals[new_rows]).all():
        return written
    example = f"{old.label(old_rows[-1])} and {new.label(new_rows[-1])}"
    log.note(f"dates such as {example} are taken to name the same {matched[0].frequency}")
    return matched
