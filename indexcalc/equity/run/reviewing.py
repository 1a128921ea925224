"""The part of a rebalance that reads fields, as they stood on its selection date."""

from bisect import bisect_right
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from indexcalc.equity.review.choosing import Choice, Chooser
from indexcalc.equity.review.counts import Counts, stated_by, taken_back
from indexcalc.equity.review.fields import Standing
from indexcalc.equity.review.rulebook import Rulebook
from indexcalc.equity.review.timetable import ReviewDays
from indexcalc.equity.review.weighing import sizes_by_rule
from indexcalc.equity.rules.companies import Companies
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, Ints, Mask, Texts
from indexcalc.model.periods import NO_DATE, Period
from indexcalc.model.problems import InputError, Log
from indexcalc.model.rulebook.fields import CAPS
from indexcalc.model.rulebook.rules import Field, Selection, WeightBy
from indexcalc.model.weights import is_whole
from indexcalc.model.wording import count, first_few, format_number

# No selection date is more trading days before its rebalance.
_LONGEST_LAG = 251


class Chosen(NamedTuple):
    choice: Choice
    days: ReviewDays
    labels: list[str]
    members: Mask


class Reviewer:
    def __init__(self, rulebook: Rulebook, book: Book, companies_of: Callable[[Ints], Companies], log: Log) -> None:
        self.plan, self.basket, self.timetable = rulebook.plan, rulebook.plan.basket, rulebook.timetable
        self.book, self.log, self.fields = book, log, rulebook.fields
        self.chooser = Chooser(self.basket, self.fields, companies_of, rulebook.tie_order)
        # The shares and floats that held until each of these rows opened.
        self._kept_until: list[int] = []
        self._kept: list[Counts] = []
        # What has been noted at one review, and is not said again.
        self._noted: set[str] = set()
        self.last_choice: Chosen | None = None

    def keep_counts(self, row: int) -> None:
        """Before a row's events change them."""
        too_old = bisect_right(self._kept_until, row - _LONGEST_LAG)
        del self._kept_until[:too_old], self._kept[:too_old]
        self._kept_until.append(row)
        self._kept.append(Counts(self.book.shares.copy(), self.book.free_float.copy()))

    def open(self, days: ReviewDays, opening: int, reference_prices: Floats) -> None:
        self._days, self._standing = days, self._standing_on(days, opening, reference_prices)
        self._is_priced = reference_prices > 0
        self._note_later_counts(days.selection)

    def words(self, name: str, days: ReviewDays, opening: int) -> Texts:
        standing = self._standing_on(days, opening, self.book.index_currency_prices)
        return self.fields.of(Field(name, self.basket.place("data")), standing).astype(object)

    def choose(self, close: int, allowed: Mask | None, groups: Texts) -> Mask:
        """`allowed` are the members of a parent."""
        book, basket = self.book, self.basket
        universe = book.in_universe.copy() if allowed is None else book.in_universe & allowed
        trading = self.plan.market.trading(close) & self._is_priced
        if basket.method.takes_weights and not basket.weight_by:
            # A company without a target would take a place and hold nothing.
            trading &= book.target > 0
        choice = self.chooser.choose(self._standing, universe, trading, book.is_member.copy(), groups)
        date = self.plan.market.timeline.label(close)
        self._note_missing_values(choice, date)
        if not (choice.outcomes > 0).any():
            raise InputError(self._why_none(choice, date), basket.place("select" if basket.select else "weight_by"))
        # A member at 0, such as a child that has not traded yet, cannot be sold.
        members: Mask = (choice.outcomes > 0) | (book.is_member & book.priced & ~self._is_priced)
        self.last_choice = Chosen(choice, self._days, list(book.labels), members.copy())
        return members

    def sizes(self, rule: WeightBy, companies: Companies) -> Floats:
        sizes = sizes_by_rule(rule, self.chooser, self._standing, companies)
        if rule.by_rank and not is_whole(total := float(sizes.sum())) and self._is_first("weights by rank"):
            shown = f"{format_number(100 * total)}%" if max(rule.by_rank) < 1 else format_number(total)
            words = f"the weights of {count(len(sizes), 'rank')} add up to {shown}, and are scaled to 100%"
            self.log.note(words, self.basket.place("weight_by"))
        return sizes

    def _standing_on(self, days: ReviewDays, opening: int, reference_prices: Floats) -> Standing:
        book, position = self.book, days.selection
        if position < 0:
            raise InputError(
                f"the selection date for {self.plan.market.timeline.label(days.close - self.timetable.base)} is before"
                " the first price; add earlier prices, or set a later base_date",
                self.basket.place("rebalance"),
            )
        moment = self.plan.market.moment(opening)
        if position == days.close or self._ranks_present_shares():
            prices = np.where(book.priced, reference_prices, np.nan)
            return Standing(position, prices, book.shares, book.free_float, book.labels, moment)
        prices = self.fields.past.closes_on(position) * self.fields.past.rates_on(position, moment)
        return Standing(position, prices, *self._counts_on(position, opening), book.labels, moment)

    def _counts_on(self, position: int, opening: int) -> Counts:
        """For one that has joined the universe since, those that it joined with."""
        past, base = self.fields.past, self.timetable.base
        present = Counts(self.book.shares, self.book.free_float)
        if position < base:
            at_base = Counts(self.plan.book.shares, self.plan.book.free_float)
            counts = stated_by(self.plan, past, position, taken_back(at_base, past, position, base))
        else:
            kept = bisect_right(self._kept_until, position - base)
            counts = self._kept[kept] if kept < len(self._kept) else present
        if not (np.isnan(counts.shares) & ~np.isnan(present.shares)).any():
            return counts
        return counts.or_else(taken_back(present, past, position, base + opening))

    def _ranks_present_shares(self) -> bool:
        """A `select` of only top and buffer, as in release 1.0, ranks the present shares at the reference prices."""
        select = self.basket.select
        is_simple = select is not None and select == Selection(select.top, select.buffer)
        return is_simple and not (self.plan.schedule.has_selection or self.basket.weight_by)

    def _note_missing_values(self, choice: Choice, date: str | None) -> None:
        for failure in choice.failures:
            if failure.field is None:
                continue
            lacks = {failure.field.name: failure.missing}
            if failure.condition is None:
                lacks[f"{failure.field.name} above 0"] = failure.columns & ~failure.missing
            for lack, columns in lacks.items():
                if columns.any() and self._is_first(f"no {lack}"):
                    symbols = first_few([self.book.labels[column] for column in np.flatnonzero(columns).tolist()])
                    self.log.note(
                        f"no {lack} for {symbols} at the review of {date or 'the base'}; a symbol without one is left"
                        " out, there and at any later review"
                    )

    def _note_later_counts(self, selection: int) -> None:
        """Events can be taken back from them, but not the changes that no event records."""
        basket, day = self.basket, int(self.timetable.days[selection])
        stated_on = int(basket.listings.days[0]) if basket.listings else self.plan.described_day
        reads_counts = (basket.named_fields.keys() - basket.data_fields) & {*CAPS, "shares", "float"}
        if reads_counts and NO_DATE < day < stated_on and self._is_first("later counts"):
            self.log.note(
                f"the selection of {Period('day', day)} uses the shares of {Period('day', int(stated_on))}, taken back"
                " through any events; to use those known at the time, give dated constituents"
            )

    def _is_first(self, topic: str) -> bool:
        is_first = topic not in self._noted
        self._noted.add(topic)
        return is_first

    def _why_none(self, choice: Choice, date: str | None) -> str:
        causes = []
        for failure in (own for own in choice.failures if own.columns.any()):
            missing, failing = int(failure.missing.sum()), int((failure.columns & ~failure.missing).sum())
            name = failure.field.name if failure.field else "recent price"
            if missing:
                causes.append(f"{missing:,} have no {name}")
            if failing and failure.condition:
                causes.append(f"{failing:,} fail {failure.condition.text}")
            elif failing:
                causes.append(f"{failing:,} have no {name}{' above 0' if failure.field else ''}")
        return (
            f"the review of {date or 'the base'} leaves no member: of {count(int(choice.universe.sum()), 'symbol')},"
            f" {', and '.join(causes) or 'none is eligible'}; loosen the rules, or add data dated by then"
        )
