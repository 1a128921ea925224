"""Dated constituents, from one table or a folder of holdings, and the basket's settings that follow from them."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from indexcalc.files.basket.dated.cells import days_in
from indexcalc.files.basket.dated.dates import dating_columns
from indexcalc.files.basket.dated.listing_tables import (
    has_several_dates,
    read_listings,
    symbol_column,
    weight_totals,
    weighted,
)
from indexcalc.files.basket.dated.rows import Rows, listing_of, stacked
from indexcalc.files.basket.holdings import Holdings, read_holdings
from indexcalc.files.basket.members import funds
from indexcalc.files.basket.members.rows import MemberRow, read_rows
from indexcalc.files.basket.method_choice import members_under
from indexcalc.files.basket.sources import READING_RULES
from indexcalc.files.prices.labels import date_in_name
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.stored import read_stored
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.files.text.dates import parse_period
from indexcalc.model.arrays import distinct
from indexcalc.model.basket import Basket, Constituent, Source
from indexcalc.model.methods import MARKET_CAP
from indexcalc.model.periods import Period, period_holding
from indexcalc.model.problems import MOST_ERRORS, InputError, Log, Place
from indexcalc.model.rulebook.fields import FieldTable
from indexcalc.model.weights import check_weight_total, is_whole
from indexcalc.model.wording import count, first_few


def read_dated(sheet: Sheet, named: Collection[str]) -> Rows:
    """A fund has rows that are no members, so each of its dates is read as its holdings are."""
    dates, symbol = dating_columns(sheet), symbol_column(sheet)
    if symbol is None or not funds.is_fund(sheet):
        return read_listings(sheet, named)
    table = sheet.read(ColumnRequest([*dates, symbol], [], ragged=True))
    frequency, days = days_in(sheet, table, dates)
    day_of_line = dict(zip(table.lines().tolist(), days.tolist()))
    by_day: dict[int, list[MemberRow]] = defaultdict(list)
    for row in read_rows(sheet, symbol):
        if row.place.line in day_of_line:
            by_day[day_of_line[row.place.line]].append(row)
    parts = [
        _listing(read_holdings(sheet, True, named=named, rows=rows), period_holding(day, frequency), sheet)
        for day, rows in by_day.items()
    ]
    return stacked(parts)


def _listing(holdings: Holdings, date: Period, sheet: Sheet) -> Rows:
    sheet.log.stop_on_errors()
    members = members_under(MARKET_CAP, holdings._replace(derived=frozenset()), sheet)
    return listing_of(members, holdings.fields, date, sheet.name)


def read_file(sheet: Sheet, named: Collection[str], date: Period | None = None) -> Rows:
    """A file of one date's members is dated by its own lines, or else by `date`, or else by its name."""
    if has_several_dates(sheet) or _has_one_date(sheet):
        return read_dated(sheet, named)
    holdings = read_holdings(sheet, with_history=True, named=named)
    try:
        date = holdings.as_of or date or parse_period(date_in_name(sheet.name, Purpose()), sheet.source.date_format)
    except ValueError as error:
        raise InputError(f"the date in the file's name: {error}", Place(sheet.name)) from None
    return _listing(holdings, date, sheet)


def _has_one_date(sheet: Sheet) -> bool:
    column = sheet.find("date")
    return column is not None and not funds.is_fund(sheet) and len(sheet.cells.texts(column)) == 1


def read_files(files: Sequence[Source], named: Collection[str], log: Log, date: Period | None = None) -> Rows:
    parts: list[Rows] = []
    file_of_day: dict[int, str] = {}
    for file in files:
        with log.apart() as own:
            rows = read_file(open_sheet(file, own), named, date)
            for day in distinct(rows.days).tolist():
                if file_of_day.setdefault(day, rows.file) != rows.file:
                    cause = f"{file_of_day[day]} has the members of {rows.period(day)} too; keep one of the two"
                    raise InputError(cause, Place(rows.file))
            parts.append(rows)
    log.stop_on_errors()
    return stacked(parts)


def replacing(rows: Rows, newer: Rows) -> Rows:
    """A date in `newer` has its members from there alone."""
    return stacked([rows.take(~np.isin(rows.days, distinct(newer.days))), newer])


