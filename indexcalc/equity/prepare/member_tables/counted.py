"""Dated constituents from the shares that stand beside the closes, by company and in step with the ledger.

The table says when a company has rows, and what its figures are where a cell is filled. Everything else stays as the
ledger has left it, so that new shares for one company never take back an event of another.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.listings import columns_in, companies_in, rows_by_day
from indexcalc.equity.prepare.membership import moves
from indexcalc.equity.prepare.start import latest_first_price
from indexcalc.model.arrays import Floats, Ints, Mask, distinct
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.counts import figures_on, refuse_uncounted, stored_days_with_shares
from indexcalc.model.events import Event
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import period_holding
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log, Place
from indexcalc.model.rulebook.fields import FieldTable
from indexcalc.model.wording import first_few


class _Listed(NamedTuple):
    day: int
    columns: Ints
    # The rows of the basket's own listings that have their other fields, or -1.
    rows: Ints
    figures: dict[str, Floats]
    # By field: where the book's figure stands, because an event may have changed it since it was stated.
    is_left_to_book: dict[str, Mask]


def ever_listed(listings: FieldTable, securities: Securities, events: Sequence[Event]) -> list[str]:
    companies, codes = companies_in(listings, securities, -inf)
    joiners = (company for company, joins in moves(events) if joins)
    return list(dict.fromkeys([*(companies[code] for code in distinct(codes).tolist()), *joiners]))


def warn_of_uncounted(
    closes: PriceTable, listed: Sequence[str], securities: Securities, place: Place, log: Log
) -> None:
    if lacking := sorted(set(closes.symbols).difference(listed)):
        log.warn(
            f"no shares for {first_few([securities.label(company, inf) for company in lacking])}; add them beside the"
            " prices, or list the constituents: a symbol without any is no member",
            place,
            about=latest_first_price(closes, lacking),
        )


def with_counted_members(
    inputs: Inputs,
    securities: Securities,
    closes: PriceTable,
    figures: dict[str, PriceTable],
    events: Sequence[Event],
    log: Log,
) -> tuple[Basket, list[Event]]:
    """`closes` and `figures` have the same companies, and `events` are in order. A joiner's row gets its figures."""
    basket = inputs.basket
    assert basket.listings and basket.base_date
    if basket.listings_are_counts:
        _require_shares(basket, basket.listings.file, securities, figures["shares"], log)
    register = _Register(basket, basket.listings, securities, closes, figures)
    found = list(register.listings(_days_with_shares(inputs), deque(events)))
    register.report(log)
    first = [own for own in found if own.day <= basket.base_date.last_day][-1]
    basket = basket._replace(
        constituents=_constituents(basket, first, closes.symbols, securities, events),
        as_of=period_holding(first.day, closes.timeline.frequency),
        listings=_as_table(basket.listings, found, closes.symbols, securities),
    )
    return basket, register.heard


def _require_shares(basket: Basket, file: str, securities: Securities, shares: PriceTable, log: Log) -> None:
    """Each constituent has some, under one of its symbols."""
    column_of, day = shares.columns(), basket.described_day(-inf)
    columns = {own.symbol: column_of.get(securities.company(own.symbol, day)) for own in basket.constituents or ()}
    if lacking := [symbol for symbol, n in columns.items() if n is None or not (shares.grid.life(n)[1] > 0).any()]:
        refuse_uncounted(lacking, file, log)


def _days_with_shares(inputs: Inputs) -> set[int]:
    days = {day for table in inputs.prices if "shares" in table.beside for day in table.timeline.days.tolist()}
    return days.union(stored_days_with_shares(inputs.store).tolist())


