"""A rebalance: choose the members, weigh and cap them, and fix their index shares."""

from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from indexcalc.equity.review.rulebook import Rulebook
from indexcalc.equity.review.timetable import ReviewDays
from indexcalc.equity.rules.companies import Companies
from indexcalc.equity.rules.weighting import WEIGHTINGS, float_caps
from indexcalc.equity.run.index_day import IndexDay
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, Ints, Mask, Texts, ratio_or
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import first_few

if TYPE_CHECKING:
    from indexcalc.equity.run.reviewing import Reviewer

# Why an index rebalances. New weights alone choose no members.
Occasion = Literal["base", "schedule", "event", "weights"]


class Rebalancer:
    def __init__(self, rulebook: Rulebook, book: Book, log: Log) -> None:
        self.rulebook, self.plan, self.book, self.log = rulebook, rulebook.plan, book, log
        self.basket, self.market, self.timetable = self.plan.basket, self.plan.market, rulebook.timetable
        # The days with events that a reference lag may still reach back across, by row.
        self._days: list[tuple[int, IndexDay]] = []
        self.last_days = self.timetable.unlagged(0)
        self._opening = 0

    @cached_property
    def reviewer(self) -> "Reviewer":
        """Only for an index with rules that read fields."""
        from indexcalc.equity.run.reviewing import Reviewer

        return Reviewer(self.rulebook, self.book, self._companies_of, self.log)

    def keep_counts(self, row: int) -> None:
        """Before a change that counts from this row on."""
        schedule = self.plan.schedule
        if (schedule.has_selection or schedule.has_reference) and self.basket.named_fields:
            self.reviewer.keep_counts(row)

    def remember(self, row: int, day: IndexDay) -> None:
        if self.plan.schedule.has_reference:
            self._days.append((row, day))

    def rebalance(self, close: int, opening: int, value: float, occasion: Occasion, allowed: Mask | None) -> list[str]:
        """At the close of one row, with the traits of the row that then opens. Returns who came in and went out.

        `allowed` are the members of a parent.
        """
        book, basket, was_member = self.book, self.basket, self.book.is_member.copy()
        days = self.last_days = self._days_for(close, occasion)
        reference, self._opening = days.reference - self.timetable.base, opening
        is_lagged = occasion == "schedule" and self.plan.schedule.has_reference
        prices = self._reference_prices(reference, close) if is_lagged else book.index_currency_prices
        if basket.select or basket.weight_by:
            self.reviewer.open(days, opening, prices)
            if self._chooses(days, occasion):
                book.is_member = self.reviewer.choose(close, allowed, self._trait("group"))
        if basket.method.follows_targets or basket.is_capped:
            self._reweigh(prices, value, close)
        if basket.method.takes_weights and not basket.select:
            self._drop_members_without_target()
        return [*self._named(book.is_member & ~was_member, "in"), *self._named(was_member & ~book.is_member, "out")]

    def _days_for(self, close: int, occasion: Occasion) -> ReviewDays:
        if occasion == "base":
            return self.timetable.at_base()
        return self.timetable.lagged(close) if occasion == "schedule" else self.timetable.unlagged(close)

    def _chooses(self, days: ReviewDays, occasion: Occasion) -> bool:
        select = self.basket.select
        if select is None or occasion == "base":
            return True
        is_in_season = select.months is None or self.timetable.month_of(days.close) in select.months
        return occasion != "weights" and is_in_season

    def _reference_prices(self, reference: int, close: int) -> Floats:
        """The prices that fix the index shares, on the basis of the events since."""
        prices = self.market.index_currency_prices(reference, reference + 1, self._opening)[0].copy()
        now = self.book.index_currency_prices
        self._days = [(row, day) for row, day in self._days if row > reference]
        for row, day in self._days:
            for column, factor in day.price_factors:
                prices[column] *= factor
            if row > close:
                continue
            # A parent's old price is shared with its child, as their prices stand now.
            for parent, child, _, ratio in day.children:
                pair = [parent, child]
                prices[pair] = prices[parent] * ratio_or(now[pair], now[parent] + ratio * now[child])
        return np.where((prices > 0) & (now > 0), prices, now)

    def _companies_of(self, columns: Ints, prices: Floats | None = None) -> Companies:
        if not self.rulebook.has_share_classes:
            return Companies(columns, None, self.book.shares)
        codes: dict[object, int] = {}
        names = self._trait("company").tolist()
        of_column = np.array([codes.setdefault(name or column, len(codes)) for column, name in enumerate(names)])
        sizes = float_caps(self.book, self.book.index_currency_prices if prices is None else prices)
        return Companies(columns, of_column, sizes)

    def _trait(self, name: str) -> Texts:
        if name in self.basket.data_fields:
            return self.reviewer.words(name, self.last_days, self._opening)
        values: Texts = getattr(self.plan.traits, name).as_of(self.market.moment(self._opening))
        return values

    def _reweigh(self, prices: Floats, value: float, close: int) -> None:
        """Set index shares so that at `prices` each member holds its weight."""
        book, companies = self.book, self._companies_of(np.flatnonzero(self.book.is_member & (prices > 0)), prices)
        self._require_sizes(companies)
        sizes = self._sizes(companies, prices)
        natural = weights = ratio_or(sizes, sizes.sum())
        if self.basket.is_capped and natural.any():
            from indexcalc.equity.review.weighing import within_limits

            groups, ties = self._trait("group")[companies.leaders], self.rulebook.tie_order[companies.leaders]
            weights = within_limits(natural, self.basket, groups, ties, self.market.timeline.label(close))
        of_lines = np.zeros((2, book.size))
        of_lines[:, companies.lines] = companies.shared_out(natural), companies.shared_out(weights)
        if self.basket.weight_by:
            book.target = of_lines[0]
        self._fix_index_shares(of_lines[0], of_lines[1], prices, value)

    def _sizes(self, companies: Companies, prices: Floats) -> Floats:
        if self.basket.weight_by:
            return self.reviewer.sizes(self.basket.weight_by, companies)
        return WEIGHTINGS[self.basket.method].weights(self.book, prices, companies)

    def _fix_index_shares(self, natural: Floats, weights: Floats, prices: Floats, value: float) -> None:
        book = self.book
        if not self.basket.method.follows_targets:
            factors = ratio_or(weights, natural)
            book.capping = np.where(natural > 0, ratio_or(factors, factors.max()), book.capping)
            return
        index_shares = ratio_or(weights, prices)
        index_shares *= ratio_or(value, index_shares @ book.index_currency_prices)
        # What is worth nothing cannot be traded, such as a child that has not had its first price yet.
        book.index_shares = np.where(book.is_member & (prices == 0), book.index_shares, index_shares)

    def _require_sizes(self, companies: Companies) -> None:
        if len(companies.leaders) == len(companies.lines):
            return
        sharing = companies.lines[np.bincount(companies.of_line)[companies.of_line] > 1]
        if unsized := [self.book.labels[column] for column in companies.unsized]:
            raise InputError(
                f"{first_few(unsized)} are lines of one company, which share its weight by float cap;"
                " give each its shares, or leave company out",
                self.basket.place("constituents"),
            )
        if self._opening == 0:
            symbols = first_few([self.book.labels[column] for column in sharing])
            self.log.note(f"weighted together with their company's other lines: {symbols}")

    def _drop_members_without_target(self) -> None:
        book = self.book
        for column in np.flatnonzero(book.is_member & (book.target == 0) & (book.price > 0)).tolist():
            self.log.note(f"{book.labels[column]} has no target weight, so a rebalance takes it out")
            book.is_member[column] = False

    def _named(self, moved: Mask, direction: str) -> list[str]:
        symbols = [self.book.labels[column] for column in np.flatnonzero(moved).tolist()]
        return [f"{first_few(symbols)} {direction}"] if symbols else []
