"""Everything that is settled before the first level: base date, first members, trading days, clean closes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.equity import agenda, currencies, roster
from indexcalc.equity.as_traded import as_traded
from indexcalc.equity.book import Book
from indexcalc.equity.carry import carry_back, carry_forward
from indexcalc.equity.cleaning import Flag, clean
from indexcalc.equity.market import Market
from indexcalc.equity.membership import ever_involved, implied_members, joiner, leaver
from indexcalc.equity.schedule import schedule_of
from indexcalc.equity.snapshot import Unfolded, unfold
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import Basket, Constituent, Schedule
from indexcalc.model.events import TRADES, Event, Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Timeline, next_weekday
from indexcalc.model.prices import PriceTable, combine
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, some, suggestion


class Plan(NamedTuple):
    basket: Basket
    schedule: Schedule
    currency: str | None
    profiles: list[Constituent]
    groups: Ints
    withholding: Floats
    market: Market
    book: Book
    # Events after the base, by row. Pending ones are on the row after the last.
    events: dict[int, list[Event]]
    payouts: agenda.Payouts
    flags: list[Flag]
    # Symbols whose prices came with a statement of what they are adjusted for.
    stated: frozenset[str]
    typed_rows: int
    shown: Ints
    timeline: Timeline
    has_base: bool


def make_plan(inputs: Inputs, log: Log) -> Plan:
    snapshot = None if inputs.prices else unfold(inputs, log)
    basket, table, ledger = snapshot[:3] if snapshot else _history(inputs, log)
    roster.check_needs(basket, log)
    events = agenda.in_order(ledger.events)
    _require_same_periods(table.timeline, events)
    base = _base_row(basket, table, events)
    base_day = table.timeline.period(base).last_day
    if basket.constituents is None:
        basket = _with_implied_members(basket, table, base, events, log)

    first = [member.symbol for member in basket.constituents or ()]
    symbols = ever_involved(first, events, set(table.symbols))
    agenda.warn_of_unknown_symbols(ledger, {*symbols, *table.symbols}, log)
    priced_symbols, table = table.symbols, _columns_for(table, symbols, events, log)
    table.refuse_rates()
    book = Book(table.symbols)
    book.enter(basket.constituents or ())
    book.target /= book.target.sum() or 1.0
    changes = [event for event in events if event.symbol in book.column and event.action != "dividend"]
    profiles = roster.profiles(basket, table.symbols, changes, log)

    days = table.timeline.days
    dated = agenda.with_rows(changes, days)
    paid = agenda.payouts(ledger, dated, book.column, days)
    agenda.warn_of_repeats(events, paid, log)
    typed_rows = snapshot.typed_rows if snapshot else 0
    cleaned = clean(table, dated, paid[:3], basket.filter, typed_rows)
    quoted = [member.currency for member in profiles]
    currency = currencies.index_currency(inputs, quoted)
    rates = currencies.rates_for(inputs, currency, quoted, _rate_days(inputs, days, snapshot))
    market = Market(table.timeline, days, *cleaned[:3], rates)

    _carry_to_base(book, basket, market, changes, base_day, log)
    _require_first_prices(book, basket, market, base, profiles, priced_symbols, log)
    _ask_which_date(inputs, base_day, book, log)
    later = [event for event in changes if event.day > base_day]
    rows = np.arange(base, len(days))
    if cleaned.missing is not None:
        rows = _trading_rows(book, basket, table, later, base, typed_rows)
    market = market.take(rows)
    if len(rows) < len(days):
        dated = agenda.with_rows(later, market.days)
        paid = agenda.payouts(ledger, dated, book.column, market.days)
    by_row = defaultdict(list)
    for row, event in dated:
        if event.day > base_day:
            by_row[row].append(event)

    shown = np.arange(len(rows))
    timeline = market.timeline
    if snapshot:
        kept = np.isin(snapshot.shown, rows)
        shown, timeline = (
            np.searchsorted(rows, snapshot.shown[kept]),
            snapshot.shown_timeline.take(np.flatnonzero(kept)),
        )
    withholding = [basket.withholding if member.withholding is None else member.withholding for member in profiles]
    return Plan(
        basket=basket,
        schedule=schedule_of(basket) if len(rows) > typed_rows else Schedule("never"),
        currency=currency,
        profiles=profiles,
        groups=roster.group_codes(profiles),
        withholding=np.array(withholding),
        market=market,
        book=book,
        events=dict(by_row),
        payouts=paid,
        flags=cleaned.flags,
        stated=frozenset(symbol for source in inputs.prices if source.adjusted for symbol in source.symbols),
        typed_rows=typed_rows,
        shown=shown,
        timeline=timeline,
        has_base=snapshot.has_base if snapshot else True,
    )


def all_prices(inputs: Inputs, log: Log) -> tuple[PriceTable, Ledger]:
    """Every source as one table of prices as traded, and the ledger with the vendors' events in it."""
    tables, ledger = as_traded(inputs, log)
    return combine(tables, log, corrections=inputs.store), ledger


