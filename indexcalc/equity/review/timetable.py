"""The closes at which an index rebalances, and the earlier dates that each review reads."""

from typing import NamedTuple

import numpy as np

from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.rules.schedule import due, named_day, scheduled_months
from indexcalc.model.arrays import Ints, Mask, last_until
from indexcalc.model.periods import Period, months_of
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.calendars import next_trading_day, open_days
from indexcalc.model.rulebook.rules import DayRule, Schedule

# A month's first trading day is no later than this day of it.
_FIRST_DAY_BY = 4
# Thirteen of the longest months.
_TRADING_DAYS_AHEAD = 13 * 23


class ReviewDays(NamedTuple):
    """Positions in a timetable's days."""

    close: int
    reference: int
    selection: int


class Timetable:
    """Its days are those of the prices before the base, then the index's own, and then any that are still to come."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.schedule, market = plan, plan.schedule, plan.market
        # The position of the base.
        self.base = int(market.table_rows[0])
        self.table_rows = np.concatenate([np.arange(self.base), market.table_rows])
        self.days = market.table_days[self.table_rows]
        self._refuse_days_from_the_end()

    def opens_reset(self) -> Mask:
        """For each of the market's rows. A snapshot's own never do, and count as of its first stored date."""
        plan = self.plan
        days, typed = plan.market.days.copy(), plan.typed_rows
        if typed >= len(days):
            return np.zeros(len(days), dtype=bool)
        if typed:
            now = int(np.searchsorted(plan.shown, typed - 1))
            days[:typed] = plan.timeline.days[now] if plan.timeline.label(now) else days[typed]
        rebalances = self.due(days)
        rebalances[:typed] = False
        return rebalances

    def due(self, days: Ints) -> Mask:
        """For each of these days, whether a rebalance lies between it and the one before."""
        schedule = self.schedule
        if isinstance(schedule.day, int) and schedule.every == "months":
            closes = (self._numbered_day(month, schedule.day) for month in scheduled_months(schedule, days))
            schedule = Schedule("dates", tuple(day for day in closes if day is not None))
        return due(schedule, days)

    def next_day(self, after: int) -> int:
        return next_trading_day(after, self.plan.calendar)

    def lagged(self, row: int) -> ReviewDays:
        """For a scheduled rebalance at the close of one of the market's rows."""
        return self._lagged(self.days, self.base + row)

    def unlagged(self, row: int) -> ReviewDays:
        return ReviewDays(*[self.base + row] * 3)

    def at_base(self) -> ReviewDays:
        """Its index shares are fixed from its own prices, but its members may be chosen earlier."""
        days, schedule = self.unlagged(0), self.schedule
        if schedule.selection_days is None and not (schedule.selection and self._is_scheduled(self.days, self.base)):
            return days
        return days._replace(selection=self._earlier(self.days, self.base, schedule.selection, schedule.selection_days))

    def upcoming(self) -> tuple[int, int, int] | None:
        """By the calendar, the days of the next review after the last close: its close, reference and selection."""
        days = np.append(self.days, self.next_day(int(self.days[-1])))
        if not self.plan.calendar or self.schedule.every == "never":
            return None
        for _ in range(_TRADING_DAYS_AHEAD):
            if self.schedule.every == "dates" and max(self.schedule.days) < days[-1]:
                break
            days = np.append(days, self.next_day(int(days[-1])))
            if self.due(days[-2:])[1]:
                close, reference, selection = days[list(self._lagged(days, len(days) - 2))].tolist()
                return close, reference, selection
        return None

    def month_of(self, close: int) -> int:
        """From 1 to 12, for a scheduled rebalance."""
        return self._month(self.days, close) % 12 + 1

    def _month(self, days: Ints, close: int) -> int:
        """A month's first days may be closed, and its rebalance is then at the last close of the month before."""
        following = self._day_after(days, close)
        month, next_month = months_of(np.array([days[close], following])).tolist()
        if month == next_month or self.schedule.every not in ("months", "dates"):
            return int(month)
        is_next = self.due(np.array([Period("month", next_month).first_day, following]))[1]
        return int(next_month if is_next else month)

    def _is_scheduled(self, days: Ints, position: int) -> bool:
        return bool(self.due(np.array([days[position], self._day_after(days, position)]))[1])

    def _day_after(self, days: Ints, position: int) -> int:
        return int(days[position + 1]) if position + 1 < len(days) else self.next_day(int(days[position]))

    def _lagged(self, days: Ints, close: int) -> ReviewDays:
        schedule = self.schedule
        reference = max(self._earlier(days, close, schedule.reference, schedule.reference_days), self.base)
        if not schedule.has_selection:
            return ReviewDays(close, reference, reference)
        return ReviewDays(close, reference, self._earlier(days, close, schedule.selection, schedule.selection_days))

    def _earlier(self, days: Ints, close: int, rule: DayRule | None, lag: int | None) -> int:
        """Below 0 where the prices do not go back so far."""
        if rule is None:
            return close - (lag or 0)
        month = self._month(days, close)
        day = self._numbered_day(month, rule) if isinstance(rule, int) else named_day(month, rule)
        position = -1 if day is None else last_until(days, day)
        is_ahead = day is not None and position == len(days) - 1 and day >= self.next_day(int(days[-1]))
        if position > close or is_ahead:
            if not self._is_scheduled(days, close):
                # A preview, or an estimate for a pending event, has no later prices than those of its own close.
                return close
            raise InputError(
                f"{rule} comes after the rebalance of {Period('day', int(days[close]))}; choose an earlier day",
                self.plan.basket.place("rebalance"),
            )
        return position

    def _numbered_day(self, month: int, number: int) -> int | None:
        """None for one before the prices begin. A month with too few days has its last, or its first."""
        period, known = Period("month", month), self.days[self.plan.typed_rows :]
        days = known[slice(*known.searchsorted([period.first_day, period.last_day + 1]).tolist())].tolist()
        if period.last_day > known[-1]:
            days += open_days(max(int(known[-1]) + 1, period.first_day), period.last_day, self.plan.calendar)
        if period.first_day + _FIRST_DAY_BY <= known[0]:
            days = open_days(period.first_day, min(int(known[0]) - 1, period.last_day), self.plan.calendar) + days
        if not days:
            return None
        day = days[min(number, len(days)) - 1] if number > 0 else days[max(number, -len(days))]
        return day if day >= known[0] else None

    def _refuse_days_from_the_end(self) -> None:
        rules = (self.schedule.day, self.schedule.reference, self.schedule.selection)
        if any(isinstance(rule, int) and rule < 0 for rule in rules) and not self.plan.calendar:
            raise InputError(
                "a day that counts from the month's end needs the trading days to come; set calendar, as in"
                " calendar: XNYS",
                self.plan.basket.place("rebalance"),
            )
