"""A close against a column that says it again: the adjusted close, an adjustment factor, or the day's return.

From one row to the next the two move alike, except over an event. A step between them that is a simple ratio is a
split, and shows that the closes are as traded.
"""

from collections.abc import Mapping, Sequence
from math import log as ln
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices.downloads.events import VendorColumns, period_of
from indexcalc.files.prices.layouts import Traits
from indexcalc.files.prices.pivot import Observations
from indexcalc.files.prices.vendors import Vendor
from indexcalc.files.table.columns import Coded
from indexcalc.files.text.date_column import LEFT_OUT
from indexcalc.files.text.numbers import is_number, number_or_nan
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.events import ratio_text
from indexcalc.model.prices import Adjustment, PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few

# The most telling first.
ROLES = ("adjusted_close", "cumulative_price_factor", "growing_factor", "previous_close", "return")
# These speak of the previous trading day, which need not be the previous row.
_ABOUT_THE_DAY_BEFORE = ("previous_close", "return")
_LARGE_SPLITS = (1.5, 2.5, *range(2, 51), 60, 70, 75, 80, 100, 150, 200, 250)
_SMALL_SPLITS = (1.1, 1.2, 1.25, 4 / 3, 1.4, 1.6, 5 / 3, 1.75, 1.8)
# The largest step that passes as rounding, and as a dividend that the file does not list.
_NOISE, _ANY_DIVIDEND = 0.03, 0.18
# How near to a split's ratio a step must be, and the unlisted dividend that may share a large split's row.
_NEAR, _DIVIDEND_BESIDE = 0.002, 0.03
_SMALLEST_DIVIDEND = 0.001


class Witness(NamedTuple):
    role: str
    name: str


class Evidence(NamedTuple):
    # Each with its row.
    adjustments: Sequence[tuple[int, Adjustment]] = ()
    unlisted_payers: frozenset[str] = frozenset()

    def adjustments_in(self, rows: slice) -> tuple[Adjustment, ...]:
        return tuple(found for row, found in self.adjustments if rows.start <= row < rows.stop)

    def with_implied_splits(self, listed: VendorColumns, log: Log) -> VendorColumns:
        implied = [(row, found) for row, found in self.adjustments if found.kind == "implied split"]
        if not implied:
            return listed
        splits = np.zeros(len(listed.rows.values)) if listed.splits is None else listed.splits.copy()
        for row, found in implied:
            splits[row] = found.factor
        names = [f"{own.symbol} {ratio_text(own.factor)} on {period_of(listed.rows, row)}" for row, own in implied]
        first = implied[0][1]
        log.note(f"{first.witness} shows splits in the closes that are not listed: {first_few(names)}", first.place)
        return listed._replace(splits=splits)


NOTHING = Evidence()


def returns_in(cells: Coded) -> Floats:
    def figure(text: str) -> float:
        return number_or_nan(text, "," if "," in text else ".") if is_number(text) and "%" not in text else np.nan

    return np.array([figure(text) for text in cells.values])[cells.codes]


def with_adjustment_settled(table: PriceTable, vendor: Vendor) -> PriceTable:
    """What the rows show goes before what the layout implies."""
    if table.adjusted_is_stated:
        return table
    with_splits = {found.symbol for found in table.adjustments if found.kind != "unexplained"}
    if with_splits.issuperset(table.symbols):
        return table._replace(adjusted="none", may_be_adjusted=False)
    is_later = vendor.last_day and table.timeline.days[-1] > np.datetime64(vendor.last_day).astype(int)
    if table.may_be_adjusted and is_later:
        return table._replace(adjusted="splits", may_be_adjusted=False, layout=vendor.name.partition(" before")[0])
    return table


