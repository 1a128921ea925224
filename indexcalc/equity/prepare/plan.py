"""Everything that is settled before the first level, on the rows of the index's own trading days."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.dividends import Payouts
from indexcalc.equity.prepare.first_book import Steps, first_book
from indexcalc.equity.prepare.groundwork import Groundwork
from indexcalc.equity.prepare.price_doubts import PriceDoubt
from indexcalc.equity.prepare.trading_days import NewMembers, trading_rows
from indexcalc.equity.rules.schedule import schedule_of
from indexcalc.equity.state.book import Book
from indexcalc.equity.state.listing import Listing
from indexcalc.equity.state.market import Market
from indexcalc.equity.state.traits import Traits
from indexcalc.model.arrays import Ints
from indexcalc.model.basket import Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import Log
from indexcalc.model.rulebook.calendars import Calendar
from indexcalc.model.rulebook.rules import Schedule


class Plan(NamedTuple):
    basket: Basket
    schedule: Schedule
    currency: str | None
    # Each column's company, and the symbols that it has had.
    companies: tuple[str, ...]
    securities: Securities
    traits: Traits
    market: Market
    # The constituents have the events up to this day in them.
    described_day: float
    # At the base, with the events up to it.
    book: Book
    # The events after the base, by the market's rows. Pending ones are on the row after the last.
    changes: dict[int, list[Change]]
    # By the row that opens on them.
    listings: dict[int, list[Listing]]
    payouts: Payouts
    # The same two from before the base too, on the rows of the price table. Only a rule's fields need them.
    all_changes: list[Change]
    all_payouts: Payouts
    doubts: list[PriceDoubt]
    # By column: the days on which the ledger accepts its price.
    accepted: dict[int, list[int]]
    # Companies whose prices came with a statement of what they are adjusted for.
    stated: frozenset[str]
    # How many of the first rows are a snapshot's own.
    typed_rows: int
    # The rows that a user sees, and their dates.
    shown: Ints
    timeline: Timeline
    has_base: bool
    calendars: Mapping[str, Calendar]

    @property
    def calendar(self) -> Calendar | None:
        return self.calendars.get(self.basket.calendar or "")

    def columns(self) -> dict[str, int]:
        return {company: column for column, company in enumerate(self.companies)}

    def label(self, column: int, row: int) -> str:
        return self.securities.label(self.companies[column], self.market.days[row])


def make_plan(ground: Groundwork, inputs: Inputs, steps: Steps, log: Log) -> Plan:
    history, typed = ground.history, ground.history.typed
    book = first_book(ground, inputs, steps, log)
    if inputs.basket.table and inputs.basket.table.stated:
        from indexcalc.equity.prepare.member_tables.fund_check import check_against_fund

        check_against_fund(ground, inputs, inputs.basket.table.stated, log)
    later = [change for change in ground.changes if change.row > ground.base]
    market = ground.market.on_rows(_trading_rows(ground, book, later))
    later = _on_market_rows(later, market)
    payouts = ground.payouts._replace(rows=market.table_rows.searchsorted(ground.payouts.rows))
    typed_rows = typed.size if typed else 0
    shown, timeline = _shown(ground, market)
    return Plan(
        basket=history.basket,
        schedule=schedule_of(history.basket) if market.size > typed_rows else Schedule("never"),
        currency=ground.currency,
        companies=ground.table.symbols,
        securities=history.securities,
        traits=ground.traits,
        market=market,
        described_day=ground.described_day,
        book=book,
        changes=_by_row(later),
        listings=_listings_by_row(ground.listings, market),
        payouts=payouts.on_basis_of_rows(later, market.days),
        all_changes=ground.changes,
        all_payouts=ground.payouts,
        doubts=ground.doubts,
        accepted=_accepted_days(ground.changes),
        stated=_stated(inputs, history.securities),
        typed_rows=typed_rows,
        shown=shown,
        timeline=timeline,
        has_base=typed.has_base if typed else True,
        calendars=inputs.calendars,
    )


def _trading_rows(ground: Groundwork, book: Book, later: list[Change]) -> Ints:
    if not ground.market.closes.has_gaps:
        return np.arange(ground.base, ground.market.size)
    typed, is_holder = ground.history.typed, ground.history.basket.method.traded
    days = ground.market.days
    listed = [NewMembers(int(days.searchsorted(own.day, side="right")), own.columns) for own in ground.listings]
    moves: list[Change | NewMembers] = [*listed, *later]
    moves.sort(key=lambda own: own.row)
    return trading_rows(ground.table.grid, book.in_universe, moves, ground.base, typed.size if typed else 0, is_holder)


def _on_market_rows(changes: list[Change], market: Market) -> list[Change]:
    rows = market.table_rows.searchsorted([change.row for change in changes]).tolist()
    return [change if row == change.row else change._replace(row=row) for row, change in zip(rows, changes)]


def _by_row(changes: list[Change]) -> dict[int, list[Change]]:
    by_row = defaultdict(list)
    for change in changes:
        by_row[change.row].append(change)
    return dict(by_row)


def _listings_by_row(listings: list[Listing], market: Market) -> dict[int, list[Listing]]:
    """One that is dated on a closed day before the first close holds from that close."""
    by_row = defaultdict(list)
    for listing in listings:
        by_row[max(int(market.days.searchsorted(listing.day, side="right")), 1)].append(listing)
    return dict(by_row)


def _accepted_days(changes: list[Change]) -> dict[int, list[int]]:
    days = defaultdict(list)
    for change in changes:
        if change.action.accepts:
            days[change.column].append(change.event.day)
    return dict(days)


def _shown(ground: Groundwork, market: Market) -> tuple[Ints, Timeline]:
    """Of a snapshot's own rows, a user sees only the base and the prices now."""
    typed = ground.history.typed
    if not typed:
        return np.arange(market.size), market.timeline
    rows = np.concatenate([typed.shown, np.arange(typed.size, market.size)])
    ordinals = np.concatenate([typed.shown_timeline.ordinals, market.timeline.ordinals[typed.size :]])
    return rows, market.timeline._replace(ordinals=ordinals)


def _stated(inputs: Inputs, securities: Securities) -> frozenset[str]:
    symbols = (symbol for table in inputs.prices if table.adjusted for symbol in table.symbols)
    return frozenset(tenure.name for symbol in symbols for tenure in securities.priced_companies(symbol))
