"""A stock index as a kind of calculation."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from indexcalc.equity.actions.rewind import Rewind
from indexcalc.equity.prepare.first_book import Steps
from indexcalc.equity.review.parent import Membership, as_parent_of
from indexcalc.equity.review.rulebook import Rulebook
from indexcalc.equity.rules.schedule import describe
from indexcalc.equity.run.agenda import pending_agendas
from indexcalc.equity.run.calculation import HoldingsCalculation, Series
from indexcalc.equity.run.engine import Engine
from indexcalc.equity.run.findings import Reviewed, check_prices
from indexcalc.equity.run.index_day import IndexDay
from indexcalc.equity.run.observers import Attribution, Observer, OpeningWatch
from indexcalc.equity.run.review_watches import MemberWatch, MomentWatch, ReviewWatch, Turn
from indexcalc.model.events import Event
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Contribution, Details, Opening, Result
from indexcalc.model.rulebook.reviews import Preview, Review, Reweighting, Roster, Verdict, Verdicts

_NO_TURNOVER = 1e-12


class StockIndex(HoldingsCalculation):
    steps = Steps(IndexDay, Rewind)

    def __init__(self, inputs: Inputs, log: Log) -> None:
        super().__init__(inputs, log)
        parent = as_parent_of(self.plan, inputs.parent.once(_membership)) if inputs.parent else None
        self.rulebook = Rulebook(self.plan, inputs, parent, log)

    def result(self, last: int | None) -> Result:
        return self._finish(self._run(self._stop(last), self.log), last)

    def result_and_opening(self, day: int | None) -> tuple[Result, Opening]:
        watch = None if day is None else OpeningWatch(day, self.plan.market.days)
        engine = self._run(self._stop(None), self.log, *filter(None, [watch]))
        closing = engine.moment(engine.stop - 1).kept()
        result = self._finish(engine, None, pending_until=day)
        return result, self._opening((watch and watch.moment) or closing)

    def is_all_that_is_pending(self, events: Sequence[Event]) -> bool:
        day, places = events[0].day, {event.place for event in events}
        if not self.plan.described_day <= self.plan.market.days[-1] < day:
            return False
        agendas = [agenda for agenda in pending_agendas(self.rulebook, day) if (agenda.pending_day or 0) <= day]
        has_others = any(change.event.place not in places for agenda in agendas for change in agenda.changes)
        # An ordinary dividend changes no holding.
        return not has_others and all(agenda._replace(changes=(), pending_payouts=()).is_empty for agenda in agendas)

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

    def rosters(self, rows: Sequence[int], as_next_opens: bool) -> list[Roster]:
        found: list[Roster] = []
        closes = self.plan.shown[rows].tolist()
        watch = MomentWatch(closes, as_next_opens, lambda moment: found.append(self._roster(moment)))
        engine = self._run(self._stop(rows[-1]), self.log, watch)
        if as_next_opens:
            self._open_next_day(engine)
            if len(found) < len(closes):
                found.append(self._roster(engine.moment(closes[-1])))
        return found

    def preview(self, last: int) -> Preview:
        """A rebalance at the close of a row, due or not, after the next day's events."""
        if not self.plan.basket.can_rebalance:
            return super().preview(last)
        turns: deque[Turn] = deque(maxlen=1)
        engine = self._run(self._stop(last), self.log, ReviewWatch([], turns.append))
        self._open_next_day(engine, rebalances=True)
        turn = turns[-1]
        figures = (turn.prices, turn.weights_before, turn.weights_after, turn.before, turn.after)
        members = [
            Reweighting(turn.labels[n], *(float(values[n]) for values in figures))
            for n in self._in_basket_order(np.flatnonzero((turn.before > 0) | (turn.after > 0)).tolist())
        ]
        return Preview(self.timeline.label(last), describe(self.plan.schedule), members)

    def reviews(self) -> list[Review]:
        """Each rebalance after the base, and with a calendar, the next."""
        timetable, found = self.rulebook.timetable, list[Review]()
        watch = ReviewWatch(
            np.flatnonzero(timetable.opens_reset()).tolist(), lambda turn: found.append(self._review(turn))
        )
        self._open_next_day(self._run(self._stop(None), self.log, watch))
        # A base on a scheduled day has had that day's review already.
        if found and found[0].date == self.timeline.label(0) and (found[0].turnover or 0.0) < _NO_TURNOVER:
            del found[0]
        if self.plan.basket.method.is_geometric:
            # Its weights hold by themselves, so only a change of them is a review.
            return [own for own in found if (own.turnover or 0.0) > _NO_TURNOVER]
        if not (found and found[-1].is_pending) and (days := timetable.upcoming()):
            close, reference, selection = (str(Period("day", day)) for day in days)
            found.append(Review(close, selection, reference, [], [], None, True))
        return found

    def verdicts(self, last: int) -> Verdicts:
        """The universe at the last review by the close of a row that chose members."""
        basket = self.plan.basket
        if not (basket.select or basket.weight_by):
            raise InputError(
                "no rule chooses this index's members; --why needs select or weight_by", Place(basket.path)
            )
        from indexcalc.equity.review.reasons import reason_for

        engine = self._run(self._stop(last), self.log)
        self._open_next_day(engine)
        chosen = engine.rebalancer.reviewer.last_choice
        assert chosen
        choice, days, labels, members = chosen
        columns = sorted(
            np.flatnonzero(choice.universe).tolist(),
            key=lambda n: (choice.ranks[n] or np.inf, not members[n], labels[n]),
        )
        verdicts = [
            Verdict(
                labels[n], bool(members[n]), int(choice.ranks[n]) or None, reason_for(n, choice, members[n], basket)
            )
            for n in columns
        ]
        return Verdicts(self._date(days.close), self._date(days.selection), verdicts)

    def membership(self) -> Membership:
        """For an index that has this one as its parent."""
        watch = MemberWatch(self.plan.market.days)
        engine = self._run(self._stop(None), self.log, watch)
        for agenda in pending_agendas(self.rulebook, self._next_day()):
            engine.open(agenda)
        (base_day, first), *later = watch.changes
        basket, parent = self.plan.basket, self.rulebook.parent
        takes_all = not (basket.select or basket.weight_by) and (parent is None or parent.takes_all)
        return Membership(self.plan.companies, base_day, first, later, takes_all)

    def _review(self, turn: Turn) -> Review:
        added, removed = (
            sorted(turn.labels[n] for n in np.flatnonzero(own).tolist()) for own in (turn.added, turn.removed)
        )
        turnover = float(np.abs(turn.weights_after - turn.weights_before).sum() / 2)
        close, reference, selection = map(self._date, turn.days)
        return Review(close, selection, reference, added, removed, turnover, turn.is_pending)

    def _date(self, position: int) -> str | None:
        return self.plan.market.table_timeline.label(int(self.rulebook.timetable.table_rows[position]))

    def _run(self, stop: int, log: Log, *observers: Observer) -> Engine:
        engine = Engine(self.rulebook, log, stop, observers)
        engine.run()
        return engine

    def _finish(self, engine: Engine, last: int | None, pending_until: int | None = None) -> Result:
        first_row = self.rulebook.first_row_read()
        reviewed = None if first_row is None else Reviewed(engine.universe(), first_row)
        findings, provisional_row = check_prices(self.plan, engine.spells, self.log, reviewed)
        if self.plan.basket.method.is_geometric and engine.level == 0:
            timeline, row = self.plan.market.timeline, int(engine.levels.argmin())
            words = f"a price of 0 takes a geometric index to 0 on {timeline.label(row) or 'its last step'}, for good"
            self.log.warn(f"{words}; remove that member before it", about=int(timeline.days[row]))
        members = self._members(engine.moment(engine.stop - 1))
        series = Series(engine.levels, engine.divisors, *engine.income.total_returns(engine.levels))
        if last is None:
            engine.apply_pending(pending_until)
        extra = Details(self.timeline, members=members, divisor_history=engine.divisor_history, findings=findings)
        return self._result(series, last, extra, provisional_row)

    def _next_day(self) -> int | None:
        """None on a snapshot."""
        timeline = self.plan.market.timeline
        return self.rulebook.timetable.next_day(int(timeline.days[-1])) if timeline.label(-1) else None

    def _open_next_day(self, engine: Engine, rebalances: bool = False) -> None:
        """With any events of the closed days before it."""
        if engine.stop < self.plan.market.size:
            agendas = [engine.agenda(engine.stop)]
        else:
            day = self._next_day() or int(self.plan.market.days[-1]) + 1
            agendas = [agenda for agenda in pending_agendas(self.rulebook, day) if (agenda.pending_day or 0) <= day]
        for agenda in (*agendas[:-1], agendas[-1]._replace(rebalances=agendas[-1].rebalances or rebalances)):
            engine.open(agenda)


def _membership(inputs: Inputs) -> Membership:
    return StockIndex(inputs, Log()).membership()
