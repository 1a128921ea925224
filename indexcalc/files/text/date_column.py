"""A column of dates. One order of day and month holds for all of it, and is never guessed."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

import numpy as np

from indexcalc.files.text.dates import (
    Reading,
    Unordered,
    is_period,
    is_taiwanese,
    order_in,
    reading,
    year_past_the_limit,
)
from indexcalc.model.arrays import Ints
from indexcalc.model.periods import Frequency, Period, day_number, period_holding
from indexcalc.model.problems import InputError, Log, Place, Unclear
from indexcalc.model.wording import quoted

LEFT_OUT = np.iinfo(np.int64).min
_ORDERS = ("dmy", "mdy", "ymd")
_FINEST_FIRST: tuple[Frequency, ...] = ("day", "month", "quarter", "half", "year")
_SPREADSHEET_EPOCH = day_number(date(1899, 12, 30))
_SPREADSHEET_DAYS = range(20_000, 80_001)


class Dates(NamedTuple):
    frequency: Frequency
    # One for each text; LEFT_OUT for an average or a coarser period.
    ordinals: Ints
    # Of day, month and year, where the texts leave that open.
    order: str | None = None

    def compacted(self, codes: Ints) -> tuple["Dates", Ints]:
        """Only the dates at these positions, and the same positions among those."""
        used = np.bincount(codes, minlength=len(self.ordinals)) > 0
        return self._replace(ordinals=self.ordinals[used]), (np.cumsum(used) - 1)[codes]


class DateColumn(NamedTuple):
    """The distinct texts of one column, and what is known about them."""

    texts: Sequence[str]
    place: Callable[[int], Place]
    date_format: str | None = None
    vendor_order: str | None = None

    @property
    def file(self) -> Place:
        return Place(self.place(0).file)


def parse_dates(column: DateColumn, log: Log, keep_coarse: bool = False) -> Dates:
    """With `keep_coarse`, a month among dates is its first day, where it would otherwise be left out or refused."""
    texts = column.texts
    if are_iso_days(texts):
        # For a day such as 30 February, the slow way finds the line.
        with suppress(ValueError):
            return Dates("day", np.array([text[:10] for text in texts], dtype="datetime64[D]").astype(np.int64))
    if _are_fiscal_years(texts):
        log.note(f"{quoted(texts[0])} and the like are read as years, named for their start", column.file)
        return Dates("year", np.array([int(text[:4]) for text in texts]))
    if texts and is_taiwanese(texts[0]):
        log.note(f"{quoted(texts[0])} and the like are read as Taiwan's dates, whose year 1 is 1912", column.file)
    readings = _compact(column) or [reading(text) for text in texts]
    order = _settle_order(column, readings, log)
    periods = _in_order(column, readings, order or "", log)
    return _one_frequency(column, periods, keep_coarse, log)._replace(order=order)


def are_iso_days(texts: Sequence[str]) -> bool:
    return bool(re.fullmatch(r"(?:(?:19|20)\d\d-\d\d-\d\d(?:[ T]\d\d:[^\n]*)?\n)+", "\n".join(texts) + "\n"))


def proves_order(text: str, order: str | None) -> bool:
    """Whether this is a day in that order alone, or with no order, a day that needs none."""
    found = reading(text)
    if isinstance(found, Unordered):
        return [own for own in _ORDERS if found.read(own)] == [order]
    return order is None and isinstance(found, Period) and found.frequency == "day"


def _are_fiscal_years(texts: Sequence[str]) -> bool:
    if len(texts) < 2 or not all(map(is_fiscal_year, texts)):
        return False
    # 2010-11 and 2011-12 alone are ISO months.
    return "/" in texts[0] or not all(map(is_period, texts))


def is_fiscal_year(text: str) -> bool:
    match = re.fullmatch(r"(\d{4})[/-](?:\d\d)?(\d\d)", text)
    return match is not None and (int(match[1]) + 1) % 100 == int(match[2])


def _compact(column: DateColumn) -> list[Reading] | None:
    """Eight digits with the year last, which only a stated format can tell."""
    year_last = column.date_format and order_in(column.date_format) in ("dmy", "mdy")
    if not (year_last and all(len(text) == 8 and text.isdecimal() for text in column.texts)):
        return None
    if all(map(is_period, column.texts)) and "/" in (column.date_format or ""):
        return None
    return [Unordered(int(text[:2]), int(text[2:4]), int(text[4:])) for text in column.texts]


def _settle_order(column: DateColumn, readings: list[Reading], log: Log) -> str | None:
    """By the stated format, else by the dates themselves, else by the vendor. None if no date needs an order."""
    unordered = {position: found for position, found in enumerate(readings) if isinstance(found, Unordered)}
    if not unordered:
        return None
    if column.date_format and len(order_in(column.date_format)) == 3:
        return order_in(column.date_format)
    _refuse_mixed_formats(column, readings, next(iter(unordered)))
    days = {order: [found.read(order) for found in unordered.values()] for order in _ORDERS}
    best = min(("dmy", "mdy"), key=lambda order: days[order].count(None))
    if _year_may_be_first(days["ymd"], days[best]):
        raise _unclear_order(column, unordered, "YY/MM/DD, DD/MM/YY or MM/DD/YY")
    both_fit = None not in days["dmy"] and None not in days["mdy"]
    if not both_fit or days["dmy"] == days["mdy"]:
        return best
    if not column.vendor_order:
        raise _unclear_order(column, unordered, "DD/MM/YYYY or MM/DD/YYYY")
    log.note(f"dates are read in the vendor's order, {column.vendor_order}", column.file)
    return column.vendor_order


def _refuse_mixed_formats(column: DateColumn, readings: list[Reading], first_unordered: int) -> None:
    """A spreadsheet leaves this mix when it has swapped day and month in some of the dates."""
    for position, found in enumerate(readings):
        if isinstance(found, Period) and found.frequency == "day":
            raise InputError(
                f"{quoted(column.texts[position])} and {quoted(column.texts[first_unordered])} are in different"
                " formats; write every date the same way, or set date_format if both are right",
                column.place(max(position, first_unordered)),
            )


def _year_may_be_first(year_first: list[Period | None], year_last: list[Period | None]) -> bool:
    return None not in year_first and (None in year_last or _extent(year_first) < _extent(year_last))


def _extent(periods: list[Period | None]) -> int:
    ordinals = [period.ordinal for period in periods if period]
    return max(ordinals, default=0) - min(ordinals, default=0)


def _unclear_order(column: DateColumn, unordered: dict[int, Unordered], formats: str) -> Unclear:
    shown = next((n for n, found in unordered.items() if found.first != found.second), next(iter(unordered)))
    days = {order: [found.read(order) for found in unordered.values()] for order in _ORDERS}
    # In the wrong order, days that follow one another become months apart.
    extents = {order: _extent(own) for order, own in days.items() if None not in own}
    return Unclear(
        "date_format",
        [order for order, extent in extents.items() if extent == min(extents.values())],
        f"date {quoted(column.texts[shown])} can be read in more than one order; set date_format to {formats}",
        column.place(shown),
    )


def _in_order(column: DateColumn, readings: list[Reading], order: str, log: Log) -> list[Period | None]:
    """Each text's period, or None for an average. What is neither is refused."""
    periods = []
    for position, (text, found) in enumerate(zip(column.texts, readings)):
        period = found.read(order) if isinstance(found, Unordered) else found
        if period is None and (past := year_past_the_limit(text)):
            log.error(f"date {past}", column.place(position))
        elif period is None:
            cause = f"date {quoted(text)} is not a date" if text else "the date is missing"
            form = f"in the order {order} of the others" if isinstance(found, Unordered) else "as YYYY-MM-DD"
            log.error(f"{cause}; write it {form}", column.place(position))
        periods.append(period if isinstance(period, Period) else None)
    log.stop_on_errors()
    return periods


