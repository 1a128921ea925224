"""Who has shares beside the closes of a long table, and when, by symbol.

The ledger is not known here. `equity` follows the figures from date to date, once it knows the companies and events.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.files.basket.dated.listings import settings_at_base
from indexcalc.files.basket.dated.rows import Rows, listing_of, rows_of, stacked
from indexcalc.model.arrays import Floats, Ints, Mask, distinct, last_until
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.counts import counts_beside, figures_on, refuse_uncounted, stored_days_with_shares
from indexcalc.model.joining import combine
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log


class _Counts(NamedTuple):
    """What is known at one close, by column. An empty cell has the figure before it."""

    day: int
    has_row: Mask
    figures: dict[str, Floats]


def with_counts(basket: Basket, prices: Sequence[PriceTable], store: PriceTable | None, log: Log) -> Basket:
    """Some of `prices` have shares."""
    counted = [table for table in prices if "shares" in table.beside]
    # What the store replaces is noted when the closes are joined for the index.
    closes = combine(counted, Log(), corrections=_dates_with_shares(store))
    own = _own_listings(basket, closes)
    closes = closes.select(own.symbols.values)
    tables = {field: table for field, table in counts_beside(counted, store).items() if field not in own.columns}
    rows = _listings(basket, own, _counts_by_day(closes, tables, distinct(own.days)), closes.file)
    wanted = basket.symbols or {symbol for table in prices for symbol in table.symbols}
    lacking = sorted(set(wanted).difference(rows.symbols.values))
    if not len(rows.days):
        refuse_uncounted(lacking, closes.file, log)
    if lacking and basket.constituents and not basket.listings:
        # They may have theirs under another symbol, which only the ledger can tell.
        others = own.take(np.isin(own.symbols.values, lacking)[own.symbols.codes])
        rows = stacked([rows, others._replace(days=np.full(len(others.days), rows.days[0]))])._replace(file=rows.file)
    found = settings_at_base(rows, basket.base_date, basket.places)
    found |= {"listings_are_counts": not basket.listings, "counted_fields": tuple(tables)}
    if basket.constituents and not basket.listings:
        # One that has no row at the base may have it under another symbol.
        at_base = {member.symbol: member for member in found["constituents"]}
        first = {rows.symbols.at(row): row for row in np.unique(rows.symbols.codes, return_index=True)[1].tolist()}
        found["constituents"] = tuple(
            at_base.get(own.symbol) or own._replace(shares=rows.columns["shares"][first[own.symbol]])
            for own in basket.constituents
        )
    return basket._replace(**found, own_base_date=basket.own_base_date or found["base_date"])


def _dates_with_shares(store: PriceTable | None) -> PriceTable | None:
    days = stored_days_with_shares(store)
    return store.take(np.flatnonzero(np.isin(store.timeline.days, days))) if store and len(days) else None


def _own_listings(basket: Basket, closes: PriceTable) -> Rows:
    """Who may be a member, with whatever else the basket says of each."""
    if basket.listings:
        return rows_of(basket.listings, closes.timeline.frequency)
    members = basket.constituents or [Constituent(symbol) for symbol in closes.symbols]
    return listing_of(members, None, closes.timeline.period(0), closes.file)


def _counts_by_day(closes: PriceTable, tables: dict[str, PriceTable], listed_days: Ints) -> Iterator[_Counts]:
    tables = {field: table.select(closes.symbols) for field, table in tables.items()} | {"close": closes}
    figures = {field: np.full(len(closes.symbols), np.nan) for field in tables if field != "close"}
    for day in distinct(np.concatenate([closes.timeline.days, listed_days])).tolist():
        today = {field: figures_on(table, day) for field, table in tables.items()}
        figures = {field: np.where(np.isnan(today[field]), known, today[field]) for field, known in figures.items()}
        yield _Counts(day, ~np.isnan(today["close"]) | ~np.isnan(today["shares"]), figures)


def _listings(basket: Basket, own: Rows, days: Iterator[_Counts], file: str) -> Rows:
    """Those of the basket, or else one for each date on which the symbols change."""
    found: list[tuple[int, Ints, dict[str, Floats]]] = []
    own_days, last = distinct(own.days), None
    for counts in days:
        if counts.day < own_days[0]:
            continue
        own_day = own_days[last_until(own_days, counts.day)]
        rows = np.arange(*own.days.searchsorted([own_day, own_day + 1]))
        codes = own.symbols.codes[rows]
        if not basket.listings:
            rows = rows[counts.has_row[codes] & (counts.figures["shares"][codes] > 0)]
        if len(rows) and rows.tobytes() != last:
            figures = {field: values[own.symbols.codes[rows]] for field, values in counts.figures.items()}
            found.append((counts.day, rows, figures))
            last = rows.tobytes()
    if not found:
        return own.take(np.zeros(0, dtype=np.int64))
    listed = own.take(np.concatenate([rows for _, rows, _ in found]))
    columns = {field: np.concatenate([figures[field] for _, _, figures in found]) for field in found[0][2]}
    return listed._replace(
        file=file,
        days=np.concatenate([np.full(len(rows), day) for day, rows, _ in found]),
        columns=listed.columns | columns,
        names=listed.names | {field: field for field in columns},
    )
