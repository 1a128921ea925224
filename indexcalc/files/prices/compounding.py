"""Each period's change in percent, compounded into levels from 100 one period before the first."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices.rates import USUAL_LEVEL
from indexcalc.files.text import rate_words
from indexcalc.model.arrays import Floats, Ints, Mask, distinct
from indexcalc.model.grid import plain_grid
from indexcalc.model.joining import combine
from indexcalc.model.periods import Period, Timeline, each_months_later, first_days_of, months_of, weekdays_of
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rates import NotCompounded, refusal_of_rate
from indexcalc.model.wording import first_few, format_number

_FIRST_LEVEL = 100.0
_SPANS = {1: "month", 3: "quarter", 6: "half-year", 12: "year"}
# A market may close for this many days more than its rows are usually apart.
_LONGEST_CLOSURE = 10


class _Spacing(NamedTuple):
    """How a table's rows follow one another."""

    # What one rate covers, in words.
    span: str
    # For each row, the ordinal of the period before it.
    before: Ints
    # For each row, whether a period is missing above it.
    follows_a_hole: Mask
    # Whether every period must have a rate. Trading days need not.
    is_regular: bool


class _Series(NamedTuple):
    symbol: str
    label: str
    rows: Ints
    percents: Floats


def compounded(tables: Sequence[PriceTable], log: Log) -> PriceTable:
    """The tables are joined first, so that a series may run on from one file to the next.

    Among several series, one that cannot be compounded stays a rate, and is refused if it is used.
    """
    table = combine(tables, log)
    spacing, place = _spacing(table.timeline), Place(table.file)
    sound, begun, faults = [], [], {}
    for symbol, percents in zip(table.symbols, table.closes.T):
        rows = np.flatnonzero(~np.isnan(percents))
        label = f"{table.rates.get(symbol, '')}; {symbol}"
        series = _Series(symbol, label, rows, percents[rows] - 100 * rate_words.has_moving_base(label))
        if fault := _fault(series, spacing, table.timeline):
            faults[symbol] = NotCompounded(fault)
            # Its first level alone is known. With that it is still a member, and so cannot drop out unseen.
            begun.append(series._replace(percents=np.full(len(rows), np.nan)))
        else:
            sound.append(series)
    if not sound:
        raise InputError(refusal_of_rate(*next(iter(faults.items()))), place)
    log.note(f"each {spacing.span}'s percentage is compounded, from 100 one {spacing.span} before the first", place)
    _warn_of_doubts(sound, spacing, table.timeline, place, log)
    return _levels(table, [series for series in sound + begun if len(series.rows)], spacing)._replace(rates=faults)


def _levels(table: PriceTable, sound: list[_Series], spacing: _Spacing) -> PriceTable:
    old, columns = table.timeline.ordinals, table.columns()
    ordinals = distinct(np.concatenate([old, spacing.before[[series.rows[0] for series in sound]]]))
    new_rows = np.searchsorted(ordinals, old)
    levels = np.full((len(ordinals), len(columns)), np.nan)
    for series in sound:
        own = levels[:, columns[series.symbol]]
        own[np.searchsorted(ordinals, spacing.before[series.rows[0]])] = _FIRST_LEVEL
        own[new_rows[series.rows]] = _FIRST_LEVEL * np.cumprod(1 + series.percents / 100)
    timeline = table.timeline._replace(ordinals=ordinals)
    # Nothing that a vendor's layout says about closes holds for levels that are made here.
    return PriceTable(table.file, timeline, table.symbols, plain_grid(levels))._replace(
        groups=table.groups, layout=table.layout, reading=table.reading, column_uses=table.column_uses
    )


def _spacing(timeline: Timeline) -> _Spacing:
    ordinals = timeline.ordinals
    if timeline.frequency not in ("day", "month"):
        span = {"step": "period", "half": "half-year"}.get(timeline.frequency, timeline.frequency)
        return _Spacing(span, ordinals - 1, np.diff(ordinals, prepend=ordinals[0]) > 1, True)
    if timeline.calendar().frequency == "day":
        return _by_trading_day(ordinals)
    months = ordinals if timeline.frequency == "month" else months_of(ordinals)
    steps = np.diff(months, prepend=months[0])
    # A quarter or a year may go by the name of one of its months.
    step = next((own for own in (12, 6, 3) if len(months) > 1 and not (steps % own).any()), 1)
    before = months - step if timeline.frequency == "month" else _months_earlier(ordinals, step)
    return _Spacing(_SPANS[step], np.where(steps == step, np.roll(ordinals, 1), before), steps > step, True)


def _months_earlier(days: Ints, step: int) -> Ints:
    months = months_of(days)
    are_month_ends = (first_days_of(months + 1) - days <= 5).all()
    return first_days_of(months - step + 1) - 1 if are_month_ends else each_months_later(days, -step)


