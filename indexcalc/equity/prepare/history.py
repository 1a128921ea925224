"""An index's prices and events by company, with each event on its row."""

from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.companies.securities import NO_RENAMES, Securities
from indexcalc.equity.rules.needs import check_needs
from indexcalc.model.arrays import Ints
from indexcalc.model.basket import Basket
from indexcalc.model.events import Dividends, Event, Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.joining import combine
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rulebook.fields import FieldTable

if TYPE_CHECKING:
    from indexcalc.equity.prepare.companies.stitching import Loan


class TypedRows(NamedTuple):
    """The first rows of a snapshot's table, which come from its basket and have no dates."""

    size: int
    # How many of the first events the constituents have in them.
    events_described: int
    # The day whose exchange rates each takes.
    rate_days: Ints
    # Those that a user sees, with the dates that the basket gives them.
    shown: Ints
    shown_timeline: Timeline
    # False without base prices or events, when there is no change to show.
    has_base: bool


class History(NamedTuple):
    # The symbols of its constituents and of the table are companies.
    basket: Basket
    table: PriceTable
    securities: Securities
    # In the order that they apply. Pending ones are on the row after the last.
    events: list[tuple[int, Event]]
    dividends: Dividends
    loans: Sequence["Loan"] = ()
    typed: TypedRows | None = None


def read_history(inputs: Inputs, log: Log) -> History:
    """For a basket that has prices."""
    _warn_of_typed_prices(inputs.basket, log)
    inputs = _without_snapshot_splits(inputs, log)
    if (own := inputs.basket.table) and own.history:
        from indexcalc.equity.prepare.member_tables.table_history import with_table_events

        inputs = with_table_events(inputs, own, own.history, log)
    securities, inputs = identify(inputs)
    table, ledger = _joined(inputs, securities, log)
    table, loans = prices_by_company(table, securities)
    events = in_order(ledger.events)
    require_same_periods(table.timeline, events)
    basket = inputs.basket
    if basket.listings and "shares" in basket.listings.columns:
        basket, events = _with_dated_shares(inputs, basket.listings, securities, table, events, log)
    check_needs(basket, log)
    basket = _members_by_company(basket, securities, table.timeline)
    return History(basket, table, securities, with_rows(events, table.timeline), ledger.dividends, loans)


def _with_dated_shares(
    inputs: Inputs, listings: FieldTable, securities: Securities, closes: PriceTable, events: list[Event], log: Log
) -> tuple[Basket, list[Event]]:
    """The events get the splits that the shares show, and the listings any shares that stand beside the closes."""
    from indexcalc.equity.prepare.member_tables import counted
    from indexcalc.equity.prepare.member_tables.listed_splits import SplitFinder, listed_series, series_in
    from indexcalc.model.counts import counts_beside

    finder = SplitFinder(inputs.basket, closes, securities, events, log)
    if not inputs.basket.counted_fields:
        return inputs.basket, in_order([*finder.unrecorded(listed_series(listings, securities)), *events])
    companies = counted.ever_listed(listings, securities, events)
    if inputs.basket.listings_are_counts and "constituents" not in inputs.basket.places:
        counted.warn_of_uncounted(closes, companies, securities, Place(listings.file), log)
    by_symbol = counts_beside(inputs.prices, inputs.store)
    figures = {
        field: prices_by_company(by_symbol[field], securities)[0].select(companies)
        for field in inputs.basket.counted_fields
    }
    events = in_order([*finder.unrecorded(series_in(figures["shares"])), *events])
    return counted.with_counted_members(inputs, securities, closes.select(companies), figures, events, log)


def identify(inputs: Inputs) -> tuple[Securities, Inputs]:
    """Resolve symbols to companies, once. The events of the inputs that are returned know theirs."""
    if not any(action_of(event).renames for event in inputs.ledger.events):
        return NO_RENAMES, inputs
    from indexcalc.equity.prepare.companies.identity import resolve

    securities, events = resolve(inputs)
    return securities, inputs._replace(ledger=inputs.ledger._replace(events=events))


def prices_by_company(table: PriceTable, securities: Securities) -> tuple[PriceTable, Sequence["Loan"]]:
    if securities is NO_RENAMES:
        return table, ()
    from indexcalc.equity.prepare.companies.stitching import by_company

    return by_company(table, securities)


def all_prices(inputs: Inputs) -> tuple[PriceTable, Ledger]:
    """Every source as one table of prices as traded, by symbol, and the ledger with the vendors' events in it."""
    securities, inputs = identify(inputs)
    return _joined(inputs, securities, Log())


def known_prices(inputs: Inputs) -> tuple[PriceTable | None, Ledger]:
    """The same for any basket: a snapshot has only its store, if that."""
    return all_prices(inputs) if inputs.prices else (inputs.store, identify(inputs)[1].ledger)


def in_order(events: Sequence[Event]) -> list[Event]:
    """By date, and then as in the file."""
    return sorted(events, key=lambda event: event.day)


def with_rows(events: Sequence[Event], timeline: Timeline) -> list[tuple[int, Event]]:
    """A closed day means the next one with prices."""
    return list(zip(np.searchsorted(timeline.days, [event.day for event in events]).tolist(), events))


def require_same_periods(timeline: Timeline, events: Sequence[Event]) -> None:
    if events and timeline.frequency != "year":
        event = events[0]
        if (timeline.frequency == "step") != (event.date == str(event.day)):
            raise InputError(f"{event.date} is not the kind of date in the prices ({timeline.label(0)})", event.place)


def _joined(inputs: Inputs, securities: Securities, log: Log) -> tuple[PriceTable, Ledger]:
    tables, ledger = list(inputs.prices), inputs.ledger
    if any(table.is_more_than_closes for table in tables):
        from indexcalc.equity.prepare.adjusted.as_traded import as_traded

        tables, ledger = as_traded(inputs, securities, log)
    return combine(tables, log, corrections=inputs.store), ledger


def _warn_of_typed_prices(basket: Basket, log: Log) -> None:
    members = basket.constituents or ()
    # A portfolio's base_price is what a share cost.
    has_base_prices = not basket.method.traded and any(member.base_price is not None for member in members)
    if has_base_prices or any(member.base_shares is not None for member in members):
        log.warn("base_price and base_shares are left out, because the basket has prices; set base_date instead")
    elif any(member.price is not None for member in members):
        log.note("the constituents' own prices are left out, because the basket has a price history")


def _without_snapshot_splits(inputs: Inputs, log: Log) -> Inputs:
    undated = [event for event in inputs.ledger.events if event.in_prices]
    if not undated:
        return inputs
    log.warn(
        "a split that was recorded with --in-prices is left out, because the basket has a history;"
        " give the row the split's date, and empty its in_prices and closes",
        undated[0].place,
    )
    events = tuple(event for event in inputs.ledger.events if not event.in_prices)
    return inputs._replace(ledger=inputs.ledger._replace(events=events))


def _members_by_company(basket: Basket, securities: Securities, timeline: Timeline) -> Basket:
    if securities is NO_RENAMES or not basket.constituents:
        return basket
    day = basket.described_day(timeline.days[0])
    members = {}
    for member in basket.constituents:
        company = securities.company(member.symbol, day)
        if company in members:
            raise InputError(
                f"{member.symbol} is listed already, as {securities.label(company, -inf)} or a later symbol of it;"
                " keep one of the two",
                member.place,
            )
        members[company] = member._replace(symbol=company)
    return basket._replace(constituents=tuple(members.values()))