def _one_frequency(column: DateColumn, periods: list[Period | None], keep_coarse: bool, log: Log) -> Dates:
    kinds = {period.frequency for period in periods if period}
    if "step" in kinds and kinds <= {"step", "year"}:
        return _whole_numbers(column, periods, log)
    finest: Frequency = next((kind for kind in _FINEST_FIRST if kind in kinds), "day")
    # A year among months is their average, but a month among days is a damaged date.
    misfits = kinds - {"day"} if finest == "day" and not keep_coarse else kinds & {"step"}
    _refuse_misfits(column, periods, misfits, finest, log)
    if keep_coarse:
        periods = [period and period_holding(period.first_day, finest) for period in periods]
    ordinals = [period.ordinal if period and period.frequency == finest else LEFT_OUT for period in periods]
    if LEFT_OUT in ordinals:
        example = quoted(column.texts[ordinals.index(LEFT_OUT)])
        log.note(f"averages over longer periods, such as {example}, are left out of the {finest}s", column.file)
    if periods and len(column.texts[0]) in (10, 13) and column.texts[0].isdecimal():
        log.note("Unix times are read as dates in UTC", column.file)
    return Dates(finest, np.array(ordinals, dtype=np.int64))


def _whole_numbers(column: DateColumn, periods: list[Period | None], log: Log) -> Dates:
    steps = [period.ordinal if period else LEFT_OUT for period in periods]
    if min(steps) not in _SPREADSHEET_DAYS or max(steps) not in _SPREADSHEET_DAYS:
        return Dates("step", np.array(steps, dtype=np.int64))
    log.note("five-digit dates are read as a spreadsheet's day numbers", column.file)
    return Dates("day", np.array(steps, dtype=np.int64) + _SPREADSHEET_EPOCH)


def _refuse_misfits(
    column: DateColumn, periods: list[Period | None], misfits: set[Frequency], finest: Frequency, log: Log
) -> None:
    kinds = [period.frequency if period else None for period in periods]
    for position, kind in enumerate(kinds):
        if kind in misfits:
            text, example = quoted(column.texts[position]), quoted(column.texts[kinds.index(finest)])
            log.error(f"date {text} is not of the same kind as {example}; correct it", column.place(position))
    log.stop_on_errors()
