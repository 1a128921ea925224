"""What every run of one index shares about its reviews."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.review.parent import Parent
from indexcalc.equity.review.timetable import Timetable
from indexcalc.model.arrays import Ints
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import Log
from indexcalc.model.rulebook.fields import CAPS, OVER_DAYS

if TYPE_CHECKING:
    from indexcalc.equity.review.fields import Fields


class Rulebook:
    def __init__(self, plan: Plan, inputs: Inputs, parent: Parent | None, log: Log) -> None:
        self.plan, self.parent, self.timetable = plan, parent, Timetable(plan)
        self._inputs, self._log = inputs, log

    @cached_property
    def fields(self) -> "Fields":
        from indexcalc.equity.review.fields import Fields

        return Fields(self.plan, self._inputs, self.timetable, self._log)

    def first_row_read(self) -> int | None:
        """The first row of the price table that a rule reads. None if no rule rests on prices."""
        basket = self.plan.basket
        keys = basket.named_fields.keys() - basket.data_fields
        spans = [int(over_days[2]) for key in keys if (over_days := OVER_DAYS.fullmatch(key))]
        if not (spans or keys & {*CAPS, "price", "dividendyield"}):
            return None
        return self.timetable.at_base().selection - max(spans, default=0)

    @cached_property
    def tie_order(self) -> Ints:
        """By first symbol, so that neither the order of a file nor a rename decides a tie."""
        return np.argsort(np.argsort(np.array(self.plan.companies)))

    @cached_property
    def has_share_classes(self) -> bool:
        names = self.plan.traits.company
        first = [name for name in names.as_of(-1).tolist() if name]
        return len(set(first)) < len(first) or names.changes or "company" in self.plan.basket.data_fields