def _history(inputs: Inputs, log: Log) -> tuple[Basket, PriceTable, Ledger]:
    members = inputs.basket.constituents or ()
    if any(member.base_price is not None or member.base_shares is not None for member in members):
        log.warn("base_price and base_shares are left out, because the basket has prices; set base_date instead")
    elif any(member.price is not None for member in members):
        log.note("the constituents' own prices are left out, because the basket has a price history")
    return inputs.basket, *all_prices(inputs, log)


def _require_same_periods(timeline: Timeline, events: Sequence[Event]) -> None:
    if events and not timeline.undated and timeline.frequency != "year":
        event = events[0]
        if (timeline.frequency == "step") != (event.date == str(event.day)):
            raise InputError(f"{event.date} is not the kind of date in the prices ({timeline.label(0)})", event.place)


def _base_row(basket: Basket, table: PriceTable, events: Sequence[Event]) -> int:
    """The base date's close, or the last one before it. Only members' prices make a trading day."""
    timeline, columns = table.timeline, table.columns()
    members: list[str | None] = [member.symbol for member in basket.constituents or ()]
    if members and basket.base_date:
        base_day = basket.base_date.last_day
        members += [joiner(event) if event.day <= base_day else leaver(event) for event in events]
    elif members and basket.as_of:
        members += [leaver(event) for event in events if event.day <= basket.as_of.last_day]
    own = [columns[symbol] for symbol in members if symbol in columns] or list(columns.values())
    rows = range(timeline.size)
    if basket.base_date:
        last, wanted = timeline.period(-1), basket.base_date
        closed_since = timeline.frequency == "day" and next_weekday(last.last_day + 1) > wanted.first_day
        rows = range(timeline.row_until(wanted), -1, -1)
        if not rows or (wanted.first_day > last.last_day and not closed_since):
            raise InputError(
                f"the base date {wanted} is outside the prices, which run from {timeline.label(0)} to {last}",
                basket.place("base_date"),
            )
    return next((row for row in rows if not np.isnan(table.closes[row, own]).all()), rows[0])


def _with_implied_members(basket: Basket, table: PriceTable, base: int, events: list[Event], log: Log) -> Basket:
    if basket.method == "portfolio":
        return basket._replace(constituents=(), own_base_date=None, as_of=None)
    period = table.timeline.period(base)
    priced = [symbol for symbol, close in zip(table.symbols, table.closes[base].tolist()) if close == close]
    members = implied_members(priced, events, period.last_day)
    mentioned = {symbol for event in events for symbol in (joiner(event), leaver(event), event.other)}
    left_out = sorted(set(table.symbols).difference(priced, mentioned))
    if left_out:
        log.warn(
            f"{count(len(left_out), 'symbol')} with no price on the base date {period} left out: {some(left_out)};"
            " list the constituents, set a later base_date, or record an add"
        )
    constituents = tuple(Constituent(symbol) for symbol in members)
    return basket._replace(constituents=constituents, as_of=period)


def _columns_for(table: PriceTable, symbols: list[str], events: list[Event], log: Log) -> PriceTable:
    """The table's own order is kept where it can be, because another one costs a copy."""
    own = table.columns()
    if len(symbols) == len(own) and own.keys() == set(symbols):
        return table
    table = table.select(symbols)
    column = table.columns()
    for event in reversed(events):
        if event.action == "rename" and event.symbol in column and event.symbol not in own and event.other:
            # Vendors file a company's whole history under its latest symbol.
            table.closes[:, column[event.symbol]] = table.closes[:, column[event.other]]
            log.note(f"{event.symbol} has no prices of its own, so those of {event.other} stand in before the rename")
    return table


