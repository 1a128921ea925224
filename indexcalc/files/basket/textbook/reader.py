"""A textbook's table as members. Two periods without dates make a snapshot, and any others a history."""

from collections.abc import Sequence
from math import isnan
from typing import Any, NamedTuple

import numpy as np

from indexcalc.files.basket.constituents import each_once, parse_members
from indexcalc.files.basket.holdings import Holdings, warn_of_unseen_formats
from indexcalc.files.basket.members.columns import account_for, find, with_symbols
from indexcalc.files.basket.members.rows import as_written, read_rows
from indexcalc.files.basket.textbook.figures import FigureReader, Figures
from indexcalc.files.basket.textbook.layout import Layout
from indexcalc.files.basket.textbook.workings import account_for_workings
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.currency_signs import signs_among, warn_of_mixed_currencies
from indexcalc.files.text.rate_words import has_moving_base
from indexcalc.files.text.words.headings import PRICE, QUANTITY, SHARES, WEIGHT
from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Constituent
from indexcalc.model.grid import plain_grid
from indexcalc.model.member_table import MemberTable, carried
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError
from indexcalc.model.wording import quoted

_LASTING_FIELDS = ("symbol", "name", "float", "currency", "group", "withholding")
# Printed weights are rounded to a percent at worst.
_SAME_WEIGHT = 0.006


class Textbook(NamedTuple):
    holdings: Holdings
    # Every period's prices, be it a snapshot or not.
    prices: PriceTable
    # The plain name of the column of members, such as "stock".
    noun: str
    # Whether its only quantities are named as those of the last period.
    has_last_quantities_alone: bool


def read_textbook(sheet: Sheet, layout: Layout) -> Textbook:
    _refuse_moving_bases(sheet, layout)
    columns = _lasting_columns(sheet, layout)
    symbol = columns["symbol"]
    rows = read_rows(sheet, symbol)
    if not rows:
        sheet.log.stop_on_errors()
    numeric = [*layout.headings, *(columns[field] for field in ("float", "withholding") if field in columns)]
    decimal = sheet.decimal_mark([], (row.cells[column] for column in numeric for row in rows))
    warn_of_unseen_formats(sheet, rows, columns, decimal)
    if "currency" not in columns:
        texts = (row.cells[column] for column in layout.columns.get(PRICE, {}).values() for row in rows)
        warn_of_mixed_currencies(signs_among(texts), sheet.place, sheet.log)
    parsed = parse_members(as_written(sheet, rows, columns), decimal, sheet.place, sheet.log)
    members = each_once(parsed, sheet.log)
    figures = FigureReader(sheet, layout, rows, symbol, decimal).read()
    sheet.log.stop_on_errors()

    for field, column in columns.items():
        sheet.accounting.use(column, field)
    account_for_workings(sheet, layout, figures, rows, symbol, decimal)
    unknown = account_for(
        sheet, columns, ["price", "base_price", *figures.counts, *(f"base_{own}" for own in figures.counts)]
    )
    prices = _as_prices(sheet, members, figures)
    holdings = _as_holdings(members, figures, prices, unknown)
    has_last_alone = len(layout.labels) > 1 and set(layout.columns.get(QUANTITY, ())) == {len(layout.labels) - 1}
    return Textbook(holdings, prices, sheet.plain_names[symbol], has_last_alone)


def _lasting_columns(sheet: Sheet, layout: Layout) -> dict[str, int]:
    """Those of the fields that are the same in every period."""
    found = {field: find(sheet, field) for field in _LASTING_FIELDS}
    columns = {field: column for field, column in found.items() if column is not None}
    if weights := layout.columns.get(WEIGHT):
        first, *later = (weights[own] for own in sorted(weights, key=lambda position: position or 0))
        columns["weight"] = first
        for column in later:
            sheet.accounting.leave_out(column, "only the first weights count")
            sheet.log.note(
                f"{quoted(sheet.names[column])} is left out, since only the first weights count", sheet.place
            )
    return with_symbols(sheet, columns, layout.headings.keys())


def _periods_with(counts: Floats) -> int:
    return int((~np.isnan(counts)).any(axis=1).sum())


def _as_prices(sheet: Sheet, members: Sequence[Constituent], figures: Figures) -> PriceTable:
    counts = figures.counts.get(SHARES, figures.counts.get(QUANTITY))
    return PriceTable(
        sheet.name,
        figures.timeline,
        tuple(member.symbol for member in members),
        plain_grid(figures.prices),
        counts if counts is not None and _periods_with(counts) > 1 else None,
        adjusted="none",
        layout="a row a member, with columns for each period",
    )


def _as_holdings(
    members: Sequence[Constituent], figures: Figures, prices: PriceTable, unknown: tuple[str, ...]
) -> Holdings:
    is_snapshot = prices.timeline.size == 1 or (prices.timeline.size == 2 and prices.timeline.frequency == "step")
    fields = _snapshot_fields(figures) if is_snapshot else _history_fields(figures)
    filled = []
    for column, member in enumerate(members):
        own: dict[str, Any] = {field: float(row[column]) for field, row in fields.items() if not isnan(row[column])}
        filled.append(member._replace(**own))
    paid = {} if figures.dividends is None else dict(zip(prices.symbols, map(tuple, figures.dividends.T.tolist())))
    derived = {SHARES} if figures.has_derived_counts and not figures.prices_from else set()
    if _weights_follow(members, figures):
        derived = {WEIGHT}
    table = MemberTable(None if is_snapshot else prices, paid, figures.prices_from, unknown_columns=unknown)
    return Holdings(tuple(filled), None, table, frozenset(derived))


def _snapshot_fields(figures: Figures) -> dict[str, Floats]:
    by_measure = {PRICE: figures.prices, **figures.counts}
    fields = {measure: own[-1] for measure, own in by_measure.items()}
    if len(figures.prices) > 1:
        fields |= {f"base_{measure}": own[0] for measure, own in by_measure.items()}
    if SHARES in figures.counts and np.isnan(fields[SHARES]).all():
        fields[SHARES] = figures.counts[SHARES][0]
    return fields


def _history_fields(figures: Figures) -> dict[str, Floats]:
    names = {SHARES: "shares", QUANTITY: "base_quantity"}
    return {names[measure]: carried(counts)[0] for measure, counts in figures.counts.items()}


def _weights_follow(members: Sequence[Constituent], figures: Figures) -> bool:
    """Whether a column of weights only shows each member's part of the whole value, in any period."""
    weights = np.array([member.weight for member in members], dtype=float)
    if not figures.counts or not weights.sum() > 0:
        return False
    floats = np.array([1.0 if member.free_float is None else member.free_float for member in members])
    values = figures.prices * carried(next(iter(figures.counts.values()))) * floats
    return any(
        own.sum() > 0 and np.abs(own / own.sum() - weights / weights.sum()).max() < _SAME_WEIGHT for own in values
    )


def _refuse_moving_bases(sheet: Sheet, layout: Layout) -> None:
    """One such index is a price relative. Several are on different bases, and are no history of levels."""
    names = [sheet.names[column] for column in layout.headings if has_moving_base(sheet.names[column])]
    if len(names) > 1:
        raise InputError(
            f"{quoted(names[0])} and the others like it each have their own base, so they are no levels;"
            " use an index with a fixed base, or keep one of these columns",
            sheet.place,
        )
