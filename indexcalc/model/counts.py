"""Shares and floats that stand beside the closes, in the prices and in the store."""

from collections.abc import Sequence

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.joining import combine
from indexcalc.model.prices import COUNTS, PriceTable
from indexcalc.model.problems import Log, Place
from indexcalc.model.wording import first_few


def counts_beside(prices: Sequence[PriceTable], store: PriceTable | None) -> dict[str, PriceTable]:
    """By field. The store's prevail."""
    found = {}
    for field in COUNTS:
        parts = [table.beside[field] for table in prices if field in table.beside]
        stored = store.beside.get(field) if store else None
        if parts or stored:
            found[field] = combine(parts, Log(), corrections=stored)
    return found


def stored_days_with_shares(store: PriceTable | None) -> Ints:
    """A date with closes alone says nothing of who is a member."""
    if store is None or "shares" not in store.beside:
        return np.zeros(0, dtype=np.int64)
    shares = store.beside["shares"]
    days: Ints = shares.timeline.days[~np.isnan(shares.closes).all(axis=1)]
    return days


def refuse_uncounted(symbols: Sequence[str], file: str, log: Log) -> None:
    log.error(f"no shares for {first_few(symbols)}; add them beside the prices", Place(file))
    log.stop_on_errors()


def figures_on(table: PriceTable, day: int) -> Floats:
    """By column. All NaN if the table lacks that day."""
    row = int(table.timeline.days.searchsorted(day))
    has_row = row < table.timeline.size and table.timeline.days[row] == day
    return table.grid.row(row) if has_row else np.full(len(table.symbols), np.nan)
