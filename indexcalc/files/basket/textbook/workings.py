"""Columns that a textbook works out from the others. They do not count, but a slip in either shows in them."""

from collections.abc import Sequence

import numpy as np

from indexcalc.files.basket.members.rows import MemberRow
from indexcalc.files.basket.textbook.figures import Figures
from indexcalc.files.basket.textbook.layout import Layout
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.headings import product_in
from indexcalc.files.text.numbers import number_or_nan
from indexcalc.files.text.words.headings import DIVIDEND, VALUE
from indexcalc.model.arrays import Floats
from indexcalc.model.member_table import carried
from indexcalc.model.wording import format_number, quoted

_WHY = "worked out from the other columns"
# Printed products are rounded.
_ROOM = 0.02


def account_for_workings(
    sheet: Sheet, layout: Layout, figures: Figures, rows: Sequence[MemberRow], symbol: int, decimal: str
) -> None:
    products = _products(figures)
    for column in sheet.accounting.unaccounted():
        heading, name = layout.headings.get(column), sheet.names[column]
        if heading and heading.measure == DIVIDEND:
            continue
        printed = np.array([number_or_nan(row.cells[column], decimal) for row in rows])
        fits = any(not len(_misfits(printed, own)) for own in products.values()) and np.isfinite(printed).sum() > 1
        if heading or fits:
            sheet.accounting.leave_out(column, _WHY)
        periods = product_in(name) if figures.timeline.ordinals[0] == 0 or len(figures.prices) == 2 else None
        for position, own in layout.columns.get(VALUE, {}).items():
            if own == column and position is not None:
                periods = (position, position)
        if periods in products and not fits and len(odd := _misfits(printed, products[periods])):
            row = rows[odd[0]]
            sheet.log.warn(
                f"{row.cells[symbol]}'s {quoted(name)} is {row.cells[column]}, but its price × count is"
                f" {format_number(products[periods][odd[0]])}; correct the figure that was mistyped",
                row.place,
            )


def _products(figures: Figures) -> dict[tuple[int, int] | None, Floats]:
    """By the periods of the price and of the count."""
    if not figures.counts or len(figures.prices) > 12:
        return {}
    counts, periods = carried(next(iter(figures.counts.values()))), range(len(figures.prices))
    return {(priced, counted): figures.prices[priced] * counts[counted] for priced in periods for counted in periods}


def _misfits(printed: Floats, ours: Floats) -> np.ndarray:
    """The members for which the two differ, on whichever power of ten the column is printed."""
    known = np.flatnonzero((printed > 0) & (ours > 0))
    if not len(known):
        return np.flatnonzero(np.isfinite(printed))
    scale = 10 ** np.round(np.median(np.log10(printed[known] / ours[known])))
    rounding = 0.5 if (printed[known] % 1 == 0).all() and printed[known].max() > 20 else 0.05
    expected = scale * ours[known]
    return known[np.abs(printed[known] - expected) > np.maximum(_ROOM * expected, rounding)]
