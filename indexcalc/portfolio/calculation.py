"""A portfolio of holdings and trades as a kind of calculation."""

from collections.abc import Sequence

import numpy as np

from indexcalc.equity.prepare.first_book import Steps
from indexcalc.equity.prepare.groundwork import Groundwork
from indexcalc.equity.run.calculation import HoldingsCalculation, Series
from indexcalc.equity.run.findings import check_prices
from indexcalc.model.arrays import distinct
from indexcalc.model.periods import NO_DATE, Timeline, period_holding
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Base, CashFlows, Contribution, Details, Opening, Result
from indexcalc.model.rulebook.reviews import Roster
from indexcalc.portfolio.checks import warn_of_totals
from indexcalc.portfolio.diary import write_diary
from indexcalc.portfolio.doubles import remark_on_doubles
from indexcalc.portfolio.holder import HolderDay, HolderRewind
from indexcalc.portfolio.holdings import Holdings
from indexcalc.portfolio.rates import DayRates
from indexcalc.portfolio.remarks import note_pending, remark_on_ledger
from indexcalc.portfolio.repeats import Twins
from indexcalc.portfolio.valuation import Valuation, Watch


class Portfolio(HoldingsCalculation):
    steps = Steps(HolderDay, HolderRewind)

    def _take_in(self, ground: Groundwork) -> None:
        self.diary = write_diary(ground, self.plan)
        self._row_days = ground.rate_days[self.diary.market.table_rows]
        entry_days = np.array([own.rate_day for listed in self.diary.entries.values() for own in listed], dtype=int)
        self._rates = DayRates(ground.exchange, distinct(np.concatenate([self._row_days, entry_days])))
        warn_of_totals((event for _, event in ground.history.events), self.log)
        remark_on_doubles((event for _, event in ground.history.events), self.log)
        remark_on_ledger(self.plan, self.diary, self.log)

    def result(self, last: int | None) -> Result:
        return self._finish(self._run(self._stop(last), self.log), last)

    def result_and_opening(self, day: int | None) -> tuple[Result, Opening]:
        watch = None if day is None else Watch(int(np.searchsorted(self.diary.market.days, day)), day)
        walk = self._run(self._stop(None), self.log, watch)
        closing = walk.moment(walk.stop - 1).kept()
        result = self._finish(walk, None)
        return result, self._opening(walk.watched or closing)

    def opening_of(self, row: int) -> Opening:
        walk = self._run(self._stop(row), Log(), self._watch_of(self._stop(row) - 1))
        return self._opening(walk.watched or walk.moment(walk.stop - 1))

    def contributions(self, first: int, last: int) -> list[Contribution]:
        start = 0 if first < 0 else self._stop(first)
        walk = self._run(self._stop(last), Log(), self._watch_of(start) if 0 < start < self._stop(last) else None)
        points = walk.holdings.fund.points - walk.earlier_points
        if start >= self._stop(last):
            points = np.zeros(len(points))
        of_cash = [Contribution("Cash", float(points[-1]))] if self.plan.basket.cash else []
        return self._contributions(points[:-1], walk.book, walk.spells, start) + of_cash

    def rosters(self, rows: Sequence[int], as_next_opens: bool) -> list[Roster]:
        if as_next_opens:
            raise InputError("a portfolio is listed only at its closes; leave --open out", Place(self.plan.basket.path))
        found: list[Roster] = []
        walk = self._walk(self._stop(rows[-1]), self.log, None)
        walk.run((self.diary.base + self.plan.shown[rows]).tolist(), lambda moment: found.append(self._roster(moment)))
        return found

    def _watch_of(self, row: int) -> Watch:
        """For one of the plan's rows."""
        return Watch(self.diary.base + row, int(self.plan.market.days[row]))

    def _run(self, stop: int, log: Log, watch: Watch | None = None) -> Valuation:
        walk = self._walk(stop, log, watch)
        walk.run()
        return walk

    def _walk(self, stop: int, log: Log, watch: Watch | None) -> Valuation:
        """`stop` is one of the plan's rows."""
        plan, diary = self.plan, self.diary
        holdings = Holdings(plan, diary, self._rates, self._row_days, diary.base + stop)
        return Valuation(
            plan, diary, holdings, Twins(self.inputs.prices, plan.securities), log, diary.base + stop, watch
        )

    def _finish(self, walk: Valuation, last: int | None) -> Result:
        holdings, log = walk.holdings, self.log
        findings, provisional_row = check_prices(self.plan, walk.spells, log)
        series = holdings.fund.series(slice(self.diary.base, walk.stop))
        extra = Details(
            self.timeline,
            members=self._members(walk.moment(walk.stop - 1), holdings.costs),
            divisor_history=walk.divisor_history,
            findings=findings,
            cash_flows=self._cash_flows(walk),
            counts_cash=self.plan.basket.cash,
            earlier_base=self._earlier_base(holdings, series),
            first_invested=self._first_invested(holdings, series),
        )
        if last is None:
            walk.apply_pending()
            note_pending(self.diary, log)
        walk.far_trades.warn(log)
        walk.dividends.report()
        if holdings.fund.has_late_cash:
            log.note("income and costs that reached the account after it was emptied count on its value before that")
        if holdings.cash:
            holdings.cash.warn_of_overdrafts(log)
        return self._result(series, last, extra, provisional_row)

    def _cash_flows(self, walk: Valuation) -> CashFlows:
        holdings, fund, market = walk.holdings, walk.holdings.fund, self.diary.market
        paid_in = {**fund.paid_in}
        paid_in.setdefault((walk.stop - 1, int(market.days[walk.stop - 1])), 0.0)
        days = [NO_DATE if row < self.plan.typed_rows else day for row, day in paid_in]
        return CashFlows(
            Timeline("step" if market.timeline.frequency == "step" else "day", np.array(days)),
            np.array(list(paid_in.values())),
            fund.value,
            cash=holdings.cash_value(),
            balances=[own for own in holdings.cash.balances.items() if own[1]] if holdings.cash else (),
            income=fund.income,
            fees=fund.fees,
            tax=fund.tax,
        )

    def _earlier_base(self, holdings: Holdings, series: Series) -> Base | None:
        """For a portfolio that began on its first row or before it, and was no longer at its base by that close."""
        fund, first = holdings.fund, self.timeline.period(0)
        if not self.diary.starts_empty or fund.first_row is None or fund.first_row > self.diary.base:
            return None
        began = period_holding(next(iter(fund.paid_in), (0, first.last_day))[1], first.frequency).ordinal
        if began >= first.ordinal and _is_at(series, 0, holdings.base_level):
            return None
        return Base(min(began, first.ordinal - 1), holdings.base_level)

    def _first_invested(self, holdings: Holdings, series: Series) -> int:
        """The last row at the base value before the portfolio began, or the one that it began on if that still is."""
        first_row = holdings.fund.first_row
        row = 0 if first_row is None else first_row - self.diary.base
        if row <= 0 or self.plan.typed_rows:
            return 0
        return row if _is_at(series, row, holdings.base_level) else row - 1


def _is_at(series: Series, row: int, level: float) -> bool:
    kinds = (series.levels, series.total_returns, series.net_returns)
    return all(abs(own[row] - level) <= 1e-12 * level for own in kinds)