def _by_trading_day(days: Ints) -> _Spacing:
    steps = np.diff(days)
    usual = int(np.median(steps)) if len(steps) else 1
    weekdays = weekdays_of(days)
    is_daily = usual < 5
    back = usual
    if is_daily:
        follows_a_weekend = weekdays[0] == 0 and weekdays.max() < 5
        back = 3 if follows_a_weekend else 1
    holes = np.append(False, steps > (usual + _LONGEST_CLOSURE if is_daily else 1.7 * usual))
    span = "day" if is_daily else {7: "week"}.get(usual, "period")
    return _Spacing(span, np.append(days[0] - back, days[:-1]), holes, False)


def _fault(series: _Series, spacing: _Spacing, timeline: Timeline) -> str | None:
    if not len(series.rows):
        return "has no rates; choose another series"
    if spacing.span not in ("year", "period") and rate_words.is_yearly(series.label):
        return (
            f"is labelled as a rate over a year, but has a row a {spacing.span}, so compounding would overstate it;"
            f" use the index or each {spacing.span}'s own change, or keep one row a year"
        )
    if (series.percents == -99.99).any():
        when = timeline.label(int(series.rows[(series.percents == -99.99).argmax()]))
        return f"has -99.99 in {when}, which stands for a missing rate; leave such cells empty"
    if series.percents.min() < -100:
        when = timeline.label(int(series.rows[series.percents.argmin()]))
        return f"falls by {format_number(-series.percents.min())}% in {when}, which is more than all of it; correct it"
    with np.errstate(over="ignore", invalid="ignore"):
        if not np.cumprod(1 + series.percents / 100).max() < 1e28:
            return "grows beyond any level when it is compounded; if it holds levels already, take rates away"
    if spacing.is_regular and (missing := _first_gap(series, spacing, timeline)):
        return (
            f"has no rate for {missing}, so no later level is known; give one (0 for no change),"
            " or delete the rows on one side of it"
        )
    return None


def _first_gap(series: _Series, spacing: _Spacing, timeline: Timeline) -> Period | None:
    later = series.rows[1:]
    gaps = later[(np.diff(series.rows) > 1) | spacing.follows_a_hole[later]]
    return Period(timeline.frequency, int(spacing.before[gaps[0]])) if len(gaps) else None


def _warn_of_doubts(sound: list[_Series], spacing: _Spacing, timeline: Timeline, place: Place, log: Log) -> None:
    symbols: dict[str, list[str]] = defaultdict(list)
    for series in sound:
        for doubt in _doubts(series, spacing, timeline):
            symbols[doubt].append(series.symbol)
    for doubt, own in symbols.items():
        log.warn(f"{first_few(own)}: {doubt}", place)


def _doubts(series: _Series, spacing: _Spacing, timeline: Timeline) -> Iterator[str]:
    if _looks_like_levels(series):
        yield "the figures look like levels already; take rates away, or name the rates with columns: {close: NAME}"
    if _looks_like_fractions(series, spacing):
        yield (
            "the figures are read as percentages, but look like fractions; if 0.05 means 5%, write it as 5%,"
            " or else put (%) in the column's name"
        )
    if _looks_yearly(series, spacing):
        yield (
            "the figures are as steady as rates over a year, which compounding would overstate; if each is one"
            f" {spacing.span}'s own change, put \"per period\" in the column's name"
        )
    if gap := _first_gap(series, spacing, timeline):
        yield f"dates without a rate, such as {gap}, are taken as no change; give their rates, or 0"


def _looks_like_levels(series: _Series) -> bool:
    is_high = series.percents.min() > 0 and np.median(series.percents) >= USUAL_LEVEL
    return bool(is_high) and not rate_words.says_percent(series.label)


def _looks_like_fractions(series: _Series, spacing: _Spacing) -> bool:
    sizes = np.abs(series.percents)
    # A month's inflation is often 0.2%, and a year's seldom stays under 1%.
    is_small = 0 < sizes.max() < 1 and (spacing.span in ("year", "period") or np.median(sizes) < 0.1)
    return bool(is_small) and not rate_words.says_percent(series.label)


def _looks_yearly(series: _Series, spacing: _Spacing) -> bool:
    """Rates over a year overlap, so each is close to the one before."""
    says_its_span = re.search(r"(?i)per period|(month|quarter|week|dai)ly|\bmom\b|previous|vormonat", series.label)
    if spacing.span in ("year", "period") or says_its_span or len(series.percents) < 2:
        return False
    size = np.abs(series.percents).mean()
    return bool(0.8 < size < USUAL_LEVEL and np.abs(np.diff(series.percents)).mean() < 0.35 * size)
