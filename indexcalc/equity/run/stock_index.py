"""A stock index as a kind of calculation."""

import numpy as np

from indexcalc.equity.actions.rewind import Rewind
from indexcalc.equity.prepare.first_book import Steps
from indexcalc.equity.rules.schedule import describe
from indexcalc.equity.run.agenda import Agenda, pending_agendas
from indexcalc.equity.run.calculation import HoldingsCalculation, Series
from indexcalc.equity.run.engine import Engine
from indexcalc.equity.run.findings import review
from indexcalc.equity.run.index_day import IndexDay
from indexcalc.equity.run.observers import Attribution, Observer, OpeningWatch, RebalanceWatch
from indexcalc.model.arrays import ratio_or
from indexcalc.model.periods import next_weekday
from indexcalc.model.problems import Log
from indexcalc.model.result import Contribution, Details, Opening, Preview, Result, Reweighting


class StockIndex(HoldingsCalculation):
    steps = Steps(IndexDay, Rewind)

    def result(self, last: int | None) -> Result:
        return self._finish(self._run(self._stop(last), self.log), last)

    def result_and_opening(self, day: int | None) -> tuple[Result, Opening]:
        watch = None if day is None else OpeningWatch(day, self.plan.market.days)
        engine = self._run(self._stop(None), self.log, *filter(None, [watch]))
        closing = engine.moment(engine.stop - 1).kept()
        result = self._finish(engine, None, pending_until=day)
        return result, self._opening((watch and watch.moment) or closing)

    def opening_of(self, row: int) -> Opening:
        row = int(self.plan.shown[row])
        engine = self._run(max(row, 1), Log())
        if row:
            engine.open(engine.agenda(row))
        return self._opening(engine.moment(max(row - 1, 0)))

    def contributions(self, first: int, last: int) -> list[Contribution]:
        attribution = Attribution(self._stop(first), self.plan.book.size)
        engine = self._run(self._stop(last), Log(), attribution)
        return self._contributions(attribution.points, engine.book, engine.spells, attribution.start)

    def preview(self, last: int) -> Preview:
        """A rebalance at the close of a row, due or not, after the next day's events."""
        if not self.plan.basket.can_rebalance:
            return super().preview(last)
        watch = RebalanceWatch()
        engine = self._run(self._stop(last), self.log, watch)
        *closed_days, next_day = self._until_next_opening(engine)
        for agenda in (*closed_days, next_day._replace(rebalances=True)):
            engine.open(agenda)
        book, before, after = engine.book, watch.index_shares, engine.index_shares
        prices = book.index_currency_prices
        weights, targets = (ratio_or(held * prices, held @ prices) for held in (before, after))
        members = [
            Reweighting(book.labels[n], *(float(values[n]) for values in (book.price, weights, targets, before, after)))
            for n in self._in_basket_order(np.flatnonzero((before > 0) | (after > 0)).tolist())
        ]
        return Preview(self.timeline.label(last), describe(self.plan.schedule), members)

    def _run(self, stop: int, log: Log, *observers: Observer) -> Engine:
        engine = Engine(self.plan, log, stop, observers)
        engine.run()
        return engine

    def _finish(self, engine: Engine, last: int | None, pending_until: int | None = None) -> Result:
        findings, provisional_row = review(self.plan, engine.spells, self.log)
        members = self._members(engine.moment(engine.stop - 1))
        series = Series(engine.levels, engine.divisors, *engine.income.total_returns(engine.levels))
        if last is None:
            engine.apply_pending(pending_until)
        extra = Details(self.timeline, members=members, divisor_history=engine.divisor_history, findings=findings)
        return self._result(series, last, extra, provisional_row)

    def _until_next_opening(self, engine: Engine) -> list[Agenda]:
        market = self.plan.market
        if engine.stop < market.size:
            return [engine.agenda(engine.stop)]
        following = next_weekday(int(market.days[-1]) + 1)
        return [agenda for agenda in pending_agendas(self.plan, following) if (agenda.pending_day or 0) <= following]
