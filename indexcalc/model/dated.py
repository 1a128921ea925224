"""Values that change over time, and that can be read only as they stood at a moment."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints


class Statement(NamedTuple):
    """A column's value from a moment on. A moment is a day or a row: any whole number that rises with time."""

    moment: int
    column: int
    value: Any


class Dated:
    """One value for each column. Of two statements at one moment, the later in the list holds."""

    def __init__(self, first: Any, moments: Ints, columns: Ints, values: Any) -> None:
        """`first` is an array by column. The other three have an entry for each statement."""
        order = np.argsort(moments, kind="stable")
        self._first, self._moments, self._columns, self._values = first, moments[order], columns[order], values[order]
        # The last answer, since callers mostly move forward in small steps.
        self._known, self._latest = 0, first

    @classmethod
    def of(cls, first: Sequence[Any], statements: Sequence[Statement]) -> "Dated":
        return cls(
            np.array(first, dtype=object),
            np.array([statement.moment for statement in statements], dtype=np.int64),
            np.array([statement.column for statement in statements], dtype=np.int64),
            np.array([statement.value for statement in statements], dtype=object),
        )

    @property
    def changes(self) -> bool:
        return len(self._moments) > 0

    def as_of(self, moment: float) -> Any:
        """Every column's value. The array must not be changed."""
        known = int(self._moments.searchsorted(moment, side="right"))
        if known < self._known:
            self._known, self._latest = 0, self._first
        if known > self._known:
            latest = self._latest.copy()
            # Of several values for one column, the last stays.
            latest[self._columns[self._known : known]] = self._values[self._known : known]
            self._known, self._latest = known, latest
        return self._latest

    def at(self, moments: Ints, columns: Ints) -> Any:
        """The value of each of these columns at its own moment. The moments must not go backwards."""
        values = self._first[columns]
        changes = sorted(set(self._moments.tolist()))
        starts = moments.searchsorted(changes).tolist()
        for moment, start, stop in zip(changes, starts, [*starts[1:], len(moments)]):
            if start < stop:
                values[start:stop] = self.as_of(moment)[columns[start:stop]]
        return values

    def distinct(self) -> list[Any]:
        """The values that it ever has, the earliest first."""
        return list(dict.fromkeys([*self._first.tolist(), *self._values.tolist()]))

    def converted(self, convert: Callable[[Any], Any], dtype: Any) -> "Dated":
        first, values = (np.array(list(map(convert, own.tolist())), dtype) for own in (self._first, self._values))
        return Dated(first, self._moments, self._columns, values)


def last_known(dated: Ints, values: Floats, days: Ints) -> tuple[Floats, Ints]:
    """The last value on or before each day, or NaN, and how many days old it is."""
    last = np.searchsorted(dated, days, side="right")
    return np.append(np.nan, values)[last], np.where(last > 0, days - np.append(0, dated)[last], 0)
