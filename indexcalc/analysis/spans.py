"""From the dates that a user names to rows of a series."""

from indexcalc.model.periods import MONTHS_IN, Period, Timeline, period_holding
from indexcalc.model.problems import InputError, Log


def row_at(timeline: Timeline, period: Period, log: Log) -> int:
    """The last row by the end of `period`: on a closed day, the close before it."""
    if not timeline.dated.any():
        raise InputError(f"a snapshot has no dates, so it has nothing for {period}; give the basket prices")
    periods = timeline.for_lookup()
    row = periods.row_until(period)
    if row < 0:
        first = next(filter(None, timeline.labels()))
        raise InputError(f"{period} is before the series begins, on {first}; choose a later date")
    last = timeline.calendar().period(-1)
    if period.first_day > last.last_day + (3 if last.frequency == "day" else 0):
        log.warn(f"the series ends on {timeline.label(-1)}, before {period}")
    elif periods.period(row).last_day < period.first_day and not periods.frequency == period.frequency == "day":
        raise InputError(f"no level for {period}; the one before it is that of {timeline.label(row)}")
    return row


def row_or_last(timeline: Timeline, period: Period | None, log: Log) -> int:
    return timeline.size - 1 if period is None else row_at(timeline, period, log)


def span(timeline: Timeline, start: Period | None, end: Period | None, log: Log) -> tuple[int, int]:
    """The rows that a change runs between. From a month or year of finer data, it starts at the close before it."""
    last = row_or_last(timeline, end, log)
    first = 0
    if start is not None:
        periods = timeline.for_lookup()
        if MONTHS_IN.get(start.frequency, 0) > MONTHS_IN.get(timeline.calendar().frequency, 0):
            start = Period("day", start.first_day - 1)
            start = period_holding(start.ordinal, periods.frequency) if periods.frequency != "day" else start
        if periods.row_until(start) < 0 and timeline.label(0):
            log.warn(f"the series begins on {timeline.label(0)}, after {start}, so the figures start there")
        else:
            first = row_at(timeline, start, log)
    if first > last:
        raise InputError(f"--from {start} is after --to {end}; swap them")
    return first, last


def rows_within(timeline: Timeline, start: Period | None, end: Period | None) -> slice:
    first = 0 if start is None else timeline.calendar().row_from(start)
    stop = timeline.size if end is None else timeline.for_lookup().row_until(end) + 1
    if first >= stop:
        raise InputError(
            f"no levels fall in those dates; the series runs from {timeline.label(0) or 'its base'}"
            f" to {timeline.label(-1) or 'now'}"
        )
    return slice(first, stop)
