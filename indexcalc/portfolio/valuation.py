"""A portfolio's walk through its dates.

A date has its corporate actions, on the previous close; then its dividends; then the moment of its trades; and last
its close, if it has one. The rows between two such dates are priced at once.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.run.agenda import RefuseOrWait
from indexcalc.equity.run.observers import Moment
from indexcalc.equity.run.spells import Spells
from indexcalc.equity.run.stretch import longest_stretch
from indexcalc.model.arrays import NAN, Floats
from indexcalc.model.periods import period_holding
from indexcalc.model.problems import Log
from indexcalc.model.result import DivisorChange
from indexcalc.model.wording import format_number
from indexcalc.portfolio.cash_rows import before_trades, book_cash_row, in_order_after_trades
from indexcalc.portfolio.checks import FarTrades
from indexcalc.portfolio.diary import Diary, Entries
from indexcalc.portfolio.dividends import Dividends
from indexcalc.portfolio.holder import HolderDay
from indexcalc.portfolio.holdings import Holdings
from indexcalc.portfolio.openings import book_opening
from indexcalc.portfolio.repeats import Twins
from indexcalc.portfolio.stated_costs import StatedCosts
from indexcalc.portfolio.trades import Trading, market_price, settle


class Watch(NamedTuple):
    """A day whose opening is to be kept, with its row."""

    row: int
    day: int


class Valuation:
    """Computes the diary's rows before `stop`."""

    def __init__(
        self, plan: Plan, diary: Diary, holdings: Holdings, twins: Twins, log: Log, stop: int, watch: Watch | None
    ) -> None:
        self.plan, self.diary, self.market, self.holdings, self.log = plan, diary, diary.market, holdings, log
        self.stop, self.book, self._watch = stop, holdings.book, watch
        self.dividends = Dividends(holdings, diary.payouts, plan.companies, twins, log)
        self.far_trades, self._stated_costs = FarTrades(), StatedCosts(plan, diary, holdings)
        self.spells = Spells(self.book.size, stop - diary.base)
        self.divisor_history: list[DivisorChange] = []
        self.watched: Moment | None = None
        # The points before the watched row.
        self.earlier_points: Floats = np.zeros(self.book.size + 1)
        self._reasons: list[str] = []

    def run(self, closes: Collection[int] = (), take: Callable[[Moment], None] | None = None) -> None:
        """`take` is handed the portfolio at each of these closes."""
        closes = set(closes)
        if self.diary.starts_empty:
            self.holdings.begin(0, int(self.market.days[0]))
        start, watched = 0, [self._watch.row] if self._watch else []
        for row in sorted(row for row in {self.diary.base, *self.diary.entries, *watched, *closes} if row < self.stop):
            self._pass_quiet_rows(start, row)
            self._take_row(row)
            if take and row in closes:
                take(self.moment(row))
            start = row + 1
        self._pass_quiet_rows(start, self.stop)
        self._stated_costs.reach(self.market.days[self.stop - 1] + 1)

    def apply_pending(self) -> None:
        """Apply the entries after the last price to its close, each date's for an estimated divisor."""
        for entries in self.diary.entries.get(self.market.size, ()):
            self._take_date(entries)
            named = [event.date for event in entries.events]
            date = named[0] if named else str(period_holding(entries.day, self.market.timeline.frequency))
            self._record_divisor(date, is_pending=True)
        self._keep_if_watched(self.market.size, np.inf)

    def moment(self, row: int) -> Moment:
        """`row` is the diary's, and that of the moment is the plan's."""
        holdings, fund = self.holdings, self.holdings.fund
        shown = max(row - self.diary.base, 0)
        return Moment(self.book, holdings.quantities, fund.divisor, fund.level, shown, holdings.cash_value())

    def _pass_quiet_rows(self, start: int, stop: int) -> None:
        holdings, fund = self.holdings, self.holdings.fund
        if start >= stop:
            return
        self._note_members(start)
        step = longest_stretch(int(self.book.is_member.sum()))
        while holdings.has_begun and start < stop:
            values = holdings.values_on(start, min(start + step, stop))
            if fund.is_invested and values.min() <= 0:
                # A level of zero stays zero, so the level itself must meet that close.
                values = values[: int((values <= 0).argmax()) + 1]
                holdings.show_close(start + len(values) - 1)
            fund.close_quiet_rows(start, values)
            start += len(values)
        holdings.show_close(stop - 1)
        self.dividends.note_close(int(self.market.days[stop - 1]))

    def _take_row(self, row: int) -> None:
        holdings, listed, day = self.holdings, self.diary.entries.get(row, []), int(self.market.days[row])
        if self._watch and row == self._watch.row:
            self.earlier_points = holdings.fund.points.copy()
        for entries in listed:
            self._take_date(entries)
        if not (listed and self._is_on_its_close(listed[-1])):
            self._keep_if_watched(row, np.inf)
            self._note_members(row)
            holdings.show_close(row)
        if row == self.diary.base:
            self._set_base(row, day)
        elif row > self.diary.base:
            named = [event.date for entries in listed for event in entries.events]
            self._record_divisor(self.market.timeline.label(row) or next(iter(named), None), is_pending=False)
        if row >= self.diary.base:
            self.spells.note_joiners(row - self.diary.base, self.book.is_member)
        holdings.fund.row = row
        holdings.fund.close()
        self.dividends.note_close(day)

    def _set_base(self, row: int, day: int) -> None:
        holdings = self.holdings
        self.market.require_rates(self.book, row, row)
        if holdings.cash:
            for currency in (currency for currency, balance in holdings.cash.balances.items() if balance):
                holdings.rates.required(currency, holdings.rate_day, self.plan.basket.place("fx"))
        if not holdings.has_begun:
            holdings.begin(row, day)
            self._stated_costs.fill_unknown()
        fund = holdings.fund
        if self.plan.basket.divisor and not self.diary.starts_empty:
            reason = "Given in the basket"
        elif fund.value > 0:
            reason = f"Sets the base level to {format_number(holdings.base_level)}"
        else:
            reason = "Nothing held yet"
        self.divisor_history.append(DivisorChange(self.plan.timeline.label(0), fund.divisor, reason))
        self._reasons = []

    def _is_on_its_close(self, entries: Entries) -> bool:
        return entries.row < self.market.size and entries.day == self.market.days[entries.row]

    def _take_date(self, entries: Entries) -> None:
        holdings, row = self.holdings, entries.row
        holdings.fund.row, holdings.fund.day = min(row, self.stop), entries.day
        self._stated_costs.reach(entries.day)
        self._keep_if_watched(row, entries.day - 1)
        if entries.opening:
            self._open(entries)
        self._keep_if_watched(row, entries.day)
        self._pay_dividends(entries)
        previous_closes = {trade.column: self.book.known_price(trade.column) for trade in entries.trades}
        if self._is_on_its_close(entries):
            self._note_members(row)
            holdings.show_close(row)
        if entries.trades or entries.cash_rows:
            self._check_prices(entries, previous_closes)
            with self._at_the_moment(entries):
                self._trade(entries)
        if holdings.cash:
            holdings.cash.end_day(entries.day)
        self.log.stop_on_errors()

    def _is_described(self, change: Change, entries: Entries) -> bool:
        """Whether the first book has it in it already."""
        return change.in_constituents and entries.row <= self.diary.base

    def _day(self, entries: Entries, joining_fx: Floats | None) -> HolderDay:
        holdings = self.holdings
        return HolderDay(self.book, self.plan.basket, joining_fx, self.log, not holdings.has_begun, holdings.costs)

    def _keeping_errors(self, entries: Entries) -> AbstractContextManager[None]:
        pending_day = entries.day if entries.row == self.market.size else None
        return RefuseOrWait(pending_day, self._watch.day if self._watch else None, self.log)

    def _open(self, entries: Entries) -> None:
        row, reasons = entries.row, []
        day = self._day(entries, self.market.fx(max(row - 1, 0), row))
        for change in entries.opening:
            if not self._is_described(change, entries):
                with self._keeping_errors(entries):
                    reasons.append(day.apply(change))
        self.log.stop_on_errors()
        if self.holdings.has_begun and row:
            self.market.require_rates(self.book, row - 1, row)
        for column, factor in day.growths:
            self.dividends.note_growth(column, factor)
        if book_opening(self.holdings, day, row) or row == self.market.size:
            self._reasons += reasons

    def _pay_dividends(self, entries: Entries) -> None:
        is_described = entries.row <= self.diary.base and entries.day <= self.diary.described_day
        words = [] if is_described else [self.dividends.pay_per_share(own, entries) for own in entries.per_share]
        words += [self.dividends.pay_sum(own, entries) for own in entries.dividends]
        if entries.row == self.market.size:
            self._reasons += words

    @contextmanager
    def _at_the_moment(self, entries: Entries) -> Iterator[None]:
        """Rates are those of the date. Afterwards, prices and rates are the last close's again."""
        holdings, book, closes = self.holdings, self.book, self.market.closes
        prices, rate_day = book.price.copy(), holdings.rate_day
        last_close = entries.row if self._is_on_its_close(entries) else entries.row - 1
        has_close = closes.first_rows <= (self.market.table_rows[last_close] if last_close >= 0 else -1)
        with holdings.prices_moving():
            holdings.take_rates_of(entries.rate_day, entries.row)
        yield
        # A rate that begins after the last close is all that there is.
        has_rates = last_close >= 0 and not np.isnan(holdings.cash.value(rate_day) if holdings.cash else 0.0)
        with holdings.prices_moving():
            book.price[has_close] = prices[has_close]
            earlier = self.market.fx(last_close, entries.row) if has_rates else None
            book.fx = book.fx if earlier is None else np.where(earlier > 0, earlier, book.fx)
            holdings.rate_day = rate_day if has_rates else holdings.rate_day

    def _trade(self, entries: Entries) -> None:
        holdings = self.holdings
        described = [trade for trade in entries.trades if self._is_described(trade, entries)]
        fresh = [trade for trade in entries.trades if not self._is_described(trade, entries)]
        trading = Trading(holdings, entries, fresh, self._day(entries, None))
        trading.open()
        self._reasons += [book_cash_row(holdings, own, entries) for own in entries.cash_rows if before_trades(own)]
        for trade in trading.trades:
            with self._keeping_errors(entries):
                self._reasons.append(trading.make(trade))
        self._settle_described(described, entries)
        self._reasons += [book_cash_row(holdings, own, entries) for own in in_order_after_trades(entries)]
        self.dividends.note_tax_rows(entries)

    def _settle_described(self, trades: Sequence[Change], entries: Entries) -> None:
        """The constituents have their shares, but list no cash."""
        if cash := self.holdings.cash:
            for trade in trades:
                price = market_price(trade) or self.book.price[trade.column]
                settle(cash, self.holdings, trade, entries, (trade.event.shares or 0.0) * price)

    def _check_prices(self, entries: Entries, previous_closes: dict[int, float]) -> None:
        market, is_own_day = self.market, self._is_on_its_close(entries)
        row = min(entries.row, market.size - 1)
        for trade in entries.trades:
            price, cell = market_price(trade), (market.table_rows[row : row + 1], np.array([trade.column]))
            is_typed = row < self.plan.typed_rows
            has_close = is_typed or not market.closes.are_stand_ins(*cell)[0]
            is_near = is_own_day or (row > 0 and entries.row < market.size) or is_typed
            if price and self.holdings.has_begun and has_close and is_near:
                had_close = row > 0 and market.closes.first_rows[trade.column] <= market.table_rows[row - 1]
                around = (previous_closes[trade.column] if had_close else NAN, float(market.closes.at(*cell)[0]))
                self.far_trades.check(trade, price, around, is_own_day, is_typed)

    def _note_members(self, row: int) -> None:
        if row >= self.diary.base:
            self.spells.note(row - self.diary.base, self.book.is_member)

    def _keep_if_watched(self, row: int, until: float) -> None:
        watch = self._watch
        if watch and not self.watched and watch.row == row > self.diary.base and watch.day <= until:
            self.watched = self.moment(row - 1).kept()

    def _record_divisor(self, date: str | None, is_pending: bool) -> None:
        reasons, self._reasons = [reason for reason in self._reasons if reason], []
        if reasons:
            self.divisor_history.append(DivisorChange(date, self.holdings.fund.divisor, "; ".join(reasons), is_pending))
