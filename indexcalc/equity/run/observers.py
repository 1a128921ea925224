"""Those who watch a walk through the days to answer one question, and change nothing in it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from indexcalc.equity.run.agenda import Agenda
from indexcalc.equity.run.stretch import Stretch
from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats, Ints

if TYPE_CHECKING:
    from indexcalc.equity.run.rebalancing import Rebalancer


class Moment(NamedTuple):
    """The index as a day opens, or at its close. The book is the walk's own, so it must be copied to be kept."""

    book: Book
    index_shares: Floats
    divisor: float
    level: float
    # The close that it stands on.
    row: int
    cash: float = 0.0

    def kept(self) -> "Moment":
        return self._replace(book=self.book.copy())


class Observer:
    # The rows on which a stretch must begin for this one's sake.
    rows: Sequence[int] = ()

    def opened(self, agenda: Agenda, moment: Moment) -> None:
        """A stretch's first day has had its events and any rebalance."""

    def rebalancing(self, index_shares: Floats) -> None:
        """A day's events are in, and these index shares are about to be reset."""

    def rebalanced(self, rebalancer: "Rebalancer") -> None:
        """They have been, or have been set for the first time."""

    def closed(self, moment: Moment) -> None:
        """A stretch has ended, or the base is set."""

    def gained(self, row: int, points: Mapping[int, float]) -> None:
        """Some members have left at another price than their close."""

    def priced(self, start: int, stretch: Stretch, divisor: float) -> None:
        """A stretch of days has moved the level."""


class Attribution(Observer):
    """Sums each member's points from one row on."""

    def __init__(self, start: int, companies: int) -> None:
        self.start, self.rows = start, [start]
        self.points = np.zeros(companies)

    def gained(self, row: int, points: Mapping[int, float]) -> None:
        if row >= self.start:
            for column, gain in points.items():
                self.points[column] += gain

    def priced(self, start: int, stretch: Stretch, divisor: float) -> None:
        if start >= self.start:
            self.points += stretch.gains() / divisor


class OpeningWatch(Observer):
    """Keeps the index as one day opens. `days` are the trading days."""

    def __init__(self, day: int, days: Ints) -> None:
        self.day, self.rows = day, [int(np.searchsorted(days, day))]
        self.moment: Moment | None = None

    def opened(self, agenda: Agenda, moment: Moment) -> None:
        if agenda.row == self.rows[0] and agenda.pending_day in (None, self.day):
            self.moment = moment.kept()
