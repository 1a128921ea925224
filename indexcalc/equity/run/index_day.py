"""What the steps of a day's events mean to an index."""

from math import isclose, isnan
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import ACTIONS
from indexcalc.equity.actions.day import Day, NoPrice
from indexcalc.equity.actions.pairing import pair_up
from indexcalc.equity.rules.joiners import Joiner, Turnover, Vacancy
from indexcalc.equity.rules.weighting import WEIGHTINGS
from indexcalc.equity.state.book import Book
from indexcalc.equity.state.listing import Listing
from indexcalc.model.arrays import Floats, Ints, Mask, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log

# Figures this close differ only by rounding.
_SAME_FIGURE = 0.005


class Child(NamedTuple):
    """A spun-off company that joins at 0. Its index shares are `ratio` × its parent's after any rebalance."""

    parent: int
    column: int
    shares: float
    ratio: float


class IndexDay(Day):
    """`held` are the index shares at the previous close. Events before the base move no level, and need none."""

    def __init__(
        self,
        book: Book,
        basket: Basket,
        joining_fx: Floats | None,
        log: Log,
        carrying: bool = False,
        held: Floats | None = None,
    ) -> None:
        super().__init__(book, basket, joining_fx, log, carrying)
        self._held = held
        # By column: how many shares on today's basis are worth one of the previous close.
        self._rebased: dict[int, float] = {}
        self.weighting = WEIGHTINGS[basket.method]
        # Each member's before the day's events. Only a geometric index needs them.
        self.closing_values = (
            book.index_shares * book.index_currency_prices if basket.method.is_geometric else np.zeros(0)
        )
        self.joiners: list[Change] = []
        # Each leaver, with its place if it was a member and not only in the universe.
        self.leavers: list[tuple[Change, Vacancy | None]] = []
        self.children: list[Child] = []
        # Whether a joiner is still without a weight.
        self.needs_weights = False
        # Under a parent: by column, the rows that have brought a company into the universe today.
        self._additions: dict[int, Change] = {}

    def exposure(self, column: int) -> float:
        return self.weighting.index_shares(self.book, column) * self.book.fx[column]

    def stake(self, column: int) -> float:
        """The level rests on what was held at the close, whatever today's rows have made of the index shares."""
        if self._held is None:
            return 0.0
        return self._held[column] * self._rebased.get(column, 1.0) * self.book.fx[column]

    def grow(self, column: int, shares: float, same_value: float) -> None:
        self._rebased[column] = self._rebased.get(column, 1.0) * same_value
        self.book.shares[column] *= shares
        self.book.index_shares[column] *= same_value
        # A child that was spun off earlier today gets no more for that.
        for position, child in enumerate(self.children):
            if child.parent == column:
                self.children[position] = child._replace(ratio=child.ratio / same_value)

    def set_counts(self, change: Change) -> None:
        event = change.event
        if event.shares is not None:
            self.book.shares[change.column] = event.shares
        if event.free_float is not None:
            self.book.free_float[change.column] = event.free_float
        if event.factor is not None:
            self.book.factor[change.column] = event.factor

    def require_in_universe(self, change: Change) -> None:
        """Dated constituents may have taken a leaver out already."""
        book, column = self.book, change.column
        # One that has traded since it left is no concern of the index.
        left_at_last_close = not book.in_universe[column] and book.price[column] == book.unlisted_at[column]
        if not (change.action.leaves and self.basket.listings):
            super().require_in_universe(change)
        elif left_at_last_close and self._has_other_price(change):
            self._warn_of_overruled(change, "price", "taken it out at its last close")

    def spin_off(self, change: Change, child: int) -> None:
        book, ratio = self.book, change.event.ratio or 0.0
        shares = ratio * book.shares[change.column]
        if change.event.price is None:
            if book.in_universe[child]:
                self.refuse_unpriced_child(change, "it is a member already")
            if self.is_member(change) and (self.basket.method.is_geometric or not self.basket.method.sets_weights):
                self.refuse_unpriced_child(change, f"a {self.basket.method} index cannot take it in at 0")
            self.children.append(Child(change.column, child, shares, ratio))
        elif not book.in_universe[child]:
            self.price_child(change, child)
            if isnan(book.shares[child]):
                book.shares[child] = shares

    def exchange_shares(self, change: Change) -> None:
        """The target leaves at its close, and a buyer in the universe has issued shares for it."""
        book, ratio = self.book, change.event.ratio
        if change.other is not None and ratio and book.in_universe[change.other]:
            book.shares[change.other] += ratio * book.shares[change.column]

    def dismiss(self, change: Change, price: float | None) -> None:
        book, column, vacancy = self.book, change.column, None
        if self.is_member(change):
            value = self.exposure(column) * (book.price[column] if price is None else price)
            vacancy = Vacancy(value, book.target[column])
        self.leavers.append((change, vacancy))
        super().dismiss(change, price)

    def admit(self, change: Change) -> bool:
        book, column, event, selects = self.book, change.column, change.event, self.basket.has_universe
        if book.in_universe[column] and self.basket.listings:
            self.set_counts(change)
            self._additions[column] = change
            if self._has_other_price(change):
                self._warn_of_overruled(change, "price", "brought it in at its last close")
            if self._has_other_weight(change):
                self._warn_of_overruled(change, "weight", "brought it in with another")
            return False
        if self.is_member(change) and not (selects and self.carrying):
            raise InputError(
                f"{event.symbol} is a member already on {event.date}; delete the row, or check its date and as_of",
                event.place,
            )
        self.take_currency(column)
        if event.price is not None:
            book.set_price(column, event.price)
        self.set_counts(change)
        # Under rules, a new company waits for the next review unless it takes a leaver's place.
        joins_now = not selects or bool(book.in_universe[column] and not self.basket.parent)
        if joins_now:
            self.require_price(change, column)
        if isnan(book.shares[column]) and self.basket.needs_shares:
            self.refuse_joiner_without_shares(change)
        book.in_universe[column], book.is_member[column] = True, joins_now
        book.capping[column], book.index_shares[column] = 1.0, 0.0
        if self.basket.parent:
            self._additions[column] = change
            return False
        self.joiners.append(change)
        return joins_now or any(vacancy for _, vacancy in self.leavers)

    def _has_other_price(self, change: Change) -> bool:
        price = change.event.price
        return price is not None and not isclose(price, self.book.price[change.column], rel_tol=_SAME_FIGURE)

    def _has_other_weight(self, change: Change) -> bool:
        weight, target = change.event.weight, self.book.target[change.column]
        return weight is not None and target > 0 and not isclose(weight, target, rel_tol=_SAME_FIGURE)

    def _warn_of_overruled(self, change: Change, field: str, what: str) -> None:
        """A child's parent has said so already."""
        event = change.event
        if not (self.carrying or self.basket.parent):
            self.log.warn(
                f"{event.symbol}'s {field} on this row is left out, because the dated constituents have {what};"
                f" for the row to count, move that change of theirs to {event.date}, or else delete the {field}",
                event.place,
                about=event.day,
            )

    def take_listing(self, listing: Listing) -> list[str]:
        book, columns, date = self.book, listing.columns, Period("day", listing.day)
        listed = np.zeros(book.size, dtype=bool)
        listed[columns] = True
        joiners = np.flatnonzero(listed & ~(book.in_universe if self.basket.has_universe else book.is_member))
        # A child's member goes when the parent's moves are taken, and so leaves its place to a joiner.
        waits = book.is_member & bool(self.basket.parent)
        for column in np.flatnonzero(book.in_universe & ~listed & ~waits).tolist():
            book.unlisted_at[column] = book.price[column] if book.is_member[column] else np.nan
            book.drop(column)
        # Shares beside the closes bring no new weights, so those that events have set stand.
        is_kept = book.in_universe[columns] & self.basket.listings_are_counts
        figures = (listing.shares, listing.free_floats, listing.factors)
        for values, stated in zip((book.shares, book.free_float, book.factor), figures):
            values[columns] = np.where(np.isnan(stated), values[columns], stated)
        if self.basket.method.takes_weights and not self.basket.weight_by:
            self._take_weights(columns, np.nan_to_num(listing.weights), is_kept)
        for column in joiners.tolist():
            self.take_currency(column)
            if not self.carrying:
                self._require_price_and_shares(column, listing)
        book.in_universe[joiners], book.is_member[joiners] = True, not self.basket.has_universe
        book.capping[joiners] = 1.0
        return [f"the constituents of {date}"]

    def _require_price_and_shares(self, joiner: int, listing: Listing) -> None:
        symbol, date = self.book.labels[joiner], Period("day", listing.day)
        if not (self.basket.has_universe or self.book.known_price(joiner) > 0):
            raise NoPrice(f"{symbol} has no price by {date}; add its closes", listing.place)
        if isnan(self.book.shares[joiner]) and self.basket.needs_shares:
            raise InputError(f"{symbol} joins on {date} without its shares; give them", listing.place)

    def _take_weights(self, columns: Ints, weights: Floats, is_kept: Mask) -> None:
        """The targets that are kept share what is left in their own proportions."""
        targets, kept = weights / (weights.sum() or 1.0), self.book.target[columns[is_kept]]
        targets[is_kept] = ratio_or(kept, kept.sum()) * (1 - targets[~is_kept].sum())
        self.book.target[columns] = targets

    def follow(self, was_allowed: Mask, allowed: Mask, day: int) -> list[str]:
        """Take the moves of a parent, whose members are `allowed`. Returns their parts of the divisor's reason."""
        book, reasons = self.book, []
        for column in np.flatnonzero(book.is_member & ~allowed).tolist():
            target = book.target[column]
            self.dismiss(self._unwritten("remove", column, day), None)
            book.in_universe[column], book.target[column] = True, target
            reasons.append(f"{book.labels[column]} left the parent")
        newcomers = allowed & book.in_universe & ~book.is_member & ~was_allowed
        joiners = [] if self.basket.select else np.flatnonzero(newcomers).tolist()
        # Those with a row of their own come first, in the ledger's order.
        written = [column for column in self._additions if column in joiners]
        unwritten = [column for column in joiners if column not in self._additions]
        for column in written + unwritten:
            change = self._additions.get(column) or self._unwritten("add", column, day)
            self.take_currency(column)
            book.is_member[column], book.capping[column] = True, 1.0
            self.joiners.append(change)
            reasons.append(f"{book.labels[column]} joined the parent")
        return reasons

    def _unwritten(self, action: str, column: int, day: int) -> Change:
        event = Event(day, str(Period("day", day)), action, self.book.labels[column], place=self.basket.place("parent"))
        return Change(0, ACTIONS[action], event, column, None, False)

    def trade(self, change: Change, quantity: float) -> bool:
        self.log.warn("buy and sell events are left out: they apply to the portfolio method alone")
        return False

    def settle(self) -> None:
        """Size the joiners, which may take the place of a leaver later in the file."""
        if not (self.joiners or self.reweighted):
            return
        book, vacancies = self.book, [vacancy for _, vacancy in self.leavers]
        pairs = pair_up(self.joiners, [change for change, _ in self.leavers], [bool(own) for own in vacancies])
        joiners = []
        for position, change in enumerate(self.joiners):
            vacancy = vacancies[pairs[position]] if position in pairs else None
            if not book.in_universe[change.column]:
                continue
            if vacancy and not self.is_member(change):
                self.require_price(change, change.column)
                book.is_member[change.column] = True
            if self.basket.weight_by or (self.basket.parent and self.basket.method.takes_weights):
                # Only a rebalance can say what it weighs, unless it takes a leaver's place.
                self.needs_weights |= self.is_member(change) and not vacancy
                if self.carrying or not vacancy:
                    continue
                change = change._replace(event=change.event._replace(weight=None))
            joiners.append(Joiner(change.column, change.event, vacancy))
        turnover = Turnover(joiners, [vacancy for vacancy in vacancies if vacancy], self.reweighted)
        self.weighting.size_joiners(book, turnover, self.log)

    def finish(self) -> None:
        """A child that joins at 0 follows its parent, with that one's factors."""
        book = self.book
        for parent, child, shares, ratio in self.children:
            for values in (book.in_universe, book.is_member, book.free_float, book.capping, book.factor):
                values[child] = values[parent]
            book.shares[child], book.index_shares[child] = shares, ratio * book.index_shares[parent]
            book.target[child] = 0.0
            book.set_price(child, 0.0)
            self.take_currency(child)