def members_only(rows: Rows, takes_weights: bool, log: Log) -> Rows:
    pairs = rows.pairs()
    order = np.argsort(pairs, kind="stable")
    for position in np.flatnonzero(np.diff(pairs[order]) == 0)[:MOST_ERRORS].tolist():
        first, second = order[position : position + 2].tolist()
        words = f"{rows.label(second)} is listed already, in {rows.place(first)}; keep one of the two"
        log.error(words, rows.place(second))
    log.stop_on_errors()
    return weighted(rows) if takes_weights and "weight" in rows.columns else rows


def check_weights(rows: Rows, but: Period, log: Log) -> None:
    """The first faulty date speaks for the others. That of the base is checked with the constituents."""
    faulty = [(day, total) for day, total in weight_totals(rows).items() if not is_whole(total) and day != but.last_day]
    if faulty:
        day, total = faulty[0]
        others = f" (and of {count(len(faulty) - 1, 'later date')})" if faulty[1:] else ""
        place = rows.place(int((rows.days == day).argmax()))
        check_weight_total(total, place, log, f"the weights of {rows.period(day)}{others}")


def dated_settings(
    rows: Rows | None,
    stored: Source | None,
    values: Mapping[str, Any],
    own_base: Period | None,
    named: Collection[str],
    places: Mapping[str, Place],
    log: Log,
) -> dict[str, Any]:
    """What the basket's dated `rows`, and those that `update` has `stored`, add to the settings in `values`."""
    method, stored_path = values["method"], stored.path if stored else ""
    file = rows.file if rows else stored_path
    if method.kind != "stocks":
        raise InputError(f"the {method} method takes one list of constituents, without dates; give one", Place(file))
    if not (values["prices"] or values.get("parent") or (rows and "basket" in rows.columns)):
        raise InputError("dated constituents need a history of closes; set prices, or give --prices", Place(file))
    if rows is None:
        members, date = values.get("constituents"), values.get("as_of") or own_base
        rows = first_listing(members, values.get("member_fields"), date, file)
        places = {key: place for key, place in places.items() if key != "as_of"}
    if stored:
        newer = _read_stored(stored, values, named, log)
        if replaced := [str(rows.period(day)) for day in sorted({*rows.days.tolist()} & {*newer.days.tolist()})]:
            log.note(f"replaces the constituents of {first_few(replaced)} in {rows.file}", Place(newer.file))
        rows = replacing(rows, newer)
    takes_weights = method.takes_weights and not values.get("weight_by")
    rows = members_only(rows, takes_weights, log)
    found = settings_at_base(rows, values.get("base_date"), places)
    if takes_weights and "weight" in rows.columns:
        check_weights(rows, found["as_of"], log)
    return found | {"member_fields": None, "table": None}


def first_listing(
    members: Sequence[Constituent] | None, others: FieldTable | None, date: Period | None, file: str
) -> Rows:
    """A basket's one list of constituents, when `file` has later ones."""
    if not (members and date):
        lacking = "set base_date" if members else "list the first ones under constituents"
        cause = "these constituents are dated, and the basket does not say from when its first ones hold"
        raise InputError(f"{cause}; {lacking}", Place(file))
    return listing_of(members, others, date, members[0].place.file if members[0].place else file)


def _read_stored(source: Source, values: Mapping[str, Any], named: Collection[str], log: Log) -> Rows:
    stated: dict[str, Any] = {key: values.get(key) for key in READING_RULES}
    basket = Basket(source.path, "", values["method"], **stated)
    return read_stored(source, basket, lambda own, said: read_listings(open_sheet(own, said), named), log)


def settings_at_base(rows: Rows, base: Period | None, places: Mapping[str, Place]) -> dict[str, Any]:
    """`places` are those of the basket's keys."""
    if "as_of" in places:
        raise InputError(f"as_of dates the constituents, and {rows.file} has its own dates; delete it", places["as_of"])
    days = distinct(rows.days)
    first = rows.period(days[0])
    base = base or first
    if base.last_day < days[0]:
        cause = f"base_date {base} is before {first}, the first date in {rows.file}"
        raise InputError(f"{cause}; move it, or add the members of that date", places.get("base_date"))
    day = int(days[days <= base.last_day][-1])
    return {"constituents": rows.members(day), "as_of": rows.period(day), "base_date": base, "listings": rows.table()}
