"""The divisor engine of a stock index: level = Σ price × fx × index shares ÷ divisor, for every weighting method.

It goes from one change of index shares to the next. A day opens on the previous close, takes its events, and gets one
new divisor. The days until the next change are then priced at once.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.day import Day
from indexcalc.equity.review.rulebook import Rulebook
from indexcalc.equity.rules.weighting import WEIGHTINGS
from indexcalc.equity.run.agenda import Agenda, RefuseOrWait, agenda_on, date_of, pending_agendas
from indexcalc.equity.run.income import Income
from indexcalc.equity.run.index_day import IndexDay
from indexcalc.equity.run.observers import Moment, Observer
from indexcalc.equity.run.rebalancing import Occasion, Rebalancer
from indexcalc.equity.run.spells import Spells
from indexcalc.equity.run.stretch import Stretch, geometric_gains, geometric_stretch, longest_stretch, price_stretch
from indexcalc.equity.state.listing import Listing
from indexcalc.model.arrays import NAN, Floats, Mask
from indexcalc.model.basket import DEFAULT_BASE_VALUE
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import DivisorChange
from indexcalc.model.wording import format_number

# Values this close are one value, summed in another order.
_SAME_VALUE = 2e-14


class Engine:
    """Computes the rows before `stop`."""

    def __init__(self, rulebook: Rulebook, log: Log, stop: int, observers: Sequence[Observer] = ()) -> None:
        self.rulebook, plan = rulebook, rulebook.plan
        self.plan, self.market, self.basket, self.log, self.observers = plan, plan.market, plan.basket, log, observers
        self.stop = stop
        self.book = plan.book.copy()
        self.rebalances = rulebook.timetable.opens_reset()
        self.levels, self.divisors = np.zeros(self.stop), np.zeros(self.stop)
        self.divisor_history: list[DivisorChange] = []
        self.spells = Spells(self.book.size, self.stop)
        self.income = Income(plan, self.stop, log)
        self.index_shares: Floats = np.zeros(0)
        self.level = self.value = 0.0
        self.divisor = NAN
        # Pending events up to this day must be possible. Later ones may still be waiting for a price.
        self._required_until: int | None = None
        self.weighting = WEIGHTINGS[plan.basket.method]
        self.rebalancer = Rebalancer(rulebook, self.book, log)
        # Where every close returns to the same weights, a daily rebalance needs no daily step.
        is_daily = plan.schedule.every == "daily" and plan.basket.method.follows_targets
        self.has_fixed_mix = is_daily and not (
            plan.basket.select or plan.basket.weight_by or rulebook.has_share_classes
        )
        # The members of a parent.
        self.allowed = rulebook.parent.first if rulebook.parent else None

    def run(self) -> None:
        self._start()
        for start, stop in pairwise(self._breaks()):
            self.open(self.agenda(start))
            self._price(start, stop)
            self._tell_of_close(stop - 1)
        self.income.check()

    def apply_pending(self, until: int | None = None) -> None:
        """Apply the events after the last price to its close, each day's for an estimated divisor."""
        self._required_until = until
        for agenda in pending_agendas(self.rulebook, also=until):
            self.open(agenda)
            self.log.stop_on_errors()

    def agenda(self, row: int) -> Agenda:
        return agenda_on(self.rulebook, row, bool(self.rebalances[row]))

    def moment(self, row: int) -> Moment:
        return Moment(self.book, self.index_shares, self.divisor, self.level, row)

    def universe(self) -> Mask:
        """Those that a review would now choose among."""
        return self.book.in_universe if self.allowed is None else self.book.in_universe & self.allowed

    def open(self, agenda: Agenda) -> None:
        """Bring the previous close to the basis of the agenda's day."""
        if not agenda.is_empty:
            reasons, has_moved = [], False
            for part in self._parts(agenda):
                value_before = self.value
                day, own_reasons = self._take_agenda(part)
                self.log.stop_on_errors()
                self._note_special_dividends(part, day)
                has_moved |= self._keep_level(part, self._value_with_leavers(part, day, value_before))
                reasons += [reason for reason in own_reasons if reason != "rebalanced" or reason not in reasons]
            reasons += self.income.pending(agenda.pending_payouts, self.book)
            self._record_divisor(agenda, [reason for reason in reasons if reason], has_moved)
        for observer in self.observers:
            observer.opened(agenda, self.moment(agenda.row - 1))

    def _parts(self, agenda: Agenda) -> list[Agenda]:
        """A listing holds from its date's close, so the events of any later date find its weights in place."""
        if not agenda.listings:
            return [agenda]
        day = agenda.listings[-1].day
        earlier = [change for change in agenda.changes if change.event.day <= day]
        later = [change for change in agenda.changes if change.event.day > day]
        awaits_review = agenda.rebalances and self.basket.has_universe
        if not later or (awaits_review and not self.book.is_member[agenda.listings[-1].columns].any()):
            return [agenda]
        first = agenda._replace(changes=earlier, rebalances=False, allowed=None, awaits_review=awaits_review)
        second = agenda._replace(listings=[], changes=later)
        if self.rulebook.parent and self.rulebook.parent.takes_all:
            # The parent's members change at that close too, and not after the next day's events.
            listed = np.zeros(self.book.size, dtype=bool)
            listed[agenda.listings[-1].columns] = True
            first = first._replace(allowed=listed)
            second = second._replace(allowed=self.allowed if agenda.allowed is None else agenda.allowed)
        return [first, second]

    def _start(self) -> None:
        self.market.show(self.book, 0)
        self.market.require_rates(self.book, 0, 0)
        reason = self._set_base()
        self.levels[0], self.divisors[0] = self.level, self.divisor
        self.spells.note(0, self.book.is_member)
        self.divisor_history.append(DivisorChange(self.plan.timeline.label(0), self.divisor, reason))
        self._tell_of_close(0)

    def _tell_of_close(self, row: int) -> None:
        for observer in self.observers:
            observer.closed(self.moment(row))

    def _set_base(self) -> str:
        """Set the first index shares, level and divisor. Returns the divisor's reason."""
        basket = self.basket
        base_value = basket.base_value or DEFAULT_BASE_VALUE
        if basket.has_universe:
            self.book.is_member[:] = False
            if self.allowed is not None and not (basket.select or basket.weight_by):
                self.book.is_member = self.book.in_universe & self.allowed
        self.rebalancer.rebalance(0, 0, base_value * (basket.divisor or 1.0), "base", self.allowed)
        for observer in self.observers:
            observer.rebalanced(self.rebalancer)
        value = self._revalue()
        is_average = basket.method.is_average and not basket.base_value
        divisor_sets_level = not basket.method.follows_targets and bool(basket.divisor or is_average)
        if value <= 0 and not divisor_sets_level:
            raise InputError("the index is worth nothing at its base; check the base prices", Place(basket.path))
        if divisor_sets_level:
            self.divisor = basket.divisor or float(self.book.is_member.sum())
            self.level = value / self.divisor
        else:
            self.divisor = (basket.divisor or 1.0) if basket.method.follows_targets else value / base_value
            self.level = base_value
        if basket.divisor:
            return "Given in the basket"
        return "Number of members" if is_average else f"Sets the base level to {format_number(base_value)}"

    def _breaks(self) -> list[int]:
        """The rows on which a stretch begins, and then the end."""
        longest = longest_stretch(self.book.size)
        watched = (row for observer in self.observers for row in observer.rows)
        rows = {*range(1, self.stop, longest), *self._stretch_starts(), *watched}
        return [*sorted(row for row in rows if 0 < row < self.stop), self.stop]

    def _stretch_starts(self) -> Iterable[int]:
        """The rows on which index shares may change."""
        event_rows = [
            *self.plan.changes,
            *self.plan.listings,
            *(self.rulebook.parent.later if self.rulebook.parent else ()),
        ]
        if not self.has_fixed_mix:
            return [*event_rows, *np.flatnonzero(self.rebalances).tolist()]
        # After an event the weights are not yet those of every other day.
        after_events = [row + 1 for row in event_rows]
        # A member at zero can hold no weight, so the mix changes when one gets there or comes back.
        at_zero = self.market.table_rows.searchsorted(self.market.closes.zero_rows)
        around_zero = np.concatenate([at_zero + 1, at_zero + 2]).tolist()
        return [*event_rows, *after_events, *around_zero, *range(self.plan.typed_rows + 1)]

    def _take_agenda(self, agenda: Agenda) -> tuple[IndexDay, list[str]]:
        """The events first, then any rebalance on the adjusted prices, and last a child that joins at 0."""
        value_before, joining_fx = self.value, self.market.fx(agenda.row - 1, agenda.row)
        day = IndexDay(self.book, self.basket, joining_fx, self.log, held=self.index_shares)
        is_of_last_close = agenda.listings and agenda.listings[-1].day <= self.market.days[agenda.row - 1]
        self.rebalancer.keep_counts(agenda.row - 1 if is_of_last_close else agenda.row)
        reasons = self._change_book(day, agenda)
        self.log.stop_on_errors()
        self.rebalancer.remember(agenda.row, day)
        if occasion := self._occasion(agenda, day):
            value = self._revalue()
            for observer in self.observers:
                observer.rebalancing(self.index_shares)
            # Joiners that have no index shares yet take over the value of the leavers.
            if agenda.listings or not value:
                value = value_before
            reasons += [
                "rebalanced",
                *self.rebalancer.rebalance(agenda.row - 1, agenda.row, value, occasion, self.allowed),
            ]
            for observer in self.observers:
                observer.rebalanced(self.rebalancer)
        day.finish()
        return day, reasons

    def _change_book(self, day: IndexDay, agenda: Agenda) -> list[str]:
        """A listing holds from its date's close, so it comes before the events of any later date."""
        steps: list[Listing | Change] = [*agenda.listings, *agenda.changes]
        if agenda.listings:
            steps.sort(key=lambda step: step.day + 1 if isinstance(step, Listing) else step.event.day)
        reasons, keeping_errors = [], RefuseOrWait(agenda.pending_day, self._required_until, self.log)
        for step in steps:
            with keeping_errors:
                reasons += day.take_listing(step) if isinstance(step, Listing) else [day.apply(step)]
        if agenda.allowed is not None and self.allowed is not None:
            reasons += day.follow(self.allowed, agenda.allowed, agenda.pending_day or int(self.market.days[agenda.row]))
            self.allowed = agenda.allowed
        self.market.require_rates(self.book, agenda.row - 1, agenda.row)
        with keeping_errors:
            day.settle()
        return reasons

    def _occasion(self, agenda: Agenda, day: IndexDay) -> Occasion | None:
        basket = self.basket
        if agenda.rebalances:
            return "schedule"
        if agenda.awaits_review:
            return None
        if day.reweighted:
            return "event"
        has_new_weights = basket.method.takes_weights and not basket.weight_by
        takes_listing = basket.method.follows_targets and not basket.parent and (has_new_weights or not basket.select)
        has_listing = agenda.listings and not basket.listings_are_counts
        return "weights" if day.needs_weights or (has_listing and takes_listing) else None

    def _note_special_dividends(self, agenda: Agenda, day: Day) -> None:
        if agenda.row < self.stop and self.level > 0:
            for change, value in day.paid_out:
                self.income.note_special(agenda.row, change, value, self.divisor)

    def _value_with_leavers(self, agenda: Agenda, day: IndexDay, value: float) -> float:
        """The value before the day's events, with each leaver at the price that it left at. The level bears that."""
        if not (day.gains_on_leavers and self.level > 0):
            return value
        gains = day.gains_on_leavers
        if self.basket.method.is_geometric:
            gains = geometric_gains(gains, day.values_of_leavers, day.closing_values, value)
        new_value = value + sum(gains.values())
        if new_value <= _SAME_VALUE * value:
            new_value = 0.0
        self.level = new_value / self.divisor
        self._credit(agenda.row, gains, 1 / self.divisor)
        return new_value

    def _keep_level(self, agenda: Agenda, before: float) -> bool:
        """new divisor = old × value after ÷ value before. Returns whether that has moved it."""
        after = self._revalue()
        if self.level <= 0 or abs(after - before) <= _SAME_VALUE * before:
            return False
        if after <= 0:
            raise InputError(
                "this leaves the index with nothing to price; add a member on the same date",
                agenda.changes[-1].event.place if agenda.changes else Place(self.basket.path),
            )
        self.divisor = self.divisor * after / before if before > 0 else after / self.level
        return True

    def _record_divisor(self, agenda: Agenda, reasons: list[str], has_moved: bool) -> None:
        """Pending events are listed even where they leave the divisor alone, but a pending rebalance alone is not."""
        has_events = agenda.changes or agenda.listings or agenda.pending_payouts
        has_news = agenda.is_pending and has_events and len(reasons) > (1 if agenda.rebalances else 0)
        if has_moved or has_news:
            date = date_of(self.plan, agenda)
            self.divisor_history.append(DivisorChange(date, self.divisor, "; ".join(reasons), agenda.is_pending))

    def _revalue(self) -> float:
        """Take the index shares and the value afresh, after a change to the book."""
        self.index_shares = self.weighting.members_index_shares(self.book)
        self.value = float(self.index_shares @ self.book.index_currency_prices)
        return self.value

    def _credit(self, row: int, gains: Mapping[int, float], points_per_unit: float) -> None:
        for observer in self.observers:
            observer.gained(row, {column: gain * points_per_unit for column, gain in gains.items()})

    def _price(self, start: int, stop: int) -> None:
        book = self.book
        closes = self.market.index_currency_prices(start, stop, start)
        keeps_weights = self.has_fixed_mix and bool(self.rebalances[start])
        if self.basket.method.is_geometric:
            stretch = geometric_stretch(book.index_currency_prices, closes, self.index_shares, self.value)
        else:
            stretch = price_stretch(book.index_currency_prices, closes, self.index_shares, self.value, keeps_weights)
        self.levels[start:stop], self.divisors[start:stop] = self.level, self.divisor
        if self.level > 0:
            stretch = self._move_level(start, stop, stretch)
            self.income.note(start, stretch, book, self.divisor)
        if stretch.mix is not None:
            self.index_shares = stretch.last_index_shares()
            book.index_shares = self.index_shares.copy()
        self.spells.note(start, book.is_member)
        self.level, self.value = float(self.levels[stop - 1]), float(stretch.values[-1])
        self.market.show(book, stop - 1)

    def _move_level(self, start: int, stop: int, stretch: Stretch) -> Stretch:
        """A level of zero stays zero, so the stretch that is returned ends there."""
        levels = self.levels[start:stop]
        np.divide(stretch.values[1:], self.divisor, out=levels)
        if levels.min() <= 0:
            first_zero = int(levels.argmin())
            levels[first_zero:] = 0.0
            stretch = stretch.first_days(first_zero + 1)
        for observer in self.observers:
            observer.priced(start, stretch, self.divisor)
        return stretch