def _rate_days(inputs: Inputs, days: Ints, snapshot: Unfolded | None) -> Ints:
    """A snapshot takes the rates of its base_date and as_of, or else the latest."""
    if not snapshot:
        return days
    basket, rate_days = inputs.basket, days.copy()
    latest = inputs.fx.timeline.days[-1] if inputs.fx else 0
    now = basket.as_of.last_day if basket.as_of else days[snapshot.typed_rows] if inputs.store else latest
    rate_days[: snapshot.typed_rows] = now
    if basket.base_date:
        rate_days[0] = basket.base_date.last_day
    return rate_days


def _carry_to_base(book: Book, basket: Basket, market: Market, events: list[Event], base_day: int, log: Log) -> None:
    stated = basket.as_of or basket.own_base_date
    described = stated.last_day if stated else int(market.days[0]) if basket.base_date else base_day
    if basket.method == "portfolio" and not basket.constituents:
        described = min([base_day, *(event.day - 1 for event in events[:1])])
    elif basket.method == "portfolio":
        past = [event for event in events if event.action in TRADES and event.day <= min(described, base_day)]
        if past:
            log.note(f"{count(len(past), 'trade')} up to {past[-1].date} taken as already in the constituents")

    def set_prices(book: Book, day: int) -> None:
        row = int(np.searchsorted(market.days, day)) - 1
        market.show(book, max(row, 0))
        book.priced &= row >= 0

    between = [event for event in events if min(described, base_day) < event.day <= max(described, base_day)]
    if described < base_day:
        carry_forward(book, basket, between, set_prices, log)
    else:
        carry_back(book, basket, between, [event for event in events if event.day <= base_day], set_prices, log)
    log.stop_on_errors()
    own_base = basket.own_base_date.last_day if basket.own_base_date else int(market.days[0])
    skipped = any(min(own_base, base_day) < event.day <= max(own_base, base_day) for event in events)
    if skipped and basket.place("divisor").line and basket.base_date != basket.own_base_date:
        log.warn(
            "the divisor is taken as that of the new base date, though events lie between the two base dates;"
            " give --divisor or --base-value for that date",
            basket.place("divisor"),
        )


def _require_first_prices(
    book: Book, basket: Basket, market: Market, base: int, members: list[Constituent], priced: Sequence[str], log: Log
) -> None:
    label = market.timeline.label(base)
    for column in np.flatnonzero(book.listed & (market.first_rows > base)).tolist():
        symbol, first = book.symbols[column], int(market.first_rows[column])
        if basket.select and first < market.timeline.size:
            continue
        if not label:
            cause = "has no price; give it one, or set prices to a file of closes"
        elif first < market.timeline.size:
            cause = (
                f"has no price by the base date {label}: its first is on {market.timeline.label(first)};"
                " set a later base_date, or bring it in with an add event"
            )
        else:
            others = set(priced).difference(book.symbols)
            cause = "has no prices" + (suggestion(symbol, others) or "; check the symbol, or add its closes")
        log.error(f"{symbol} {cause}", members[column].place)
    if not book.listed.any() and not (basket.method == "portfolio" and book.symbols):
        log.error("the index has no members; list its constituents", Place(basket.path))
    log.stop_on_errors()


def _ask_which_date(inputs: Inputs, base_day: int, book: Book, log: Log) -> None:
    basket = inputs.basket
    if basket.as_of or not basket.constituents or basket.method not in ("market-cap", "portfolio"):
        return
    splits = [
        f"{event.symbol} on {event.date}"
        for table in inputs.prices
        for event in (table.events.events if table.events else ())
        if event.day > base_day and event.symbol in book.column
    ]
    if splits:
        log.warn(
            f"the prices bring a split of {some(splits)}; which date do the shares describe?"
            " They are taken as those of the base date; set as_of to say"
        )


def _trading_rows(book: Book, basket: Basket, table: PriceTable, events: list[Event], base: int, typed: int) -> Ints:
    """The base, and each later row on which a member has a price."""
    size = table.timeline.size
    quoted = ~np.isnan(table.closes)
    member = book.listed | (basket.method == "portfolio")
    trading = np.ones(size, dtype=bool)
    changes = [pair for pair in agenda.with_rows(events, table.timeline.days) if joiner(pair[1]) or leaver(pair[1])]
    start = max(base + 1, typed)
    for row, event in [*changes, (size, None)]:
        if row > start and member.any():
            trading[start:row] = (member & quoted[start:row]).any(axis=1)
        start = max(start, row)
        if event and (event.action == "add" or member[book.column[event.symbol]]):
            for symbol, joins in ((leaver(event), False), (joiner(event), True)):
                if symbol:
                    member[book.column[symbol]] = joins
    return base + np.flatnonzero(trading[base:])
