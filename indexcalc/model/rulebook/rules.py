"""The rules of a review: when it is, who is selected, and how they are weighted and capped."""

from typing import NamedTuple

from indexcalc.model.problems import Place

PERIODIC_SCHEDULES = ("never", "daily", "weekly", "monthly", "quarterly", "semiannual", "annual")
PREVIOUS_MONTH_END = "previous-month-end"
ORDINALS = ("first", "second", "third", "fourth")
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday")
# A day of a month: "last", a name such as "third-friday", or a number of trading days, negative from the end.
DayRule = str | int


class Schedule(NamedTuple):
    """`every` is a periodic schedule's name, "dates" or "months"."""

    every: str
    days: tuple[int, ...] = ()
    months: tuple[int, ...] = ()
    day: DayRule = "last"
    # Each of these two dates is a number of trading days before the rebalance, or else a day of its month.
    reference_days: int = 0
    reference: DayRule | None = None
    selection_days: int | None = None
    selection: DayRule | None = None

    @property
    def has_reference(self) -> bool:
        return bool(self.reference_days) or self.reference is not None

    @property
    def has_selection(self) -> bool:
        return self.selection_days is not None or self.selection is not None


class Cap(NamedTuple):
    """No member above its limit. Those above `large` hold at most `large_total` together."""

    # By rank. The last holds for the rest.
    limits: tuple[float, ...]
    large: float | None = None
    large_total: float = 1.0


class Field(NamedTuple):
    """A field as a rule names it."""

    name: str
    place: Place


class Condition(NamedTuple):
    field: Field
    operator: str
    # What it is compared with: one value, or for `in`, several. Each as written, and as a number or NaN.
    words: tuple[str, ...]
    numbers: tuple[float, ...]
    text: str


class Selection(NamedTuple):
    # None lets in all that are eligible.
    top: int | None = None
    buffer: int = 0
    enter: int = 0
    per_group: int | None = None
    where: tuple[Condition, ...] = ()
    # In place of `where`, for members.
    stay: tuple[Condition, ...] | None = None
    by: Field | None = None
    is_ascending: bool = False
    # The months whose rebalances may change the members. None for all.
    months: tuple[int, ...] | None = None


class WeightBy(NamedTuple):
    field: Field | None = None
    is_inverse: bool = False
    # In place of a field. The last holds for the rest.
    by_rank: tuple[float, ...] = ()