class _Register:
    """Hears the table's dates and the ledger's events in turn. Its arrays are by company."""

    def __init__(
        self,
        basket: Basket,
        own: FieldTable,
        securities: Securities,
        closes: PriceTable,
        figures: dict[str, PriceTable],
    ) -> None:
        self.basket, self.own, self.securities, self.closes, self.figures = basket, own, securities, closes, figures
        self.column_of, size = closes.columns(), len(closes.symbols)
        self.own_columns = columns_in(own, securities, self.column_of, -inf)
        self.base_day = basket.base_date.last_day if basket.base_date else -inf
        self.members, self.had_row, self.may_join = np.zeros((3, size), dtype=bool)
        # On the basis of the events since.
        self.last_closes = np.full(size, np.nan)
        self.heard: list[Event] = []
        self.own_rows = np.full(size, -1)
        self.known = {field: np.full(size, np.nan) for field in figures}
        # Whether an event has come since the last figure, so that only the book knows what it is now.
        self.is_overtaken = {field: np.zeros(size, dtype=bool) for field in figures}
        self.last_leavers: tuple[int, Mask] | None = None
        self.waiting = np.zeros(size, dtype=bool)
        # By column: the day on which its rows stopped, where nothing says why.
        self.absent_since: dict[int, int] = {}
        self.dissolved: set[int] = set()
        # Those whose rows then began again: the column, and the days on which they stopped and began.
        self.gaps: list[tuple[int, int, int]] = []

    def listings(self, counted_days: set[int], events: deque[Event]) -> Iterator[_Listed]:
        """A date on which nothing changes is no listing."""
        own_days = dict(rows_by_day(self.own, self.own_columns, -inf, inf))
        if self.basket.listings_are_counts:
            self.own_rows[self.own_columns], self.may_join[self.own_columns] = np.arange(len(self.own.days)), True
            own_days = {}
        # Among dated weights, a listing would reset them.
        takes_counts = self.basket.listings_are_counts or self.basket.method.counts_shares
        for day in sorted({*counted_days, *own_days}):
            while events and events[0].day <= day:
                self._hear(events.popleft())
            was_member = self.members.copy()
            stated = {field: figures_on(own, day) for field, own in self.figures.items()}
            has_news, has_close = self._take_figures(stated), self._take_closes(day)
            if day in own_days:
                self._take_own(own_days[day])
            elif self.basket.listings_are_counts:
                self._take_rows(day, has_close, stated["shares"])
            has_changed = (self.members != was_member).any() or (takes_counts and (has_news & self.members).any())
            if day in own_days or (has_changed and self.members.any()):
                yield self._listing(day, was_member, is_own=day in own_days)
        for event in events:
            self._hear(event)

    def report(self, log: Log) -> None:
        place = Place(self.own.file)
        if self.waiting.any():
            log.note(f"out of the index until it has a price: {self._named(self.waiting, inf)}", place)
        frequency = self.closes.timeline.frequency
        if self.gaps:
            cases = [f"{self._label(column, day)} on {period_holding(day, frequency)}" for column, day, _ in self.gaps]
            log.warn(
                f"no row for {first_few(cases)}, so it is out of the index until its next; to keep it in, add a row"
                " with its shares and an empty price",
                place,
                about=self.gaps[-1][-1],
            )
        if self.last_leavers:
            day, leavers = self.last_leavers
            date = period_holding(day, frequency)
            log.warn(
                f"no row for {self._named(leavers, day)} on {date}, so it is out of the index from that close;"
                " to keep it in, add a row with its shares and an empty price",
                place,
                about=day,
            )

    def _named(self, which: Mask, day: float) -> str:
        return first_few([self._label(column, day) for column in np.flatnonzero(which).tolist()])

    def _label(self, column: int, day: float) -> str:
        return self.securities.label(self.closes.symbols[column], day)

    def _hear(self, event: Event) -> None:
        action, column = action_of(event), self.column_of.get(event.company)
        other = self.column_of.get(event.other_company or "")
        is_joiner = action.joins and column is not None and not self.members[column]
        self.heard.append(self._with_known_figures(event) if is_joiner else event)
        if action.moves_price or action.sets_counts or event.ratio:
            for flags in self.is_overtaken.values():
                flags[[own for own in (column, other) if own is not None]] = True
        if column is None:
            return
        if action.dissolves:
            self.dissolved.add(column)
        self._change_figures(event, column, other)
        # The first listing has the moves before it in it.
        if event.day <= self.own.days[0]:
            return
        for company, joins in moves([event]):
            if company == event.company or self.members[column]:
                self.members[self.column_of[company]] = joins
                self.may_join[self.column_of[company]] |= joins

    def _change_figures(self, event: Event, column: int, other: int | None) -> None:
        """For a company that joins later. A member's are in the book."""
        action, shares, price = action_of(event), self.known["shares"], float(self.last_closes[column])
        shares[column] *= action.growth(event, price)
        self.last_closes[column] = action.opening_price(event, price)
        for field, value in (("shares", event.shares), ("float", event.free_float)):
            if action.sets_counts and value is not None and field in self.known:
                self.known[field][column] = value
        if other is None or not (event.ratio and self.members[column]):
            return
        if action.dissolves and self.members[other]:
            shares[other] += event.ratio * np.nan_to_num(shares[column])
        elif action.joiner(event):
            for values in self.known.values():
                values[other] = values[column]
            shares[other] *= event.ratio

    def _with_known_figures(self, event: Event) -> Event:
        known = {field: float(values[self.column_of[event.company]]) for field, values in self.known.items()}
        known = {field: value for field, value in known.items() if value > 0}
        return event._replace(
            shares=known.get("shares") if event.shares is None else event.shares,
            free_float=known.get("float") if event.free_float is None else event.free_float,
        )

    def _take_closes(self, day: int) -> Mask:
        """Returns who has one."""
        closes = figures_on(self.closes, day)
        has_close: Mask = ~np.isnan(closes)
        np.copyto(self.last_closes, closes, where=has_close)
        return has_close

    def _take_figures(self, stated: dict[str, Floats]) -> Mask:
        """Returns whose are news."""
        has_news = np.zeros(len(self.members), dtype=bool)
        for field, values in stated.items():
            is_stated = ~np.isnan(values)
            has_news |= is_stated & ((values != self.known[field]) | self.is_overtaken[field])
            np.copyto(self.known[field], values, where=is_stated)
            self.is_overtaken[field] &= ~is_stated
        return has_news

    def _take_own(self, rows: Ints) -> None:
        self.members[:] = False
        self.members[self.own_columns[rows]], self.own_rows[self.own_columns[rows]] = True, rows

    def _take_rows(self, day: int, has_close: Mask, shares: Floats) -> None:
        """A company joins when its rows begin, and leaves when they end."""
        is_priced = ~np.isnan(self.last_closes)
        has_row = (has_close | ~np.isnan(shares)) & (self.known["shares"] > 0)
        if day > self.base_day:
            self.waiting = has_row & self.may_join & ~is_priced & ~self.members
            has_row &= is_priced
        leavers, joiners = self.members & self.had_row & ~has_row, has_row & ~self.had_row & self.may_join
        self._note_gaps(day, self.had_row & ~has_row & np.isnan(shares), joiners)
        self.members = (self.members & ~leavers) | joiners
        self.had_row = has_row
        unannounced = leavers & np.isnan(shares)
        self.last_leavers = (day, unannounced) if unannounced.any() else None

    def _note_gaps(self, day: int, stopped: Mask, begun: Mask) -> None:
        """One that misses some dates and comes back is more likely a gap than a leaver, unless the ledger says why."""
        for column in np.flatnonzero(begun).tolist():
            since = self.absent_since.pop(column, None)
            if since is not None and not self.members[column] and column not in self.dissolved:
                self.gaps.append((column, since, day))
            self.dissolved.discard(column)
        self.absent_since |= dict.fromkeys(np.flatnonzero(stopped).tolist(), day)

    def _listing(self, day: int, was_member: Mask, is_own: bool) -> _Listed:
        """`is_own` is for a date of the basket's own listings. On any other, their figures are no news."""
        columns = np.flatnonzero(self.members)
        figures = {field: values[columns] for field, values in self.known.items()}
        is_old = {"float": not is_own, "factor": not is_own} | self.is_overtaken
        is_left_to_book = {field: (was_member & flags)[columns] for field, flags in is_old.items()}
        return _Listed(day, columns, self.own_rows[columns], figures, is_left_to_book)


