"""One instrument's open, high, low and close, told by their shape whatever they are called."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices.downloads.other_columns import is_beside_a_close
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import find_decimal, number_or_nan
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import InputError
from indexcalc.model.wording import first_few, quoted

# A table with more columns of figures is no download of one instrument.
_MOST_COLUMNS = 20
# The usual high ÷ low of bars that are close together, and of any bars at all.
_CLOSE_TOGETHER, _WIDEST = 1.25, 2.0
# Real downloads have a few rows whose close is outside their range.
_ROWS_IN_ORDER = 0.97


class Bars(NamedTuple):
    high: int
    low: int
    # Their shape does not tell these two apart.
    open_and_close: tuple[int, int]


def refuse_bars(sheet: Sheet, columns: Sequence[int]) -> None:
    if bars := bars_among(sheet, columns):
        names = first_few([quoted(sheet.names[n]) for n in sorted((bars.high, bars.low, *bars.open_and_close))])
        first, second = (quoted(sheet.names[column]) for column in bars.open_and_close)
        raise InputError(
            f"{names} move as one instrument's open, high, low and close, and no name says which is the close; set"
            f" columns: {{close: NAME}} to {first} or {second}, or if they are members, list the constituents",
            sheet.place,
        )


def bars_among(sheet: Sheet, columns: Sequence[int]) -> Bars | None:
    """The first rows propose four columns, and the whole table decides."""
    if not 4 <= len(columns) <= _MOST_COLUMNS:
        return None
    texts = {column: [row.cell(column) for row in sheet.sample_rows] for column in columns}
    mark = sheet.source.decimal or find_decimal(cell for cells in texts.values() for cell in cells).mark or "."
    sample = {column: _figures(cells, mark) for column, cells in texts.items()}
    for bars in _candidates(sample):
        four = [bars.high, bars.low, *bars.open_and_close]
        whole = np.array([_figures(cells.values, mark)[cells.codes] for cells in sheet.cells.in_full(four)])
        # Among many members, some four may fall into the shape by chance.
        is_alone = sum(_may_be_a_member(sample[n], sample[bars.high]) for n in columns if n not in four) <= 2
        is_download = is_alone and any(_is_volume_or_change(sheet, n, texts[n]) for n in columns if n not in four)
        if _are_bars(whole[:, (whole > 0).all(axis=0)], is_alone, is_download):
            return bars
    return None


def _figures(cells: Sequence[str], mark: str) -> Floats:
    return np.array([number_or_nan(cell, mark) for cell in cells], dtype=float)


def _candidates(sample: dict[int, Floats]) -> Iterator[Bars]:
    """A highest and a lowest column, with two that keep between them."""
    above = {pair for pair in permutations(sample, 2) if _keeps_just_above(sample[pair[0]], sample[pair[1]])}
    for high, low in sorted(above):
        between = [column for column in sample if (high, column) in above and (column, low) in above]
        for first, second in combinations(between, 2):
            # A download has them side by side, or with a volume or a change among them.
            if max(high, low, first, second) - min(high, low, first, second) <= 5:
                yield Bars(high, low, (first, second))


def _keeps_just_above(upper: Floats, lower: Floats) -> bool:
    both = (upper > 0) & (lower > 0)
    ratios = upper[both] / lower[both]
    return bool(both.any() and ((ratios >= 1) & (ratios <= _WIDEST)).mean() >= 0.8)


def _may_be_a_member(values: Floats, high: Floats) -> bool:
    """Changes turn negative or are missing, and volumes are far larger or jump about."""
    known = values[~np.isnan(values)]
    if not len(known) or (known <= 0).any() or known.max() > 1000 * np.nanmax(high):
        return False
    return len(known) < 2 or bool(np.abs(np.diff(np.log(known))).mean() < 0.15)


def _is_volume_or_change(sheet: Sheet, column: int, cells: Sequence[str]) -> bool:
    return is_beside_a_close(sheet.plain_names[column]) or any(cell.endswith(("%", "K", "M")) for cell in cells)


def _are_bars(four: Floats, is_alone: bool, is_download: bool) -> bool:
    """A few days may all rise, so beside a volume or a change the inner two need not change places."""
    high, low, first, second = four
    if not len(high):
        return False
    in_order = (high >= np.maximum(first, second)) & (low <= np.minimum(first, second))
    leads = np.sign(first - second)[first != second]
    swaps = np.count_nonzero(np.diff(leads))
    if in_order.mean() < _ROWS_IN_ORDER or swaps < len(leads) // 10 or not (swaps or is_download):
        return False
    ranges = np.sort(np.log(high / low))
    usual_range = ranges[len(ranges) // 2]
    if is_alone and usual_range <= np.log(_CLOSE_TOGETHER):
        return True
    if swaps < max(2, len(leads) // 4):
        return False
    # Bars are about as tall as the moves from one to the next. Members are further apart than that.
    move = max(np.abs(np.diff(np.log(own))).mean() for own in (first, second))
    return bool(usual_range <= 4 * move)
