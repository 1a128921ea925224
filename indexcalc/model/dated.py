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

    def __init__(self, first: Sequence[Any], statements: Sequence[Statement] = (), dtype: Any = object) -> None:
        self._statements = sorted(statements, key=lambda statement: statement.moment)
        self._first = np.array(first, dtype=dtype)
        self._moments = np.array([statement.moment for statement in self._statements], dtype=np.int64)
        # The last answer, since callers mostly move forward in small steps.
        self._known, self._values = 0, self._first

    @property
    def changes(self) -> bool:
        return bool(self._statements)

    def as_of(self, moment: int) -> Any:
        """Every column's value. The array must not be changed."""
        known = int(self._moments.searchsorted(moment, side="right"))
        if known < self._known:
            self._known, self._values = 0, self._first
        if known > self._known:
            values = self._values.copy()
            for statement in self._statements[self._known : known]:
                values[statement.column] = statement.value
            self._known, self._values = known, values
        return self._values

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
        return list(dict.fromkeys([*self._first.tolist(), *(statement.value for statement in self._statements)]))

    def converted(self, convert: Callable[[Any], Any], dtype: Any) -> "Dated":
        statements = [statement._replace(value=convert(statement.value)) for statement in self._statements]
        return Dated([convert(value) for value in self._first.tolist()], statements, dtype)


def last_known(dated: Ints, values: Floats, days: Ints) -> tuple[Floats, Ints]:
    """The last value on or before each day, or NaN, and how many days old it is."""
    last = np.searchsorted(dated, days, side="right")
    return np.append(np.nan, values)[last], np.where(last > 0, days - np.append(0, dated)[last], 0)
