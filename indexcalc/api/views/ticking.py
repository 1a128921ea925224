"""An intraday level from a stream of trades."""

import gc
from collections.abc import Callable, Iterator
from datetime import date, datetime
from math import inf
from operator import itemgetter

import numpy as np

from indexcalc.api.calculation import calculate, require_holdings
from indexcalc.equity.run.intraday import Tape
from indexcalc.files.trades import Trades, parse_time
from indexcalc.model.calculation import Calculation
from indexcalc.model.grid import plain_grid
from indexcalc.model.periods import Period, Timeline, date_of, day_number
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Place, Problem
from indexcalc.model.rulebook.calendars import next_trading_day
from indexcalc.model.wording import count, first_few, format_number

Tick = tuple[str, float]
_MOST_NAMED = 6
# This many trades without one readable time mean another format, and not bad prints.
_MOST_UNREADABLE = 10


class Ticker:
    """`on_reject` hears of each rejected trade as it happens. The totals go to the calculation's log at the end."""

    def __init__(
        self,
        calculation: Calculation,
        path: str,
        day: Period | None,
        band: float,
        confirm: int,
        every: float | None,
        on_reject: Callable[[Problem], None],
    ) -> None:
        self.holdings, self.log = require_holdings(calculation), calculation.log
        if calculation.inputs.basket.method.is_geometric:
            raise InputError("ticks follows an index with a divisor, and a geometric one has none; use compute")
        self.trades = Trades(path, calculation.inputs.basket.decimal)
        self.band, self.confirm, self.every, self.on_reject = band, confirm, every, on_reject
        self.tape = Tape(self.holdings.result_and_opening(None)[1], band, confirm)
        timeline = self.holdings.plan.market.timeline
        self.is_dated = timeline.has_calendar(-1)
        # The date of trades that give only a time.
        usual = next_trading_day(timeline.period(-1).last_day, calculation.inputs.calendar) if self.is_dated else 0
        self.default_date = date_of(day.first_day if day else usual)
        self.date: date | None = None
        self.accepted = self.rejected = self.late = self.outside = 0
        self.strangers: dict[str, None] = {}

    def batches(self) -> Iterator[list[Tick]]:
        """Each accepted trade's time and level, or with `every`, the last one of each interval."""
        waiting: tuple[str, float, float] | None = None
        for ticks, moments in self._accepted():
            if not self.every:
                yield ticks
                continue
            thinned = []
            for (time, level), moment in zip(ticks, moments):
                interval = (moment - datetime(1970, 1, 1, tzinfo=moment.tzinfo)).total_seconds() // self.every
                if waiting and waiting[2] != interval:
                    thinned.append(waiting[:2])
                waiting = (time, level, interval)
            yield thinned
        yield [waiting[:2]] if waiting else []
        self._sum_up()

    def _accepted(self) -> Iterator[tuple[list[Tick], list[datetime]]]:
        """The loop runs for every trade, so only what is rare has a step of its own."""
        latest: dict[str, datetime] = {}
        last_time, moment = "", datetime.min
        for lines_before, rows in self.trades.batches():
            ticks, moments = [], []
            pick, width, tape = itemgetter(*self.trades.columns), self.trades.width, self.tape
            as_float = float if self.trades.decimal == "." else self.trades.price
            for line, cells in enumerate(rows, lines_before + 1):
                try:
                    if (len(cells) != width or not cells[0]) and _is_blank(cells, width):
                        continue
                    time, symbol, text = pick(cells)
                    if time != last_time:
                        moment, last_time = self._moment(time, moment), time
                        tape = self.tape
                    if symbol not in tape.prices and (symbol := symbol.strip()) not in tape.prices:
                        self._pass_stranger(symbol)
                        continue
                    try:
                        price = as_float(text)
                    except ValueError:
                        price = self.trades.price(text)
                    if not 0 < price < inf or moment < latest.get(symbol, moment) or not tape.accepts(symbol, price):
                        raise ValueError(self._why_rejected(symbol, time, price, moment < latest.get(symbol, moment)))
                except ValueError as cause:
                    self._reject(str(cause), line)
                    continue
                latest[symbol] = moment
                ticks.append((time, tape.level))
                moments.append(moment)
            self.accepted += len(ticks)
            yield ticks, moments

    def _why_rejected(self, symbol: str, time: str, price: float, is_late: bool) -> str:
        if not 0 < price < inf:
            return f"{symbol} has no price above zero"
        if is_late:
            return f"{symbol} at {time} is older than its last trade"
        return f"{symbol} at {format_number(price)} is too far from {format_number(self.tape.prices[symbol])}"

    def _reject(self, cause: str, line: int) -> None:
        if self.date is None and self.rejected >= _MOST_UNREADABLE:
            raise InputError(cause, Place(self.trades.name, line)) from None
        self.rejected += 1
        self.on_reject(Problem(f"rejected: {cause}", Place(self.trades.name, line)))

    def _moment(self, time: str, previous: datetime) -> datetime:
        try:
            moment = (
                datetime.fromisoformat(time)
                if time[4:5] == "-"
                else parse_time(time, self.default_date, self.holdings.plan.basket.date_format)
            )
        except ValueError:
            moment = parse_time(time, self.default_date, self.holdings.plan.basket.date_format)
        if self.date is None:
            self._open(moment.date())
            return moment
        if (moment.tzinfo is None) != (previous.tzinfo is None):
            raise ValueError(f"{time} and the times before it do not all have a zone")
        if moment < previous:
            self.late += 1
        elif moment.date() > self.date:
            self._open(moment.date())
        return moment

    def _open(self, when: date) -> None:
        """Start from the last close before `when`, with that day's events."""
        before, self.date = self.date, when
        day, days = day_number(when), self.holdings.plan.market.days
        if not self.is_dated:
            return
        if day <= days[0] and day != days[-1]:
            raise InputError(
                f"the trades of {when} are not after the base date; give later ones", Place(self.trades.name)
            )
        if before and day_number(before) > days[-1]:
            self._close(before)
        elif day > days[-1] + 5:
            self.log.warn(f"the trades of {when} start from the close of {date_of(int(days[-1]))}; update the prices")
        self.tape = Tape(self.holdings.result_and_opening(day)[1], self.band, self.confirm)

    def _close(self, when: date) -> None:
        """A day that the prices lack still ends, with its rebalance and the next day's events."""
        self.log.note("where the prices have no close for a day of trades, its last trades stand in")
        prices = self.tape.prices
        timeline = Timeline("day", np.array([day_number(when)]))
        closes = PriceTable(self.trades.name, timeline, tuple(prices), plain_grid(np.array([list(prices.values())])))
        self.holdings = require_holdings(calculate(self.holdings.inputs.storing(closes)))
        # The executable turns the collector off for speed, and this may run for weeks.
        gc.collect()

    def _pass_stranger(self, symbol: str) -> None:
        self.outside += 1
        if len(self.strangers) < _MOST_NAMED:
            self.strangers[symbol] = None

    def _sum_up(self) -> None:
        # Each day's calculation has a log of its own, and the last one's covers the days before.
        self.log.absorb(self.holdings.log.warnings, self.holdings.log.notes)
        if self.date is None and self.rejected:
            raise InputError("no trade could be read; correct the faults above", Place(self.trades.name))
        if not self.accepted:
            self.log.warn("no trade of a member was accepted, so there is no level", Place(self.trades.name))
        if self.rejected:
            self.log.warn(f"{count(self.rejected, 'trade')} rejected")
        if self.late:
            self.log.warn(f"the time goes back {count(self.late, 'time')}; sort the trades by time")
        if self.outside:
            names = first_few(list(self.strangers)[:5])
            if len(self.strangers) == _MOST_NAMED:
                names += ", ..."
            self.log.note(f"{count(self.outside, 'trade')} of symbols outside the index left out: {names}")


def _is_blank(cells: list[str], width: int) -> bool:
    """Raises ValueError for a row that has something in it and the wrong number of fields."""
    if not any(map(str.strip, cells)):
        return True
    if len(cells) != width:
        raise ValueError(f"{count(len(cells), 'field')} where the header has {width}")
    return False
