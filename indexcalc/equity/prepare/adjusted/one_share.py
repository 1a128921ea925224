"""What one share returned, from a download of its closes, splits and dividends."""

from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.equity.prepare import price_doubts
from indexcalc.equity.prepare.adjusted.as_traded import as_traded
from indexcalc.equity.prepare.companies.securities import NO_RENAMES
from indexcalc.model.arrays import Floats, Ints, sums_by
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event, Ledger, ratio_text
from indexcalc.model.inputs import Inputs
from indexcalc.model.methods import EQUAL
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, first_few, format_number


class ShareHistory(NamedTuple):
    # On the basis of the last date's shares.
    prices: Floats
    # With dividends reinvested, from the first price on. None if the download has no dividends in any form.
    total: Floats | None


def history_of(table: PriceTable, rows: Ints, log: Log) -> ShareHistory:
    """`table` has one symbol, and `rows` are those with a close."""
    own = _own_events(table)
    said = Log()
    (traded,), ledger = as_traded(Inputs(Basket(table.file, table.file, EQUAL), (own,)), NO_RENAMES, said)
    log.absorb(said.warnings, [note for note in said.notes if "total return" not in note])
    closes, days = traded.closes[rows, 0], table.timeline.days[rows]
    later_splits = np.ones(len(rows))
    for split in ledger.events:
        row = int(days.searchsorted(split.day))
        if 0 < row < len(rows):
            _check_split(split, closes[row - 1], closes[row], table, log)
            later_splits[:row] *= split_factor(split)
    prices = closes / later_splits
    dividends = ledger.dividends
    if ledger.size:
        numbers = {"split": len(ledger.events), "dividend": len(dividends.days)}
        counted = " and ".join(count(number, noun) for noun, number in numbers.items() if number)
        log.note(f"counted from the download: {counted}", Place(table.file))
    if not len(dividends.days):
        return ShareHistory(prices, _from_adjusted_closes(own, rows, prices[0], log))
    paid = sums_by(days.searchsorted(dividends.days), dividends.amounts, len(rows) + 1)[:-1] / later_splits
    yields = np.divide(paid, prices, out=np.zeros(len(rows)), where=prices > 0)
    yields[0] = 0.0
    return ShareHistory(prices, prices * np.cumprod(1 + yields))


def _own_events(table: PriceTable) -> PriceTable:
    """A table that was cut down to one symbol still has the events of the others."""
    symbol, events = table.symbols[0], table.events
    if events:
        splits = tuple(event for event in events.events if event.symbol == symbol)
        events = Ledger(splits, events.dividends.take(events.dividends.symbols == symbol))
    adjustments = tuple(found for found in table.adjustments if found.symbol == symbol)
    return table._replace(events=events, adjustments=adjustments, unlisted_payers=table.unlisted_payers & {symbol})


def _check_split(split: Event, before: float, after: float, table: PriceTable, log: Log) -> None:
    factor = split_factor(split)
    if not (before > 0 and after > 0):
        return
    which = f"{split.symbol}'s {ratio_text(factor)} split of {split.date}"
    move = f"{format_number(before)} to {format_number(after)}"
    if price_doubts.is_upside_down(before, after, factor):
        raise InputError(f"{which} is upside down: its prices go from {move}; write new shares ÷ old", split.place)
    if price_doubts.lacks_split(before, after, factor):
        doubt = f"{which} does not show in its prices ({move}); if they are adjusted already, --set adjusted=splits"
        if price_doubts.is_large(factor) and not table.adjusted:
            raise InputError(doubt, split.place)
        log.warn(doubt, split.place)


def _from_adjusted_closes(table: PriceTable, rows: Ints, start: float, log: Log) -> Floats | None:
    if not (table.adjusted_table and table.unlisted_payers):
        return None
    adjusted = table.adjusted_table.select(table.symbols).closes[rows, 0]
    if not (adjusted > 0).all():
        log.note("some adjusted closes are missing, so there is no total return", Place(table.file))
        return None
    log.note("the total return is that of the adjusted closes", Place(table.file))
    return np.asarray(start * adjusted / adjusted[0])


def warn_of_moves_like_splits(table: PriceTable, rows: Ints, prices: Floats, log: Log) -> None:
    before, after = prices[:-1], prices[1:]
    large = (before > 0) & (after > 0)
    large &= np.maximum(before, after) >= price_doubts.SMALLEST_SPLIT * np.minimum(before, after)
    moves = [
        f"{format_number(before[n])} to {format_number(after[n])} on {table.timeline.label(rows[n + 1])}{likeness}"
        for n in np.flatnonzero(large).tolist()
        if (likeness := price_doubts.likeness(after[n], before[n]))
    ]
    if moves:
        log.warn(
            f"{table.symbols[0]} goes from {first_few(moves, 3, '; ')}; if there was a split, give its ratio in a"
            " Stock Splits column, and if not, --set adjusted=splits",
            Place(table.file),
        )
