"""An exchange's calendar, by its code or from a file of closed days."""

import os
from collections.abc import Iterable

import numpy as np

from indexcalc.files.system.content import load
from indexcalc.files.text.date_column import DateColumn, parse_dates
from indexcalc.files.text.dates import is_date
from indexcalc.files.text.rows import split_rows
from indexcalc.model.basket import Basket, Source
from indexcalc.model.periods import date_of, day_number
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rulebook.calendars import Calendar
from indexcalc.model.wording import suggestion

# The holidays package has Tokyo under the code of its group.
_OTHER_CODES = {"XTKS": "XJPX"}


def calendars_named(basket: Basket) -> dict[str, Place | None]:
    """The basket's own and its members', each with where it is first named."""
    named = {member.calendar: member.place for member in reversed(basket.constituents or ())}
    listed = basket.listings.columns.get("calendar") if basket.listings else None
    named = dict.fromkeys(() if listed is None else listed.tolist(), basket.place("constituents")) | named
    return {name: place for name, place in (named | {basket.calendar: basket.place("calendar")}).items() if name}


def read_calendars(basket: Basket, days: Iterable[int], log: Log) -> dict[str, Calendar]:
    """For the years of these days, and the two after."""
    listed = [date_of(day).year for day in days]
    years, calendars = range(min(listed), max(listed) + 3), {}
    for name, place in calendars_named(basket).items():
        with log.attempt():
            is_code = name.isalnum() and not os.path.isfile(name)
            calendars[name] = _of_exchange(name, years, place) if is_code else _from_file(name, basket, place, log)
    return calendars


def _of_exchange(code: str, years: range, place: Place | None) -> Calendar:
    import holidays

    try:
        closed = holidays.financial_holidays(_OTHER_CODES.get(code.upper(), code.upper()), years=years)
    except NotImplementedError:
        hint = suggestion(code.upper(), holidays.list_supported_financial()) or "; use a code like XNYS, or a file"
        raise InputError(f'unknown calendar "{code}"{hint}', place) from None
    days = np.array(sorted(map(day_number, closed)), dtype=np.int64)
    covered = range(closed.start_year, min(closed.end_year + 1, max(years.stop, closed.start_year + 1)))
    return Calendar(code, place, days, covered, tuple(map(int, closed.weekend)))


def _from_file(path: str, basket: Basket, place: Place | None, log: Log) -> Calendar:
    """Each line has a date, and may have other cells, such as the holiday's name."""
    content = load(Source(path, encoding=basket.encoding, place=place), log)
    text = content.data.decode(errors="replace").lstrip("\ufeff") if content.kind == "text" else ""
    delimiter = next((own for own in ";\t" if own in text), ",")
    rows = [row for row in split_rows(text, delimiter) if not row.is_comment]
    dated = {row.line: cell for row in rows for cell in reversed(row.filled) if is_date(cell)}
    for row in (row for row in rows[1:] if row.line not in dated):
        log.error("this line has no date; give one closed day on each", Place(content.name, row.line))
    if not dated:
        raise InputError("a calendar's file is plain text with a closed day on each line", Place(content.name))
    lines = list(dated)
    dates = parse_dates(
        DateColumn(list(dated.values()), lambda n: Place(content.name, lines[n]), basket.date_format), log
    )
    if dates.frequency != "day":
        raise InputError("a calendar lists days; write them like 2024-12-25", Place(content.name))
    first, last = (date_of(int(day)).year for day in (dates.ordinals.min(), dates.ordinals.max()))
    return Calendar(content.name, place, dates.ordinals, range(first, last + 1))
