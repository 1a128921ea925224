"""Screen, rank and select: who is a member after a review, and why."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.equity.review.fields import Fields, Standing, is_additive
from indexcalc.equity.rules.companies import Companies
from indexcalc.equity.rules.screens import passes
from indexcalc.equity.rules.selection import award_places, in_rank_order
from indexcalc.model.arrays import Floats, Ints, Mask, Texts, is_missing
from indexcalc.model.basket import Basket
from indexcalc.model.rulebook.rules import Condition, Field, Selection


class Failure(NamedTuple):
    """Those that one test is the first to rule out."""

    columns: Mask
    # None where they are not trading.
    field: Field | None = None
    values: Floats | Texts | None = None
    # None where the field is one that they are ranked or weighted by.
    condition: Condition | None = None

    @property
    def missing(self) -> Mask:
        return self.columns & (False if self.values is None else is_missing(self.values))


class Choice(NamedTuple):
    """By column."""

    universe: Mask
    was_member: Mask
    failures: list[Failure]
    # From 1, and 0 for one that is not ranked.
    ranks: Ints
    outcomes: Ints
    ranked_values: Floats
    groups: Texts


class Chooser:
    """`companies_of` groups some columns. `tie_order` says which of two equal ones comes first."""

    def __init__(
        self, basket: Basket, fields: Fields, companies_of: Callable[[Ints], Companies], tie_order: Ints
    ) -> None:
        self.basket, self.rule, self.fields = basket, basket.select or Selection(), fields
        self._companies_of, self._tie_order = companies_of, tie_order
        self._last_failing: dict[str, tuple[Floats | Texts, Mask]] = {}

    def choose(self, standing: Standing, universe: Mask, trading: Mask, was_member: Mask, groups: Texts) -> Choice:
        failures = self.screen(standing, universe, trading, was_member)
        eligible = universe & ~np.logical_or.reduce([failure.columns for failure in failures])
        companies = self._companies_of(np.flatnonzero(eligible))
        values, order = self.rank(standing, companies)
        is_member = companies.total(was_member.astype(float)) > 0
        of_companies = np.zeros((2, len(order)), dtype=np.int64)
        of_companies[0, order] = np.arange(1, len(order) + 1) if self.basket.ranked_by else 0
        of_companies[1, order] = award_places(self.rule, is_member[order], groups[companies.leaders][order])
        ranks, outcomes = np.zeros((2, len(universe)), dtype=np.int64)
        ranks[companies.lines], outcomes[companies.lines] = of_companies[:, companies.of_line]
        ranked_values = np.full(len(universe), np.nan)
        ranked_values[companies.lines] = values[companies.of_line]
        return Choice(universe, was_member, failures, ranks, outcomes, ranked_values, groups)

    def screen(self, standing: Standing, universe: Mask, trading: Mask, was_member: Mask) -> list[Failure]:
        failures, left = [Failure(universe & ~trading)], universe & trading
        for failure in self._tests(standing, was_member):
            failures.append(failure._replace(columns=failure.columns & left))
            left &= ~failure.columns
        return failures

    def rank(self, standing: Standing, companies: Companies) -> tuple[Floats, Ints]:
        """Each company's value, and the companies in their order."""
        by = self.basket.ranked_by
        values = self.of_companies(by, standing, companies) if by else np.zeros(len(companies.leaders))
        order = in_rank_order(
            np.nan_to_num(values, nan=np.inf if self.rule.is_ascending else -np.inf),
            self.rule.is_ascending,
            self._tie_order[companies.leaders],
        )
        return values, order

    def of_companies(self, field: Field, standing: Standing, companies: Companies) -> Floats:
        values = self.fields.figures(field, standing)
        if is_additive(field):
            return companies.total(values)
        return values[companies.largest(standing.prices * standing.shares * standing.free_floats)]

    def _tests(self, standing: Standing, was_member: Mask) -> list[Failure]:
        rule, weight_by = self.rule, self.basket.weight_by
        tests = self._conditions(rule.where, standing, np.ones_like(was_member) if rule.stay is None else ~was_member)
        tests += self._conditions(rule.stay or (), standing, was_member)
        if by := self.basket.ranked_by:
            values = self.fields.figures(by, standing)
            tests.append(Failure(np.isnan(values), by, values))
        if weight_by and weight_by.field:
            values = self.fields.figures(weight_by.field, standing)
            tests.append(Failure(~(values > 0), weight_by.field, values))
        return tests

    def _conditions(self, conditions: Sequence[Condition], standing: Standing, applies: Mask) -> list[Failure]:
        failures = []
        for condition in conditions:
            values = self.fields.of(condition.field, standing)
            failures.append(Failure(applies & self._fails(condition, values), condition.field, values, condition))
        return failures

    def _fails(self, condition: Condition, values: Floats | Texts) -> Mask:
        """A dated field of words is the same array until one of them changes."""
        last = self._last_failing.get(condition.text)
        if last is None or last[0] is not values or values.dtype != object:
            last = self._last_failing[condition.text] = values, ~passes(condition, values)
        return last[1]
