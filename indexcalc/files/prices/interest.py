"""A file of interest rates, in percent a year."""

import re

import numpy as np

from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.reader import read_as_written
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.model.derived import Interest
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few, format_number, percent_text, unknown

# Rates that all stay below the first may be fractions. Few in percent have their middle above the second.
_LARGEST_FRACTION, _HIGHEST_USUAL = 0.25, 90
# An index that compounds a rate rises on every row, by less than this part of itself a day. No rate does for so long.
_FASTEST_ACCRUAL, _FEWEST_ACCRUALS = 0.0005, 10
# A word for percent, or the key of one of the ECB's series.
_IN_PERCENT = re.compile(r"%|pct|per ?cent|\b(EST|FM|EON|YC)\.[A-Z]\.", re.IGNORECASE)


def read_interest(rule: Interest, log: Log) -> PriceTable:
    """One column of fractions a year, on the dates that have one."""
    assert rule.source
    sheet = _by_rate_type(open_sheet(rule.source._replace(rates=True), log))
    table = _one_series(read_as_written(sheet, Purpose()), rule.series, sheet)
    table = table.take(np.flatnonzero(~np.isnan(table.closes[:, 0])))
    if not (table.timeline.size and table.timeline.has_calendar(0)):
        raise InputError(f"{table.symbols[0]} has no dated rates; give rows like 2024-01-31,5.3", Place(sheet.name))
    if rule.unit is None:
        _warn_of_scale(table, sheet)
    elif rule.unit == "fraction" and 100 * (usual := float(np.median(table.closes[:, 0]))) > _HIGHEST_USUAL:
        words = f"as fractions, the rates are around {percent_text(usual)} a year"
        log.warn(f"{words}; give them in percent, with unit: percent", Place(sheet.name))
    return table.with_closes(table.closes / (1 if rule.unit == "fraction" else 100))


def _by_rate_type(sheet: Sheet) -> Sheet:
    """The New York Fed has a row for each date and type of rate, with percentiles and volumes beside the rate."""
    kind, rate = sheet.named("ratetype"), sheet.named("rate")
    if kind is None or rate is None or sheet.source.columns:
        return sheet
    columns = {"symbol": sheet.names[kind], "close": sheet.names[rate]}
    return Sheet(sheet.source._replace(columns=columns), sheet.content, sheet.log)


def _one_series(table: PriceTable, name: str | None, sheet: Sheet) -> PriceTable:
    if name is None and len(table.symbols) > 1:
        words = f"it holds several series ({first_few(table.symbols)})"
        raise InputError(f"{words}; choose one, as in rate: {{path: FILE, series: NAME}}", Place(sheet.name))
    if name is not None and name not in table.symbols:
        raise InputError(unknown("series", name, table.symbols), Place(sheet.name))
    return table.select([name or table.symbols[0]])


def _accrues(table: PriceTable) -> bool:
    figures = table.closes[:, 0]
    rises, fastest = np.diff(figures), _FASTEST_ACCRUAL * figures[:-1] * np.diff(table.timeline.days)
    is_daily = len(rises) >= _FEWEST_ACCRUALS and np.diff(table.timeline.days).min() == 1
    return bool(is_daily and ((rises > 0) & (rises < fastest)).all())


def _warn_of_scale(table: PriceTable, sheet: Sheet) -> None:
    rates, symbol = np.abs(table.closes[:, 0]), table.symbols[0]
    said = " ".join([symbol, table.rates.get(symbol, ""), *(sheet.sample_rows[0].cells[:1])])
    is_known = bool(_IN_PERCENT.search(said)) or "observationdate" in sheet.plain_names or "DATE" in sheet.names
    if 0 < rates.max() < _LARGEST_FRACTION and not is_known:
        row = int(rates.argmax())
        sheet.log.warn(
            f"the rates look like fractions, and are taken as percent: the largest is"
            f" {format_number(table.closes[row, 0])}%, on {table.timeline.label(row)}; say which they are, with"
            " rate: {path: FILE, unit: fraction} or unit: percent",
            Place(sheet.name),
        )
    elif np.median(rates) > _HIGHEST_USUAL or _accrues(table):
        sheet.log.warn(
            f"the rates look like levels or basis points, such as {format_number(table.closes[0, 0])} on"
            f" {table.timeline.label(0)}; give them in percent a year, or if they are, set unit: percent",
            Place(sheet.name),
        )
