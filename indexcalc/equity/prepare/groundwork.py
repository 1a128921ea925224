"""Give each company a column, and put prices, events and traits in those terms."""

from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import ACTIONS
from indexcalc.equity.prepare import event_order, start
from indexcalc.equity.prepare.cleaning import clean
from indexcalc.equity.prepare.dated_traits import DatedMembers, collect_traits
from indexcalc.equity.prepare.dividends import Payouts, collect_payouts
from indexcalc.equity.prepare.history import History, read_history
from indexcalc.equity.prepare.listings import columns_in, listed_after, listings_between
from indexcalc.equity.prepare.membership import ever_involved
from indexcalc.equity.prepare.price_doubts import PriceDoubt
from indexcalc.equity.prepare.second_rows import check_second_rows
from indexcalc.equity.state.currencies import Exchange, index_currency, rates_for
from indexcalc.equity.state.listing import Listing
from indexcalc.equity.state.market import Market
from indexcalc.equity.state.traits import Traits
from indexcalc.model.arrays import Ints
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log
from indexcalc.model.rulebook.fields import CAPS, is_from_the_past


class Groundwork(NamedTuple):
    """Rows are those of the price table, which starts before the base and has days without a member's price."""

    history: History
    # The raw closes, with a column for each company that is ever involved.
    table: PriceTable
    base: int
    # The constituents have the events up to this day in them.
    described_day: float
    changes: list[Change]
    # Dated constituents up to the described day, and after it.
    earlier_listings: list[Listing]
    listings: list[Listing]
    payouts: Payouts
    traits: Traits
    currency: str | None
    exchange: Exchange | None
    # The day whose exchange rates each row takes.
    rate_days: Ints
    market: Market
    doubts: list[PriceDoubt]


def _given_fields(inputs: Inputs) -> frozenset[str]:
    """The keys of the columns that stand in for built-in fields. Shares give a better cap than a column does."""
    basket = inputs.basket
    own = {key for table in (basket.member_fields, basket.listings) if table for key in table.columns}
    given = {*filter(is_from_the_past, own), *(key for table in inputs.data for key in table.columns)}
    if own & CAPS and all(member.shares is None for member in basket.constituents or ()):
        given |= own & CAPS
    return frozenset(given)


def lay_groundwork(inputs: Inputs, log: Log) -> Groundwork:
    history = _history(inputs._replace(basket=inputs.basket._replace(data_fields=_given_fields(inputs))), log)
    base = start.base_row(history)
    if history.basket.constituents is None:
        history = history._replace(basket=start.with_implied_members(history, base, log))
    basket = history.basket
    described_day = start.described_day(basket, history.table.timeline, base)
    table = _involved_columns(history, described_day, log)

    changes = _changes(history, table, described_day)
    payouts = collect_payouts(history, table.columns())
    downloads = (own.events.dividends.files.tolist() for own in inputs.prices if own.events)
    check_second_rows(history, payouts, {file for files in downloads for file in files}, log)
    event_order.warn_of_order(changes, log)
    if not basket.method.traded:
        event_order.warn_of_sums_of_money(history, log)
    listings: list[Listing] = []
    dated = None
    if basket.listings:
        columns = columns_in(basket.listings, history.securities, table.columns(), described_day)
        listings = listings_between(basket.listings, columns, -inf, inf)
        dated = DatedMembers(basket.listings, columns, described_day, table.timeline.days)
    traits = collect_traits(basket, table.symbols, changes, base, log, history, dated)

    currency, rate_days = index_currency(inputs, traits.currency), _rate_days(history)
    exchange = Exchange(inputs.fx, currency, basket.path) if currency else None
    rates = rates_for(exchange, traits.currency, rate_days) if exchange else None
    if changes or len(payouts.rows):
        from indexcalc.equity.prepare.units import in_working_units

        changes, payouts = in_working_units(changes, payouts, basket, exchange, traits.currency, rate_days, base, log)

    size, typed_rows = table.timeline.size, history.typed.size if history.typed else 0
    paid = payouts.on_basis_of_rows(changes, table.timeline.days)
    cleaning = partial(clean, table, changes, paid, basket.filter, typed_rows)
    if inputs.parent and inputs.ledger is inputs.parent.inputs.ledger and inputs.fx is inputs.parent.inputs.fx:
        # Those that have all of a parent's prices and events as they are can share its closes.
        closes, doubts = inputs.parent.kept((clean, table.symbols, basket.filter, currency, base), cleaning)
    else:
        closes, doubts = cleaning()
    market = Market(table.timeline, np.arange(size), closes, rates)
    return Groundwork(
        history,
        table,
        base,
        described_day,
        changes,
        [listing for listing in listings if listing.day <= described_day],
        [listing for listing in listings if listing.day > described_day],
        payouts,
        traits,
        currency,
        exchange,
        rate_days,
        market,
        doubts,
    )


def _history(inputs: Inputs, log: Log) -> History:
    if inputs.prices:
        return read_history(inputs, log)
    from indexcalc.equity.prepare.snapshot import unfold

    return unfold(inputs, log)


def _involved_columns(history: History, described_day: float, log: Log) -> PriceTable:
    table, priced = history.table, set(history.table.symbols)
    first = [member.symbol for member in history.basket.constituents or ()]
    if history.basket.listings:
        # An empty cell of shares may rest on a merger with a company that has left by the base.
        since = -inf if history.basket.counted_fields else described_day
        first += listed_after(history.basket.listings, history.securities, since)
    companies = ever_involved(first, [event for _, event in history.events], priced)
    if not companies and history.basket.method.traded and history.events:
        # A portfolio that has only cash so far still needs its dates.
        companies = list(table.symbols[:1])
    involved = set(companies)
    event_order.warn_of_unknown_symbols(history, involved | priced, log)
    for company, borrower, lender in history.loans:
        if company in involved:
            log.note(f"where {borrower} has no prices of its own, those of {lender} stand in, as it is one company")
    # The table's own order is kept where it can be, because another one costs a copy.
    table = table if involved == priced else table.select(companies)
    table.refuse_rates()
    return table


def _changes(history: History, table: PriceTable, described_day: float) -> list[Change]:
    """The events of the companies that have a column, but for their ordinary dividends and fees."""
    column_of, changes = table.columns(), []
    for position, (row, event) in enumerate(history.events):
        action, column = ACTIONS[event.action], column_of.get(event.company)
        if column is None or action.is_income or action.money_direction:
            continue
        other = column_of.get(event.other_company or "") if event.other and not action.renames else None
        is_described = position < history.typed.events_described if history.typed else event.day <= described_day
        changes.append(Change(row, action, event, column, other, is_described))
    return changes


def _rate_days(history: History) -> Ints:
    days = history.table.timeline.days
    return np.concatenate([history.typed.rate_days, days[history.typed.size :]]) if history.typed else days
