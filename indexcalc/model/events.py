"""The ledger of corporate actions and index changes."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask, Texts
from indexcalc.model.periods import Period
from indexcalc.model.problems import Place


class Event(NamedTuple):
    day: int
    date: str
    action: str
    symbol: str
    ratio: float | None = None
    amount: float | None = None
    price: float | None = None
    shares: float | None = None
    free_float: float | None = None
    weight: float | None = None
    other: str | None = None
    factor: float | None = None
    currency: str | None = None
    group: str | None = None
    withholding: float | None = None
    # A portfolio's sums of money. `total` is before `fee` and `tax`, and all three are in `total_currency`, if any.
    total: float | None = None
    fee: float | None = None
    tax: float | None = None
    total_currency: str | None = None
    # Rows that one command recorded share an entry number.
    entry: int | None = None
    # On a snapshot: the prices that the event was applied to, and other typed figures under keys like "A.shares".
    closes: Mapping[str, float] | None = None
    typed: Mapping[str, float] | None = None
    # On a snapshot: whether its user gave the date. The default, today, only keeps the events in order.
    date_given: bool | None = None
    # On a snapshot: whether a split came between the base prices and the prices.
    in_prices: bool | None = None
    place: Place | None = None
    # Whether `weight` was written as a percentage. A bare number's scale depends on the other weights of its date.
    weight_is_fraction: bool = False
    # The companies that the two symbols mean, where renames make that differ from the symbols themselves.
    security: str | None = None
    other_security: str | None = None

    @property
    def company(self) -> str:
        return self.security or self.symbol

    @property
    def other_company(self) -> str | None:
        return self.other_security or self.other

    @property
    def states_sums(self) -> bool:
        return not (self.total is None and self.fee is None and self.tax is None)

    @property
    def charges(self) -> float:
        return (self.fee or 0.0) + (self.tax or 0.0)

    @property
    def terms(self) -> tuple[object, ...]:
        """What makes two events of one date the same event."""
        figures = (self.ratio, self.amount, self.price, self.shares, self.free_float, self.weight, self.factor)
        return (self.action, self.symbol, self.other, *figures, self.total, self.fee, self.tax)


class Dividends(NamedTuple):
    """Ordinary dividends by column, because a ledger may hold hundreds of thousands."""

    days: Ints
    symbols: Texts
    amounts: Floats
    # A row's own currency, or None.
    currencies: Texts
    # A row's own rate of withholding, and the shares that a portfolio's dividend was paid on, or NaN.
    withholdings: Floats
    shares: Floats
    files: Texts
    lines: Ints

    def take(self, rows: Ints | Mask) -> "Dividends":
        return Dividends._make(column[rows] for column in self)

    def place(self, row: int) -> Place:
        return Place(self.files[row], int(self.lines[row]))


def dividends_of(events: Iterable[Event]) -> Dividends:
    listed = list(events)
    places = [event.place or Place("") for event in listed]
    return Dividends(
        np.array([event.day for event in listed], dtype=np.int64),
        np.array([event.symbol for event in listed], dtype=object),
        np.array([event.amount for event in listed], dtype=float),
        np.array([event.currency for event in listed], dtype=object),
        np.array([event.withholding for event in listed], dtype=float),
        np.array([event.shares for event in listed], dtype=float),
        np.array([place.file for place in places], dtype=object),
        np.array([place.line for place in places], dtype=np.int64),
    )


def events_of(dividends: Dividends) -> list[Event]:
    return [_event_of(dividends, row) for row in range(len(dividends.days))]


def _event_of(dividends: Dividends, row: int) -> Event:
    day, withholding, shares = int(dividends.days[row]), dividends.withholdings[row], dividends.shares[row]
    return Event(
        day,
        str(Period("day", day)),
        "dividend",
        dividends.symbols[row],
        amount=float(dividends.amounts[row]),
        shares=None if np.isnan(shares) else float(shares),
        currency=dividends.currencies[row],
        withholding=None if np.isnan(withholding) else float(withholding),
        place=dividends.place(row),
    )


def join_dividends(*parts: Dividends) -> Dividends:
    return Dividends(*(np.concatenate(columns) for columns in zip(*parts)))


class Ledger(NamedTuple):
    """`events` in file order. A dividend is among them only when a command recorded it, or it states sums."""

    events: tuple[Event, ...] = ()
    dividends: Dividends = dividends_of(())

    @property
    def size(self) -> int:
        return len(self.events) + len(self.dividends.days)

    def all_events(self) -> list[Event]:
        """With each dividend as one."""
        return [*self.events, *events_of(self.dividends)]


@lru_cache(maxsize=1 << 10)
def ratio_text(ratio: float) -> str:
    for old in (*range(1, 101), round(1 / ratio) or 1):
        if abs(ratio * old - round(ratio * old)) < 1e-9 * ratio:
            return f"{round(ratio * old)}:{old}"
    return f"{ratio:.10g}:1"
