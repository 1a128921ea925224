"""Ordinary dividends by column, on the rows that they are paid on."""

from collections.abc import Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.history import History
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import Basket
from indexcalc.model.events import Dividends, Event, dividends_of, join_dividends


class Payouts(NamedTuple):
    """In row order."""

    rows: Ints
    columns: Ints
    # Per share as traded on the dividend's own date, in the currency of the company's prices.
    amounts: Floats
    source: Dividends

    def on_basis_of_rows(self, changes: Sequence[Change], days: Ints) -> "Payouts":
        """Per share as traded at each row's close. With weekly or monthly prices, a later split can share the row."""
        paid = self.rows[: self.rows.searchsorted(len(days))]
        early_rows = set(paid[self.source.days[: len(paid)] < days[paid]].tolist())
        amounts = self.amounts.copy()
        for change in (change for change in changes if change.row in early_rows):
            own = self._positions(change.row, change.column)
            amounts[own[self.source.days[own] < change.event.day]] /= change.action.split_factor(change.event)
        return self._replace(amounts=amounts)

    def paid(self, row: int, column: int) -> float:
        return float(self.amounts[self._positions(row, column)].sum())

    def _positions(self, row: int, column: int) -> Ints:
        start, stop = self.rows.searchsorted((row, row + 1))
        return start + np.flatnonzero(self.columns[start:stop] == column)


def is_paid_per_share(event: Event, basket: Basket) -> bool:
    """A portfolio books a dividend that states sums as it reached the account. An index takes its amount a share."""
    is_booked = basket.method.traded and event.states_sums
    return action_of(event).is_income and event.amount is not None and not is_booked


def collect_payouts(history: History, column_of: Mapping[str, int]) -> Payouts:
    """Those of the companies that have a column."""
    source = history.dividends
    rows = np.searchsorted(history.table.timeline.days, source.days)
    companies = history.securities.companies(source.symbols, source.days).tolist()
    listed = [(row, event) for row, event in history.events if is_paid_per_share(event, history.basket)]
    if listed:
        source = join_dividends(source, dividends_of(event for _, event in listed))
        rows = np.append(rows, [row for row, _ in listed])
        companies += [event.company for _, event in listed]
    columns = np.fromiter(map(column_of.get, companies, repeat(-1)), np.int64, len(rows))
    if columns.min(initial=0) < 0 or (np.diff(source.days) < 0).any() or (np.diff(rows) < 0).any():
        # A snapshot's rows follow the order of recording, which need not be that of the dates.
        order = np.lexsort((source.days, rows)) if history.typed else np.argsort(source.days, kind="stable")
        order = order[columns[order] >= 0]
        rows, columns, source = rows[order], columns[order], source.take(order)
    return Payouts(rows, columns, source.amounts, source)
