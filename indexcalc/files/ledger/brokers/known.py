"""What the ledger and the prices say of the corporate actions that a broker books."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.files.ledger.brokers import ratios
from indexcalc.files.ledger.brokers.lines import Kind, Line
from indexcalc.model.events import Event
from indexcalc.model.prices import PriceTable

# A broker books an action up to this long from its date.
BOOKED_WITHIN_DAYS = 7
# The shares of a stock dividend or a spin-off may reach the account this long after the ex-date.
_DELIVERED_WITHIN_DAYS = 35


class Fall(NamedTuple):
    """A close ÷ the next one, which is that of `day`."""

    factor: float
    day: int


def near(events: Iterable[Event], day: int) -> list[Event]:
    return [event for event in events if abs(event.day - day) <= BOOKED_WITHIN_DAYS]


def deliverable(events: Iterable[Event], day: int) -> list[Event]:
    """Those whose shares may reach an account on a day, the nearest first."""
    found = (event for event in events if -BOOKED_WITHIN_DAYS <= day - event.day <= _DELIVERED_WITHIN_DAYS)
    return sorted(found, key=lambda event: abs(event.day - day))


def splits_of(symbol: str, events: Iterable[Event]) -> list[Event]:
    return [event for event in events if event.symbol == symbol and split_factor(event) != 1]


class Known:
    """`recorded` is the basket's own ledger, and `lines` are the brokers' rows."""

    def __init__(self, recorded: Sequence[Event], prices: Sequence[PriceTable], lines: Sequence[Line]) -> None:
        self.recorded, self._prices = recorded, prices
        listed = [event for table in prices if table.events for event in table.events.events]
        # What the downloads list as splits: those that stand for a spin-off, and the true ones.
        self.spinoff_factors = [own for own in listed if self._is_spinoff(own, lines)]
        self.downloaded = [own for own in listed if own not in self.spinoff_factors]

    def _is_spinoff(self, split: Event, lines: Sequence[Line]) -> bool:
        if split_factor(split) <= 1 or ratios.is_usual(split_factor(split)):
            return False
        if any((own.action, own.symbol) == ("spinoff", split.symbol) for own in near(self.recorded, split.day)):
            return True
        booked = [own for own in lines if own.kind in (Kind.SPLIT, Kind.SPINOFF) and deliverable([split], own.day)]
        is_booked_as_split = any((own.kind, own.symbol) == (Kind.SPLIT, split.symbol) for own in booked)
        return not is_booked_as_split and any(own.kind is Kind.SPINOFF for own in booked)

    def fall(self, symbol: str, day: int) -> Fall | None:
        """The largest move of a symbol's closes around a day, where they are as traded."""
        for table in (table for table in self._prices if symbol in table.symbols and not table.is_adjusted):
            closes = table.grid.column(table.symbols.index(symbol))
            days, closes = table.timeline.days[closes > 0], closes[closes > 0]
            rows = np.flatnonzero(np.abs(days[1:] - day) <= BOOKED_WITHIN_DAYS)
            if len(rows):
                falls = closes[rows] / closes[rows + 1]
                largest = np.abs(np.log(falls)).argmax()
                return Fall(float(falls[largest]), int(days[rows[largest] + 1]))
        return None