def examine(
    listed: VendorColumns, witness: Witness, numbers: Mapping[str, Floats], traits: Traits, file_sizes: Sequence[int]
) -> Evidence:
    rows, values = listed.rows, numbers[witness.role]
    if witness.role == "adjusted_close" and np.array_equal(rows.values, values):
        return NOTHING
    # Each download is adjusted up to its own last date.
    files = np.repeat(np.arange(len(file_sizes)), file_sizes if witness.role == "adjusted_close" else 0)
    before, after = _neighbours(rows, witness.role, values, files)
    steps = _steps(witness.role, rows.values, values, before, after)
    if witness.role in _ABOUT_THE_DAY_BEFORE and np.count_nonzero(np.abs(steps - 1) < 0.005) < len(steps) / 2:
        return NOTHING
    judge = _Judge(listed, witness, numbers, traits)
    moved = np.flatnonzero(np.abs(steps - 1) > _SMALLEST_DIVIDEND)
    before, after, steps = before[moved], after[moved], steps[moved]
    in_one_file = files[before] == files[after] if len(files) else np.ones(len(moved), dtype=bool)
    rounding = judge.rounding(before, after)
    adjustments, beyond_splits = [], steps.copy()
    is_undone = _undone_at_once(steps, before, after)
    for pair in np.flatnonzero(judge.stand_out(steps, after)).tolist():
        found = judge.adjustment(float(steps[pair]), float(rounding[pair]), int(before[pair]), int(after[pair]))
        if found and found.kind == "implied split" and is_undone[pair]:
            found = found._replace(kind="unexplained")
        if found and found.kind != "unexplained":
            beyond_splits[pair] /= found.factor
        if found and (in_one_file[pair] or found.kind != "unexplained"):
            adjustments.append((int(after[pair]), found))
    is_dividend = judge.hides_dividends & in_one_file & (beyond_splits - 1 > _SMALLEST_DIVIDEND + rounding)
    return Evidence(adjustments, frozenset(rows.symbols.take(after[is_dividend]).texts()))


def _undone_at_once(steps: Floats, before: Ints, after: Ints) -> Mask:
    """The steps into and out of one wrong close, which are no splits."""
    cancel = (after[:-1] == before[1:]) & (np.abs(steps[:-1] * steps[1:] - 1) < _NOISE)
    return np.append(cancel, False) | np.append(False, cancel)


def _neighbours(rows: Observations, role: str, values: Floats, files: Ints) -> tuple[Ints, Ints]:
    """Pairs of rows that follow one another in a symbol's history."""
    usable = rows.values > 0 if role in _ABOUT_THE_DAY_BEFORE else (rows.values > 0) & (values > 0)
    if LEFT_OUT in rows.dates.ordinals:
        usable &= rows.dates.ordinals[rows.date_codes] != LEFT_OUT
    symbols = rows.symbols.codes
    days = np.sort(rows.dates.ordinals).searchsorted(rows.dates.ordinals)[rows.date_codes]
    histories = symbols.astype(np.int64) * (files[-1] + 1) + files if len(files) else symbols.astype(np.int64)
    order = np.argsort(histories * len(rows.dates.ordinals) + days, kind="stable")
    order = order[usable[order]]
    before, after = order[:-1], order[1:]
    follows = (symbols[before] == symbols[after]) & (days[before] < days[after])
    return before[follows], after[follows]


def _steps(role: str, closes: Floats, values: Floats, before: Ints, after: Ints) -> Floats:
    """By how much more the closes fall than their witness does: 2 over a 2:1 split. NaN where it cannot tell."""
    if role == "adjusted_close":
        return closes[before] / values[before] * (values[after] / closes[after])
    if role == "cumulative_price_factor":
        return values[before] / values[after]
    if role == "growing_factor":
        return values[after] / values[before]
    if role == "previous_close":
        return closes[before] / np.where(values[after] > 0, values[after], np.nan)
    # Returns of -66 and the like are codes for a missing one.
    return np.where(values[after] > -1, 1 + values[after], np.nan) * closes[before] / closes[after]


