"""Where an index starts: its base date, and who is a member on it."""

from collections.abc import Sequence
from math import inf

import numpy as np

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.history import History
from indexcalc.equity.prepare.membership import implied_members, moves
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.events import Event
from indexcalc.model.periods import Timeline, next_weekday
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import count, first_few


def base_row(history: History) -> int:
    """The base date's close, or the last one before it. Only members' prices make a trading day."""
    if history.typed:
        return 0
    table, columns = history.table, history.table.columns()
    members = _members_near_the_base(history.basket, [event for _, event in history.events])
    own = np.array([columns[company] for company in members if company in columns] or list(columns.values()))
    rows = _candidate_rows(history.basket, table.timeline)
    return next((row for row in rows if not np.isnan(table.grid.at(np.array(row), own)).all()), rows[0])


def _members_near_the_base(basket: Basket, events: Sequence[Event]) -> list[str]:
    """The constituents, with those that had joined by the base or that left before the date they describe."""
    listed = [member.symbol for member in basket.constituents or ()]
    base_day = basket.base_date.last_day if basket.base_date else -inf
    described_day = basket.described_day(-inf)
    joined = moves(event for event in events if event.day <= base_day)
    left = moves(event for event in events if base_day < event.day <= described_day)
    others = [*(company for company, joins in joined if joins), *(company for company, joins in left if not joins)]
    return listed + others if listed else []


def _candidate_rows(basket: Basket, timeline: Timeline) -> range:
    wanted, last = basket.base_date, timeline.period(-1)
    if not wanted:
        return range(timeline.size)
    closed_since = timeline.frequency == "day" and next_weekday(last.last_day + 1) > wanted.first_day
    rows = range(timeline.row_until(wanted), -1, -1)
    if not rows or (wanted.first_day > last.last_day and not closed_since):
        raise InputError(
            f"the base date {wanted} is outside the prices, which run from {timeline.label(0)} to {last}",
            basket.place("base_date"),
        )
    return rows


def with_implied_members(history: History, base: int, log: Log) -> Basket:
    """For a basket without constituents."""
    basket, table = history.basket, history.table
    if basket.method.traded:
        return basket._replace(constituents=(), own_base_date=None, as_of=None)
    period = table.timeline.period(base)
    # A universe may hold companies that list later.
    priced = list(table.symbols) if basket.has_universe else _priced_on(table, base)
    earlier = [event for row, event in history.events if row <= base]
    later = [event for row, event in history.events if row > base]
    members = implied_members(priced, earlier, later)
    left_out = sorted(set(table.symbols).difference(priced, _mentioned([*earlier, *later])))
    if left_out:
        symbols = [history.securities.label(company, inf) for company in left_out]
        log.warn(
            f"{count(len(left_out), 'symbol')} with no price on the base date {period} left out: {first_few(symbols)};"
            " list the constituents, set a later base_date, or record an add",
            about=latest_first_price(table, left_out),
        )
    return basket._replace(constituents=tuple(Constituent(company) for company in members), as_of=period)


def latest_first_price(table: PriceTable, companies: Sequence[str]) -> int:
    """The day on which the last of them to appear did so."""
    columns, latest = table.columns(), 0
    for company in companies:
        rows, closes = table.grid.life(columns[company])
        latest = max(latest, rows.start + int((closes > 0).argmax()) if len(closes) else 0)
    return int(table.timeline.days[latest])


def _priced_on(table: PriceTable, row: int) -> list[str]:
    """A close of 0 before a company's first price only says that it has none yet."""
    closes = table.grid.row(row)
    for column in np.flatnonzero(closes == 0).tolist():
        positive = np.flatnonzero(table.grid.column(column) > 0)
        if len(positive) and positive[0] > row:
            closes[column] = np.nan
    return [company for company, close in zip(table.symbols, closes.tolist()) if close == close]


def _mentioned(events: Sequence[Event]) -> set[str]:
    """The companies whose place in the index the ledger speaks of."""
    others = {event.other_company for event in events if event.other_company and not action_of(event).renames}
    return others.union(company for company, _ in moves(events))


def described_day(basket: Basket, timeline: Timeline, base: int) -> float:
    """The constituents have the events up to this day in them."""
    if basket.method.traded and not basket.constituents:
        return -inf
    return basket.described_day(float(timeline.days[0 if basket.base_date else base]))
