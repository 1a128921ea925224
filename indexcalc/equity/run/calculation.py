"""The questions that can be asked of anything that holds shares: an index, or a portfolio."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.first_book import Steps
from indexcalc.equity.prepare.groundwork import Groundwork, lay_groundwork
from indexcalc.equity.prepare.plan import Plan, make_plan
from indexcalc.equity.rules.schedule import describe
from indexcalc.equity.run.observers import Moment
from indexcalc.equity.run.spells import Spells
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Contribution, Details, Member, Opening, Position, Preview, Result
from indexcalc.model.rulebook.reviews import Roster


class Series(NamedTuple):
    """One value for each of the market's rows."""

    levels: Floats
    divisors: Floats
    total_returns: Floats
    net_returns: Floats


class HoldingsCalculation(ABC):
    """A `Calculation` with holdings, which can be shown as any day opens."""

    steps: ClassVar[Steps]

    def __init__(self, inputs: Inputs, log: Log) -> None:
        self.inputs, self.log = inputs, log
        ground = lay_groundwork(inputs, log)
        self.plan = make_plan(ground, inputs, self.steps, log)
        self._take_in(ground)
        self.timeline = self.plan.timeline

    def _take_in(self, ground: Groundwork) -> None:  # noqa: B027
        """Keep what else is needed of the groundwork, whose raw prices are freed after this."""

    @abstractmethod
    def result(self, last: int | None) -> Result:
        """The series up to a row, or with None, all of it and what is pending."""

    @abstractmethod
    def contributions(self, first: int, last: int) -> list[Contribution]:
        """Each member's points between two rows."""

    @abstractmethod
    def result_and_opening(self, day: int | None) -> tuple[Result, Opening]:
        """Also gives the holdings as `day` opens, or with no day, as they stand at the last close."""

    @abstractmethod
    def opening_of(self, row: int) -> Opening:
        """How a row of the timeline opened. The first has only its close."""

    @abstractmethod
    def rosters(self, rows: Sequence[int], as_next_opens: bool) -> list[Roster]:
        """The members at the close of each of these rows, or after the next day's events and any rebalance."""

    def day_showing(self, event: Event) -> int | None:
        """The day whose opening shows an event's effect. None on a snapshot, where it shows at once."""
        days = self.plan.market.days
        if event.closes or self.plan.typed_rows == len(days):
            return None
        if not action_of(event).at_close:
            return event.day
        return int(days[days >= event.day].min(initial=max(event.day, days[-1]))) + 1

    def is_all_that_is_pending(self, events: Sequence[Event]) -> bool:
        """True only if these events of one day come after the last close, and without them it would open unchanged."""
        return False

    def preview(self, last: int) -> Preview:
        """A rebalance at the close of a row."""
        basket = self.plan.basket
        raise InputError(
            f"a {basket.method} index without cap or select has nothing to rebalance;"
            " try --method equal or --set cap=10%",
            Place(basket.path),
        )

    def _stop(self, last: int | None) -> int:
        """How many of the market's rows it takes to reach a row of the timeline."""
        return self.plan.market.size if last is None else int(self.plan.shown[last]) + 1

    def _result(self, series: Series, last: int | None, extra: Details, provisional_row: int | None) -> Result:
        """`extra` has what the walk found."""
        plan, rows = self.plan, slice(None if last is None else last + 1)
        shown = plan.shown[rows]
        held_from = [] if provisional_row is None else [int(np.searchsorted(shown, provisional_row))]
        if (day := self.inputs.provisional_day) is not None and day <= plan.market.days[shown[-1]]:
            held_from.append(int(plan.timeline.days.searchsorted(day)))
        has_divisor = not plan.basket.method.is_geometric
        return Result(
            name=plan.basket.name,
            method=plan.basket.method.name,
            levels=series.levels[shown],
            divisors=series.divisors[shown] if has_divisor else np.full(len(shown), np.nan),
            total_returns=series.total_returns[shown],
            net_returns=series.net_returns[shown],
            warnings=tuple(self.log.warnings),
            notes=tuple(self.log.notes),
            _details=extra._replace(
                timeline=plan.timeline.take(rows),
                decimals=plan.basket.decimals,
                title=_title_of(plan.basket),
                rule=_rule_of(plan),
                currency=plan.currency,
                provisional_from=min(held_from, default=None),
                findings=[*self.inputs.findings, *extra.findings],
                divisor_history=extra.divisor_history if has_divisor else (),
                has_base=plan.has_base,
            ),
        )

    def _contributions(self, points: Floats, book: Book, spells: Spells, start: int) -> list[Contribution]:
        """Of the companies that have points, or were members from the row `start` on."""
        groups = self.plan.traits.group.as_of(self.plan.market.moment(spells.stop - 1))
        involved = (n for n in range(book.size) if points[n] or spells.was_member(n, start, spells.stop))
        return [Contribution(book.labels[n], float(points[n]), groups[n]) for n in self._in_basket_order(involved)]

    def _opening(self, moment: Moment) -> Opening:
        book = moment.book
        positions = {
            book.labels[n]: Position(float(book.price[n]), float(moment.index_shares[n]), float(book.fx[n]))
            for n in np.flatnonzero(book.is_member).tolist()
        }
        divisor = np.nan if self.plan.basket.method.is_geometric else moment.divisor
        return Opening(self.plan.market.timeline.label(moment.row), moment.level, divisor, positions, moment.cash)

    def _roster(self, moment: Moment) -> Roster:
        book, plan = moment.book, self.plan
        columns = self._in_basket_order(np.flatnonzero(book.is_member).tolist())
        values = (moment.index_shares * book.index_currency_prices)[columns]
        date = plan.timeline.label(int(plan.shown.searchsorted(moment.row)))
        weights, symbols = ratio_or(values, values.sum() + moment.cash, np.nan), [book.labels[n] for n in columns]
        currencies = plan.traits.currency.as_of(plan.market.moment(moment.row))[columns].tolist()
        figures = (book.price[columns], book.fx[columns], moment.index_shares[columns], weights)
        return Roster(date, symbols, *figures, currencies)

    def _members(self, closing: Moment, costs: Floats | None = None) -> list[Member]:
        book, traits, moment = closing.book, self.plan.traits, self.plan.market.moment(closing.row)
        values = closing.index_shares * book.index_currency_prices
        weights = ratio_or(values, values.sum() + closing.cash, np.nan).tolist()
        prices, index_shares, rates = book.price.tolist(), closing.index_shares.tolist(), book.fx.tolist()
        groups, currencies = traits.group.as_of(moment), traits.currency.as_of(moment)
        return [
            Member(
                book.labels[n],
                prices[n],
                weights[n],
                index_shares[n],
                traits.names[n],
                groups[n],
                currencies[n],
                fx=rates[n],
                cost=None if costs is None or np.isnan(costs[n]) else float(costs[n]),
            )
            for n in self._in_basket_order(np.flatnonzero(book.is_member).tolist())
        ]

    def _in_basket_order(self, columns: Iterable[int]) -> list[int]:
        return sorted(columns, key=self._positions_in_basket.__getitem__)

    @cached_property
    def _positions_in_basket(self) -> list[int]:
        listed = {member.symbol: position for position, member in enumerate(self.plan.basket.constituents or ())}
        return [listed.get(company, len(listed)) for company in self.plan.companies]


def _title_of(basket: Basket) -> str | None:
    if basket.method.is_geometric:
        return "Weighted geometric mean" if basket.method.takes_weights else "Geometric mean"
    if rule := basket.weight_by:
        return f"Weighted by {'1/' * rule.is_inverse}{rule.field.name if rule.field else 'rank'}"
    return "Dated weights" if basket.listings and basket.method.takes_weights else None


def _rule_of(plan: Plan) -> str:
    if plan.basket.method.is_geometric:
        return ""
    is_reweighed = plan.listings and plan.basket.method.follows_targets and plan.schedule.every == "never"
    return "rebalanced on its constituents' dates" if is_reweighed else describe(plan.schedule)