class _Judge:
    """What one step is."""

    def __init__(self, listed: VendorColumns, witness: Witness, numbers: Mapping[str, Floats], traits: Traits) -> None:
        self.listed, self.witness, self.closes, self.values = listed, witness, listed.rows.values, numbers[witness.role]
        self.share_factors = numbers.get("cumulative_share_factor")
        # CRSP's factor is exact, and has no ordinary dividends in it.
        self.is_exact = witness.role == "cumulative_price_factor"
        self.hides_dividends = listed.dividends is None and not self.is_exact
        self.expects_splits = traits.adjusted in (None, "none")
        self.may_imply_splits = self.expects_splits or not traits.adjusted_is_stated

    def stand_out(self, steps: Floats, rows: Ints) -> Mask:
        """Which steps are more than an ordinary dividend."""
        splits = np.zeros(len(rows)) if self.listed.splits is None else self.listed.splits[rows]
        return np.asarray(self.is_exact | (np.abs(steps - 1) >= _NOISE) | ((splits > 0) & (splits != 1)))

    def rounding(self, before: Ints, after: Ints) -> Floats:
        """How far rounding may have moved each step. An adjusted close of 0.05 has one digit left."""
        columns = [self.closes, self.values] if self.witness.role == "adjusted_close" else [self.closes]
        figures = np.array([column[rows] for column in columns for rows in (before, after)])
        units = np.select([figures.round(places) == figures for places in (2, 3, 4)], [1e-2, 1e-3, 1e-4], 1e-6)
        return np.asarray((units / 2 / figures).sum(axis=0))

    def adjustment(self, step: float, rounding: float, earlier: int, row: int) -> Adjustment | None:
        split = self._listed_split(row)
        step = self._without_dividend(step, earlier, row)
        if split != 1 and abs(ln(step / split)) < min(_NOISE, abs(ln(split)) / 2) + rounding:
            return self._found("listed split", split, row)
        if abs(ln(step)) <= (0 if self.is_exact else _NOISE + rounding):
            return None
        if split == 1 and self.may_imply_splits and (ratio := self._split_in(step, rounding, earlier, row)):
            return self._found("implied split", ratio, row)
        if self.hides_dividends and 0 < ln(step / split) < _ANY_DIVIDEND + rounding:
            return None
        return self._found("unexplained", step / split, row)

    def _found(self, kind: str, factor: float, row: int) -> Adjustment:
        rows = self.listed.rows
        day = period_of(rows, row).first_day
        return Adjustment(rows.symbols.at(row), day, factor, kind, self.witness.name, rows.place(row))

    def _listed_split(self, row: int) -> float:
        splits = self.listed.splits
        return float(splits[row]) if splits is not None and splits[row] > 0 else 1.0

    def _without_dividend(self, step: float, earlier: int, row: int) -> float:
        """Vendors set a dividend against the close before it or the one after. The better fit counts."""
        dividends = self.listed.dividends
        if dividends is None or self.is_exact or not dividends[row] > 0:
            return step
        paid, split = dividends[row], self._listed_split(row)
        rests = [step / (1 + paid / self.closes[row]), step * (1 - paid / self.closes[earlier]), step]
        return float(min((rest for rest in rests if rest > 0), key=lambda rest: abs(ln(rest / split))))

    def _split_in(self, step: float, rounding: float, earlier: int, row: int) -> float | None:
        if self.is_exact:
            return self._exact_split(step, earlier, row)
        # If the closes go on as before, it is the other column that jumps.
        if abs(ln(self.closes[earlier] / self.closes[row])) < abs(ln(step)) / 4:
            return None
        slack = _DIVIDEND_BESIDE if self.hides_dividends and self.expects_splits else 0.0
        large = [*_LARGE_SPLITS, *(1 / ratio for ratio in _LARGE_SPLITS)]
        fitting = [ratio for ratio in large if -_NEAR - rounding <= ln(step / ratio) <= _NEAR + rounding + slack]
        if self.expects_splits and rounding < _NEAR:
            fitting += [ratio for ratio in _SMALL_SPLITS if abs(ln(step / ratio)) <= rounding + _NEAR / 10]
        return min(fitting, key=lambda ratio: abs(ln(step / ratio)), default=None)

    def _exact_split(self, step: float, earlier: int, row: int) -> float | None:
        """A spin-off changes the price factor alone, and by no round figure."""
        ratio = next((round(step * old) / old for old in range(1, 101) if _is_whole(step * old)), None)
        if self.share_factors is None or not (self.share_factors[[earlier, row]] > 0).all():
            return ratio
        on_shares = self.share_factors[earlier] / self.share_factors[row]
        return (ratio or step) if abs(on_shares / step - 1) < 1e-4 else None


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) < 5e-6 * value