def _constituents(
    basket: Basket, first: _Listed, companies: Sequence[str], securities: Securities, events: Sequence[Event]
) -> tuple[Constituent, ...]:
    """Those that only the ledger has brought in are left to their rows, which have their other fields."""
    joiners = {company for company, joins in moves(own for own in events if own.day <= first.day) if joins}
    named_on = basket.described_day(first.day)
    own = {securities.company(member.symbol, named_on): member for member in basket.constituents or ()}
    members = []
    for position, company in enumerate(companies[column] for column in first.columns.tolist()):
        if company in joiners and company not in own:
            continue
        figures = {field: float(values[position]) for field, values in first.figures.items()}
        figures = {field: value for field, value in figures.items() if not np.isnan(value)}
        member = own.get(company, Constituent(company))
        members.append(
            member._replace(
                symbol=securities.label(company, first.day),
                shares=figures.get("shares", member.shares),
                free_float=figures.get("float", member.free_float),
            )
        )
    return tuple(members)


def _as_table(
    own: FieldTable, found: Sequence[_Listed], companies: Sequence[str], securities: Securities
) -> FieldTable:
    days = np.concatenate([np.full(len(listed.columns), listed.day) for listed in found])
    codes, rows = np.concatenate([own.columns for own in found]), np.concatenate([own.rows for own in found])
    columns = {key: values[rows] for key, values in own.columns.items() if key not in found[0].figures}
    for values in columns.values():
        values[rows < 0] = None if values.dtype == object else np.nan
    columns |= {field: np.concatenate([listed.figures[field] for listed in found]) for field in found[0].figures}
    for field in columns.keys() & found[0].is_left_to_book.keys():
        columns[field][np.concatenate([listed.is_left_to_book[field] for listed in found])] = np.nan
    # A listing names each company by the symbol that it had then.
    positions: dict[str, int] = {}
    first_symbols = [positions.setdefault(securities.label(company, -inf), len(positions)) for company in companies]
    by_symbol = np.array(first_symbols)[codes]
    for column, company in enumerate(companies):
        for symbol, since, _ in securities.labels(company)[1:]:
            by_symbol[(codes == column) & (days >= since)] = positions.setdefault(symbol, len(positions))
    places = {listed.day: own.places.get(listed.day, Place(own.file)) for listed in found}
    return own._replace(days=days, codes=by_symbol, symbols=tuple(positions), columns=columns, places=places)
