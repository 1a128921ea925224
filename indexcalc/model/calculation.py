"""What every kind of index answers."""

from typing import Protocol

from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import Log
from indexcalc.model.result import Contribution, Result


class Calculation(Protocol):
    """Made from `inputs`, having done the work that its answers share. Rows are those of `timeline`.

    A `Result` is the same for every kind, so one kind's can be the input of another.
    """

    inputs: Inputs
    log: Log
    timeline: Timeline

    def result(self, last: int | None) -> Result:
        """The series up to a row, or with None, all of it and what is pending."""

    def contributions(self, first: int, last: int) -> list[Contribution]:
        """Each member's points between two rows. Row -1 is a base that comes before the first row."""
