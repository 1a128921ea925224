"""The fields that are worked out from earlier prices: returns, volatility, dividend yield and traded value."""

from collections.abc import Sequence
from functools import cached_property
from itertools import groupby
from math import prod
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.rewind import prices_met
from indexcalc.equity.prepare.history import prices_by_company
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.review.timetable import Timetable
from indexcalc.model.arrays import Floats, Ints, is_missing, positions_in, ratio_or
from indexcalc.model.periods import TRADING_DAYS_A_YEAR
from indexcalc.model.prices import PriceTable

_DAYS_A_YEAR = 365


class Met(NamedTuple):
    """An event, with the position that it opens and the previous close on the basis of the rows above it."""

    position: int
    change: Change
    price: float


class Past:
    """A `position` is one of the timetable's, and nothing after it is read."""

    def __init__(self, plan: Plan, timetable: Timetable, traded_values: PriceTable | None) -> None:
        self.plan, self.timetable, self.closes = plan, timetable, plan.market.closes
        self._traded_values = traded_values

    def closes_on(self, position: int) -> Floats:
        """In each company's own currency, and NaN before its first."""
        row = self.timetable.table_rows[position : position + 1]
        return np.where(self.closes.first_rows <= row, self.closes.on(row)[0], np.nan)

    def rates_on(self, position: int, moment: int) -> Floats:
        own = self._rates(self.timetable.table_rows[position : position + 1], moment)[0]
        return np.where(own > 0, own, np.nan)

    def total_growth(self, position: int, days: int) -> Floats:
        return self._with_history(self._growths(position, days).prod(axis=0), position - days)

    def volatility(self, position: int, days: int) -> Floats:
        changes = self._growths(position, days)
        changes -= changes.mean(axis=0)
        variances = np.einsum("ij,ij->j", changes, changes) / (days - 1)
        return self._with_history(np.sqrt(TRADING_DAYS_A_YEAR * variances), position - days)

    def dividend_yield(self, position: int) -> Floats:
        payouts, day = self.plan.all_payouts, self.timetable.days[position]
        paid = np.flatnonzero((payouts.source.days > day - _DAYS_A_YEAR) & (payouts.source.days <= day))
        days, columns, amounts = payouts.source.days[paid], payouts.columns[paid], payouts.amounts[paid]
        for _, change, price in self._issues:
            if day - _DAYS_A_YEAR < change.event.day <= day:
                amounts[(columns == change.column) & (days < change.event.day)] *= _dilution(change, price)
        return ratio_or(np.bincount(columns, amounts, self.closes.grid.width), self.closes_on(position), np.nan)

    def first_day_known(self) -> int:
        """That of the first price or the first dividend."""
        return int(min(self.timetable.days[0], self.plan.all_payouts.source.days.min()))

    def traded_values(self, position: int, days: int, moment: int) -> Floats:
        """Each day's, in the index currency. NaN where the prices have no volume."""
        table, rows = self._traded_by_column, self.timetable.table_rows[position - days + 1 : position + 1]
        own_rows = positions_in(table.timeline.days, self.plan.market.table_days[rows])
        # Row -1 is outside every life, so it gives NaN.
        values = table.grid.at(own_rows[:, None], np.arange(table.grid.width))
        return self._with_history(values * self._rates(rows, moment), position - days + 1)

    @cached_property
    def changes(self) -> list[Met]:
        found, rows = [], self.timetable.table_rows
        for position, group in groupby(self.plan.all_changes, lambda change: int(rows.searchsorted(change.row))):
            changes = list(group)
            before = self.closes_on(position - 1) if position else np.full(self.closes.grid.width, np.nan)
            found += [Met(position, *own) for own in zip(changes, prices_met(changes, before.item))]
        return found

    def _rates(self, rows: Ints, moment: int) -> Floats:
        """A joiner's currency is often first stated as it joins, which is by the row `moment`."""
        rates = self.plan.market.rates
        if rates is None:
            return np.ones((len(rows), self.closes.grid.width))
        quoted = self.plan.traits.currency.as_of(int(rows[-1]))
        is_stated = ~is_missing(quoted) & (quoted != self.plan.basket.parents_currency)
        currencies = np.where(is_stated, rates.of_company.as_of(int(rows[-1])), rates.of_company.as_of(moment))
        return rates.table[rows][:, currencies]

    def _with_history(self, values: Floats, first: int) -> Floats:
        return np.where(self.closes.first_rows <= self.timetable.table_rows[first], values, np.nan)

    def _growths(self, position: int, days: int) -> Floats:
        """Each close ÷ the one before it on its basis."""
        closes = self.closes.on(self.timetable.table_rows[position - days : position + 1])
        with np.errstate(divide="ignore", invalid="ignore"):
            growths = closes[1:] / closes[:-1]
        growths[np.isinf(growths)] = np.nan
        positions, columns, factors = self._adjustments
        inside = slice(*positions.searchsorted([position - days + 1, position + 1]).tolist())
        np.divide.at(growths, (positions[inside] - position + days - 1, columns[inside]), factors[inside])
        return growths

    @cached_property
    def _issues(self) -> list[Met]:
        return [met for met in self.changes if met.change.action.growth(met.change.event, met.price) != 1]

    @cached_property
    def _adjustments(self) -> tuple[Ints, Ints, Floats]:
        """By position: the column of each event that moves a price, and what it multiplies the previous close by."""
        found = []
        for position, group in groupby(self.changes, lambda met: met.position):
            moves = [met for met in group if met.change.action.moves_price and not met.change.action.joins]
            if moves and 0 < position < len(self.timetable.table_rows):
                after = self.closes_on(position)
                for number, (_, change, price) in enumerate(moves, 1):
                    factor = _factor(change, price, after, moves[number:]) if price > 0 else 1.0
                    found.append((position, change.column, factor if factor > 0 else 1.0))
        table = np.array(found).reshape(-1, 3)
        return table[:, 0].astype(np.int64), table[:, 1].astype(np.int64), table[:, 2]

    @cached_property
    def _traded_by_column(self) -> PriceTable:
        assert self._traded_values
        return prices_by_company(self._traded_values, self.plan.securities)[0].select(self.plan.companies)


def _dilution(change: Change, price: float) -> float:
    """What an issue of shares multiplies an earlier dividend by: the same as an earlier price."""
    if price > 0:
        return change.action.opening_price(change.event, price) / price
    return 1 / change.action.split_factor(change.event)


def _factor(change: Change, price: float, closes: Floats, below: Sequence[Met]) -> float:
    """A child that joins at 0 makes up for its parent's fall, by what it is worth at that day's close."""
    if change.other is not None and change.action.child_price(change.event) == 0:
        handed_out = (change.event.ratio or 0.0) * np.nan_to_num(closes[change.other])
        # The ratio is for a share as it was before that day's later rows.
        later = (met for met in below if met.change.column == change.column)
        kept = closes[change.column] * prod(met.change.action.split_factor(met.change.event) for met in later)
        return float(ratio_or(kept, kept + handed_out, 1.0))
    return change.action.opening_price(change.event, price) / price
