"""Splits that dated shares show and the ledger lacks, and shares that are out of step with a split."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import inf, isnan, prod, sqrt
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.equity.prepare.companies.securities import Securities
from indexcalc.equity.prepare.listings import companies_in
from indexcalc.equity.prepare.member_tables.implied_splits import implied_split, shows_split
from indexcalc.equity.prepare.price_doubts import apart, is_large, usual_split_near
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event, ratio_text
from indexcalc.model.periods import Period, period_holding
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log, Place
from indexcalc.model.rulebook.fields import FieldTable
from indexcalc.model.wording import format_number

# The smallest split that is recognised is 11:10.
_LEAST_CHANGE = 1.09
# From one close to the next, this is more likely a slip than an issue of shares.
_UNLIKELY_CHANGE = 9
# A file for the next opening, or for a record date, has a split in its shares before the ex-date.
_DAYS_OF_NOTICE = 7
_SAME_COUNT = 1.05


class Series(NamedTuple):
    """One company's shares by date. NaN where none are stated."""

    company: str
    days: Ints
    counts: Floats


class _Step(NamedTuple):
    """From one count to the next, which is stated for `day`."""

    company: str
    day: int
    before: float
    after: float


def listed_series(listings: FieldTable, securities: Securities) -> Iterator[Series]:
    companies, codes = companies_in(listings, securities, -inf)
    order = np.argsort(codes, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(codes[order])) + 1):
        yield Series(companies[codes[rows[0]]], listings.days[rows], listings.columns["shares"][rows].astype(float))


def series_in(shares: PriceTable) -> Iterator[Series]:
    for column, company in enumerate(shares.symbols):
        rows, counts = shares.grid.life(column)
        yield Series(company, shares.timeline.days[rows], counts)


def _states_shares(event: Event) -> bool:
    return action_of(event).sets_counts and bool(event.shares)


def _since_the_ledgers_count(step: _Step, events: Sequence[Event]) -> tuple[_Step, list[Event]]:
    """A row that states the shares before the step's day begins it afresh. Returns it with the events that are left."""
    later: list[Event] = []
    for event in events:
        if not _states_shares(event):
            later.append(event)
        elif event.day < step.day:
            step, later = step._replace(before=event.shares or 0.0), []
    return step, later


class SplitFinder:
    """`closes` are by company, and as traded."""

    def __init__(
        self, basket: Basket, closes: PriceTable, securities: Securities, events: Sequence[Event], log: Log
    ) -> None:
        assert basket.listings
        self.basket, self.listings, self.securities, self.log = basket, basket.listings, securities, log
        self.closes, self.column_of = closes, closes.columns()
        # By company: the events that change its number of shares.
        self.recorded = defaultdict[str, list[Event]](list)
        for event in events:
            if split_factor(event) != 1 or event.ratio or _states_shares(event):
                self.recorded[event.company].append(event)
            if action_of(event).dissolves and event.other_company:
                self.recorded[event.other_company].append(event)

    def unrecorded(self, all_series: Iterable[Series]) -> Iterator[Event]:
        """A count that multiplies on the very date on which its price divides."""
        for company, days, counts in all_series:
            days, counts = days[counts > 0], counts[counts > 0]
            own = defaultdict[int, list[Event]](list)
            for event in self.recorded.get(company, ()):
                own[int(days.searchsorted(event.day)) - 1].append(event)
            low, high = np.minimum(counts[1:], counts[:-1]), np.maximum(counts[1:], counts[:-1])
            for n in sorted({*np.flatnonzero(high > _LEAST_CHANGE * low).tolist(), *own} - {-1, len(days) - 1}):
                step = _Step(company, int(days[n + 1]), float(counts[n]), float(counts[n + 1]))
                step, events = _since_the_ledgers_count(step, own.get(n, ()))
                if events:
                    self._check_against(events, step)
                elif split := self._split_in(step):
                    yield split

    def _check_against(self, events: Sequence[Event], step: _Step) -> None:
        factor = prod(map(split_factor, events))
        if is_large(factor) and apart(step.before, step.after) < sqrt(apart(factor, 1.0)):
            cause = f"which does not show its {ratio_text(factor)} split of {events[-1].date}"
            self._warn(step, f"{cause}; give each date the shares as they were then")

    def _split_in(self, step: _Step) -> Event | None:
        symbol, period = self.securities.label(step.company, step.day), self._period(step)
        prices, place, said = self._move(step), self._place(step), Log()
        ratio = implied_split(symbol, (step.before, step.after), prices, f"--date {period}", place, said)
        for text in said.warnings:
            self.log.warn(text, about=step.day)
        self.log.absorb((), said.notes)
        if ratio:
            return Event(
                period.first_day, str(period), "split", symbol, ratio=ratio, place=place, security=step.company
            )
        if not said.warnings:
            self._doubt(step, symbol, prices)
        return None

    def _doubt(self, step: _Step, symbol: str, prices: tuple[float, float]) -> None:
        """For a count that no event explains, and that is not read as a split."""
        size = apart(step.before, step.after)
        is_halted = prices[0] > 0 and isnan(prices[1])
        if (usual := usual_split_near(size)) and (is_halted or shows_split(prices, step.after / step.before)):
            ratio = ratio_text(usual if step.after > step.before else 1 / usual)
            command = f"`indexcalc split {symbol} {ratio} --date {self._period(step)}`"
            self._warn(step, f"which is not read as a split; if it is one, record it with {command}")
        elif split := self._anticipated(step):
            cause = f"which is before its {ratio_text(split_factor(split))} split of {split.date} multiplies it again"
            self._warn(step, f"{cause}; give each date the shares as they were then")
        elif self.basket.filter and self.basket.listings_are_counts and size >= _UNLIKELY_CHANGE:
            self._warn(step, "with no event to explain it; check the figure and its unit")

    def _anticipated(self, step: _Step) -> Event | None:
        """The company's next issue of shares, if that is a split in the next few days which the count shows already."""
        event = next((own for own in self.recorded.get(step.company, ()) if own.day > step.day and own.ratio), None)
        if event is None or event.day > step.day + _DAYS_OF_NOTICE or split_factor(event) == 1:
            return None
        return event if apart(step.before * split_factor(event), step.after) < _SAME_COUNT else None

    def _move(self, step: _Step) -> tuple[float, float]:
        """Its last close before the day and its close on it, or NaN. Neither is known for a day without any closes."""
        days, column = self.closes.timeline.days, self.column_of.get(step.company)
        row = int(days.searchsorted(step.day))
        if column is None or row == len(days) or days[row] != step.day:
            return np.nan, np.nan
        closes = self.closes.grid.column(column)
        earlier = closes[:row][~np.isnan(closes[:row])]
        return float(earlier[-1]) if len(earlier) else np.nan, float(closes[row])

    def _warn(self, step: _Step, words: str) -> None:
        symbol, counts = self.securities.label(step.company, step.day), map(format_number, (step.before, step.after))
        seen = f"{symbol}'s count goes from {' to '.join(counts)} on {self._period(step)}"
        self.log.warn(f"{seen}, {words}", self._place(step), about=step.day)

    def _period(self, step: _Step) -> Period:
        return period_holding(step.day, self.closes.timeline.frequency)

    def _place(self, step: _Step) -> Place:
        return self.listings.places.get(step.day, Place(self.listings.file))
