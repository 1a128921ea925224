"""Splits that dated shares show, and that neither the ledger nor the prices record."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.equity.prepare.member_tables.implied_splits import implied_split
from indexcalc.model.events import Event
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.rulebook.fields import FieldTable

# The smallest split that is recognised is 11:10.
_LEAST_CHANGE = 1.09


def with_listed_splits(inputs: Inputs, listings: FieldTable, log: Log) -> Inputs:
    """A count that multiplies on the very date on which its price divides."""
    if "shares" not in listings.columns:
        return inputs
    order = np.argsort(listings.codes, kind="stable")
    codes, days, counts = listings.codes[order], listings.days[order], listings.columns["shares"][order]
    low, high = np.minimum(counts[1:], counts[:-1]), np.maximum(counts[1:], counts[:-1])
    recorded, events = _recorded_days(inputs), []
    tables = [(table, table.columns()) for table in inputs.tables]
    for n in np.flatnonzero((np.diff(codes) == 0) & (high > _LEAST_CHANGE * low)).tolist():
        symbol, day = listings.symbols[codes[n]], int(days[n + 1])
        move = _move([(table, columns[symbol]) for table, columns in tables if symbol in columns], day)
        if move is None or any(days[n] < own <= day for own in recorded[symbol]):
            continue
        (period, prices), place = move, listings.places[day]
        if ratio := implied_split(symbol, (counts[n], counts[n + 1]), prices, f"--date {period}", place, log):
            events.append(Event(period.first_day, str(period), "split", symbol, ratio=ratio, place=place))
    return inputs._replace(ledger=inputs.ledger._replace(events=(*events, *inputs.ledger.events)))


def _recorded_days(inputs: Inputs) -> dict[str, list[int]]:
    """By symbol: the days of the events that change its number of shares."""
    recorded = defaultdict[str, list[int]](list)
    for ledger in (inputs.ledger, *(table.events for table in inputs.prices if table.events)):
        for event in ledger.events:
            if split_factor(event) != 1 or event.ratio:
                recorded[event.symbol].append(event.day)
    # The constituents and the ledger may know one company by different symbols.
    for event in inputs.ledger.events:
        if action_of(event).renames and event.other:
            days, others = recorded[event.symbol], recorded[event.other]
            if others is not days:
                days += others
            recorded.update({symbol: days for symbol, own in recorded.items() if own is others})
    return recorded


def _move(columns: Sequence[tuple[PriceTable, int]], day: int) -> tuple[Period, tuple[float, float]] | None:
    """A symbol's last close before a day, and its close on it."""
    for table, column in columns:
        closes = table.grid.column(column)
        rows = np.flatnonzero(~np.isnan(closes) & (table.timeline.days <= day))[-2:].tolist()
        if len(rows) == 2 and table.timeline.days[rows[1]] == day:
            return table.timeline.period(rows[1]), (float(closes[rows[0]]), float(closes[rows[1]]))
    return None
