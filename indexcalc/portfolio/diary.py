"""A portfolio's ledger by row and date. Unlike an index, it needs what came before its base, for costs and cash."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import action_of, is_sum_of_money
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.prepare.first_book import as_described
from indexcalc.equity.prepare.groundwork import Groundwork
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.state.book import Book
from indexcalc.equity.state.market import Market
from indexcalc.model.events import Event


class Sum(NamedTuple):
    """A row that states money, with its company's column if it has one."""

    event: Event
    column: int | None


@dataclass
class Entries:
    """What is dated on one day, in the order that it is taken."""

    row: int
    day: int
    # The day whose exchange rates it takes, which on a snapshot is not its own.
    rate_day: int
    opening: list[Change] = field(default_factory=list)
    # Dividends a share, as positions in the payouts, and those that state sums.
    per_share: list[int] = field(default_factory=list)
    dividends: list[Sum] = field(default_factory=list)
    trades: list[Change] = field(default_factory=list)
    cash_rows: list[Sum] = field(default_factory=list)

    @property
    def events(self) -> list[Event]:
        """All but the dividends a share."""
        changes = [change.event for change in (*self.opening, *self.trades)]
        return [*changes, *(own.event for own in (*self.dividends, *self.cash_rows))]


class Diary(NamedTuple):
    # The rows of the price table before the base, and then the trading days.
    market: Market
    base: int
    # By row. Pending entries are on the row after the last.
    entries: dict[int, list[Entries]]
    payouts: Payouts
    # Before the first entry.
    book: Book
    # The constituents have the events up to this day in them.
    described_day: float
    # Whether the level runs from the first entry, and not from the close of the base.
    starts_empty: bool


def write_diary(ground: Groundwork, plan: Plan) -> Diary:
    market = ground.market.on_rows(np.concatenate([np.arange(ground.base), plan.market.table_rows]))
    entries = _by_row(ground, plan, market)
    early = [own for row, listed in entries.items() if row <= ground.base for own in listed]
    is_rewound = any(change.in_constituents and change.row > ground.base for change in ground.changes)
    book = plan.book if is_rewound else as_described(ground)
    starts_empty = _starts_empty(plan, market, ground.base, early)
    return Diary(market, ground.base, entries, ground.payouts, book, ground.described_day, starts_empty)


def _by_row(ground: Groundwork, plan: Plan, market: Market) -> dict[int, list[Entries]]:
    rows = market.table_rows.searchsorted(np.arange(ground.market.size + 1)).tolist()
    found: dict[tuple[int, int], Entries] = {}

    def entries(table_row: int, day: int) -> Entries:
        key = (rows[table_row], day)
        if key not in found:
            found[key] = Entries(*key, int(ground.rate_days[table_row]) if table_row < plan.typed_rows else day)
        return found[key]

    for change in ground.changes:
        own = entries(change.row, change.event.day)
        (own.trades if change.action.direction else own.opening).append(change)
    payouts, column_of = ground.payouts, ground.table.columns()
    for position, (row, day) in enumerate(zip(payouts.rows.tolist(), payouts.source.days.tolist())):
        entries(row, day).per_share.append(position)
    for row, event in ground.history.events:
        if is_sum_of_money(event):
            own = entries(row, event.day)
            sums = own.dividends if action_of(event).is_income else own.cash_rows
            sums.append(Sum(event, column_of.get(event.company)))
    by_row = defaultdict(list)
    for row, day in sorted(found):
        by_row[row].append(found[row, day])
    return dict(by_row)


def _starts_empty(plan: Plan, market: Market, base: int, early: Sequence[Entries]) -> bool:
    """`early` are the entries up to the close of the base."""
    if plan.basket.constituents or plan.typed_rows:
        return False
    if plan.basket.base_date:
        counted = (own for own in early if own.trades or own.opening or (own.cash_rows and plan.basket.cash))
        return all(own.day >= market.days[base] for own in counted)
    return _can_be_priced_by_trades(early)


def _can_be_priced_by_trades(early: Sequence[Entries]) -> bool:
    """Before the first close, there is nothing to take a spin-off from, and no close for a trade before a split."""
    bought, unpriced = set[int](), set[int]()
    for entries in early:
        for change in entries.opening:
            action, column = change.action, change.column
            is_plain = action.renames or action.at_close or action.split_factor(change.event) != 1
            if action.joins or (column in bought and not is_plain) or (column in unpriced and action.moves_price):
                return False
        bought.update(change.column for change in entries.trades)
        unpriced.update(change.column for change in entries.trades if not change.event.price)
    return True
