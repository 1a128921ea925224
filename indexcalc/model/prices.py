"""Prices as one table: a row a period, a column a symbol."""

from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.basket import Adjusted
from indexcalc.model.columns import ColumnUse
from indexcalc.model.events import Ledger
from indexcalc.model.grid import Grid, plain_grid
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError, Place
from indexcalc.model.rates import refusal_of_rate

# Vendors round to single precision, so two copies of one close can differ by this much.
SAME_PRICE = 2e-7
# The figures beside a close that size a member.
COUNTS = ("shares", "float")


class Adjustment(NamedTuple):
    """A day on which a download's closes part from a column that repeats them, such as the adjusted close."""

    symbol: str
    day: int
    # What the earlier closes would be divided by, beyond the file's own dividends and splits.
    factor: float
    # "listed split", "implied split" or "unexplained".
    kind: str
    # The other column's name.
    witness: str
    place: Place


class PriceTable(NamedTuple):
    """`grid` is NaN where there is no price. It is never changed in place."""

    file: str
    timeline: Timeline
    symbols: tuple[str, ...]
    grid: Grid
    quantities: Floats | None = None
    groups: Mapping[str, str] = MappingProxyType({})
    layout: str = ""
    # How the file was read, in words: its columns and decimal mark.
    reading: Mapping[str, str] = MappingProxyType({})
    # None where neither the user nor a known layout says.
    adjusted: Adjusted | None = None
    adjusted_is_stated: bool = False
    # Whether the layout implies prices as traded, but is also used for adjusted ones.
    may_be_adjusted: bool = False
    file_per_symbol: bool = False
    # The file's own dividend and split columns.
    events: Ledger | None = None
    lists_splits: bool = False
    # Whether its dividends are as they were paid, even though its closes are adjusted.
    dividends_as_traded: bool = False
    adjustments: tuple[Adjustment, ...] = ()
    # Symbols whose adjusted closes show dividends that the file does not list.
    unlisted_payers: frozenset[str] = frozenset()
    # The adjusted closes that stand beside the closes, for a caller that asks for them.
    adjusted_table: "PriceTable | None" = None
    # Likewise any "shares", "float" and "traded_value" (close × volume).
    beside: Mapping[str, "PriceTable"] = MappingProxyType({})
    # Symbols that are labelled as a rate, with that label.
    rates: Mapping[str, str] = MappingProxyType({})
    # The currency codes and signs beside the members' prices, if the basket takes them all to be in one currency.
    currencies: frozenset[str] = frozenset()
    # For a portfolio: the currency codes that each symbol's prices are given in. More than one is a fault.
    quoted_in: Mapping[str, frozenset[str]] = MappingProxyType({})
    column_uses: tuple[ColumnUse, ...] = ()

    @property
    def closes(self) -> Floats:
        """Every period × every symbol. A stock index works on `grid` instead, which can be far smaller."""
        return self.grid.dense(self.file)

    @property
    def is_adjusted(self) -> bool:
        return self.adjusted in ("splits", "all")

    @property
    def is_more_than_closes(self) -> bool:
        """Whether its vendor may have adjusted the closes, or says anything about their events."""
        return bool(self.is_adjusted or self.may_be_adjusted or self.events or self.adjustments or self.unlisted_payers)

    def with_closes(self, closes: Floats) -> "PriceTable":
        return self._replace(grid=plain_grid(closes))

    def columns(self) -> dict[str, int]:
        return {symbol: column for column, symbol in enumerate(self.symbols)}

    def select(self, symbols: Sequence[str]) -> "PriceTable":
        """These symbols in this order; one that the table lacks has no prices."""
        if tuple(symbols) == self.symbols:
            return self
        columns = self.columns()
        picks = np.array([columns.get(symbol, -1) for symbol in symbols], dtype=np.int64)

        quantities = None if self.quantities is None else plain_grid(self.quantities).select(picks).cells
        return self._replace(symbols=tuple(symbols), grid=self.grid.select(picks), quantities=quantities)

    def take(self, rows: Ints | slice) -> "PriceTable":
        quantities = None if self.quantities is None else self.quantities[rows]
        return self._replace(timeline=self.timeline.take(rows), grid=self.grid.take(rows), quantities=quantities)

    def refuse_rates(self) -> None:
        for symbol in self.symbols:
            if symbol in self.rates:
                raise InputError(refusal_of_rate(symbol, self.rates[symbol]), Place(self.file))


class ExchangeRates(NamedTuple):
    """A column a currency. Without a `base`, a rate is in the index currency, for one unit."""

    table: PriceTable
    # The currency that each rate is the units for one of, as the euro is in the ECB's file.
    base: str | None = None


class LevelFile(NamedTuple):
    """One series of a file of levels."""

    table: PriceTable
    # Those that have a level, and on them any total and net return that stand beside it.
    rows: Ints
    total_returns: Floats
    net_returns: Floats
    # Whether it is a vendor's download of a share, whose closes are no levels until its events are allowed for.
    is_download: bool


def all_quoted_in(parts: Iterable[Mapping[str, frozenset[str]]]) -> dict[str, frozenset[str]]:
    joint: dict[str, frozenset[str]] = {}
    for part in parts:
        for symbol, codes in part.items():
            joint[symbol] = joint.get(symbol, frozenset()) | codes
    return joint


def differ(first: Floats, second: Floats) -> Mask:
    """Where both have a price and the two are not the same."""
    return np.abs(first - second) > SAME_PRICE * np.abs(first)
