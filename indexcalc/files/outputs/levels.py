"""The file of published levels, and the record of those that were restated."""

import os
import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from indexcalc.files.outputs.plain_form import plain_rows
from indexcalc.files.prices.stored import has_rows, read_stored
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import open_sheet
from indexcalc.files.text.rows import join_rows, number_text
from indexcalc.model.basket import Basket, Source
from indexcalc.model.methods import Method
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place, Unclear

FIGURES = ("level", "divisor", "total_return", "net_return")
Figures = tuple[float, ...]


class Restatement(NamedTuple):
    date: str
    # None for a date that was not published, or that has no level any more.
    old: Figures | None
    new: Figures | None


def figures_for(method: Method) -> tuple[str, ...]:
    return FIGURES[:1] if method.consumer else FIGURES


class Published(NamedTuple):
    levels: dict[Period, Figures]
    # Where a spreadsheet has saved the file again: how far it may have rounded each figure.
    rounding: dict[Period, Figures]

    @property
    def until(self) -> int | None:
        """The last day that has a level."""
        return max(self.levels).last_day if self.levels else None


def read_levels(source: Source, basket: Basket, log: Log, dates: Collection[Period] = ()) -> Published:
    """`dates` are the index's own, which settle whether a date such as 3/4/2024 is in March."""
    if source.data is None and not (os.path.exists(source.path) and has_rows(source.path)):
        return Published({}, {})
    try:
        return read_stored(source, basket, partial(_read, basket), log)
    except Unclear:
        readings = []
        for order in ("DD/MM/YYYY", "MM/DD/YYYY"):
            with suppress(InputError):
                readings.append(read_stored(source, basket._replace(date_format=order), partial(_read, basket), Log()))
        fitting = [own for own in readings if own.levels.keys() <= set(dates)]
        if not fitting or any(own.levels.keys() != fitting[0].levels.keys() for own in fitting):
            raise
        return fitting[0]


def _read(basket: Basket, source: Source, log: Log) -> Published:
    sheet, figures = open_sheet(source, log), figures_for(basket.method)
    if sheet.names != ["date", *figures]:
        raise InputError(f"published levels have the columns date,{','.join(figures)}; restore the file", sheet.place)
    table = sheet.read(ColumnRequest([0], range(1, len(sheet.names))))
    dates = sheet.dates(table.texts[0], table)
    periods = [Period(dates.frequency, ordinal) for ordinal in dates.ordinals[table.texts[0].codes].tolist()]
    levels: dict[Period, Figures] = {}
    for row, values in enumerate(zip(*(column.tolist() for column in table.numbers.values()))):
        if levels.setdefault(periods[row], values) is not values:
            log.error(f"{periods[row]} is published twice; keep one of the rows", table.place(row))
    log.stop_on_errors()
    if levels_bytes(levels.items(), figures).startswith(sheet.content.data):
        return Published(levels, {})
    cells = sheet.read(ColumnRequest(range(1, len(sheet.names)), [])).texts.values()
    units = ([_rounding(text, sheet.decimal or ".", basket.decimals) for text in own.texts()] for own in cells)
    return Published(levels, dict(zip(periods, zip(*units))))


def _rounding(text: str, decimal: str, decimals: int) -> float:
    """Half of the last digit, if the cell has enough of them to have been rounded for display."""
    figure = re.fullmatch(rf"([^{decimal}Ee]*)(?:[{decimal}](\d+))?(?:[Ee]([-+]?\d{{1,2}}))?", text)
    if not figure:
        return 0.0
    whole, fraction, power = figure[1], figure[2] or "", int(figure[3] or 0)
    digits = len((re.sub(r"\D", "", whole) + fraction).lstrip("0"))
    return 0.5001 * 10.0 ** (power - len(fraction)) if digits >= 6 or len(fraction) >= max(decimals, 2) else 0.0


def levels_bytes(levels: Iterable[tuple[Period, Figures]], figures: Sequence[str]) -> bytes:
    rows = [(str(period), *map(number_text, values)) for period, values in levels]
    return join_rows([("date", *figures), *rows]).encode()


def checked_levels_bytes(path: str, levels: Sequence[tuple[Period, Figures]], basket: Basket) -> bytes:
    data = levels_bytes(levels, figures_for(basket.method))
    again = read_levels(Source(shown_name(path), data=data), basket, Log()).levels
    if levels_bytes(again.items(), figures_for(basket.method)) != data:
        raise InputError("nothing was written, because the levels would not read back", Place(shown_name(path)))
    return data


def record_bytes(path: str, restatements: Sequence[Restatement], basket: Basket) -> bytes:
    """The record with one more revision. A run that was killed after writing it does not add it again."""
    figures = figures_for(basket.method)
    header = ["revision", "date", *(f"{age}_{figure}" for age in ("old", "new") for figure in figures)]
    has_old_rows = os.path.exists(path) and has_rows(path)
    rows = plain_rows(Source(path), basket, lambda name: name != "date") if has_old_rows else [header]
    if rows[0] != header or not all(cells[0].isdecimal() for cells in rows[1:]):
        raise InputError("this record is not as publish wrote it; restore it, or move it aside", Place(path))
    last = max((int(cells[0]) for cells in rows[1:]), default=0)
    blank = (float("nan"),) * len(figures)
    fresh = [[date, *map(number_text, (*(was or blank), *(now or blank)))] for date, was, now in restatements]
    if fresh != [cells[1:] for cells in rows if cells[0] == str(last)]:
        rows += [[str(last + 1), *cells] for cells in fresh]
    return join_rows(rows).encode()
