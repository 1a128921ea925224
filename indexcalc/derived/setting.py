"""What a derived index's method works from: its dates from the base on, and the figures for each."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from indexcalc.analysis.spans import row_at
from indexcalc.derived.following import Followed
from indexcalc.derived.interest import warn_of_gaps, warn_of_jumps, warn_of_longer_year, yearly_rates
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.basket import DEFAULT_BASE_VALUE
from indexcalc.model.derived import Derivation, Interest
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError, Log

# For some days: each currency's part of the underlying at their closes. None stands for the underlying's own.
CurrencyWeights = Callable[[Sequence[int]], Mapping[str | None, Floats]]
_MONEY_MARKET_YEAR = 360


class Setting:
    """`whole` has the dates before the base too. They are the underlying's, or without one, those of the rates."""

    def __init__(
        self, inputs: Inputs, followed: Followed | None, currency_weights: CurrencyWeights | None, log: Log
    ) -> None:
        self.inputs, self.basket, self.log = inputs, inputs.basket, log
        self.rules = inputs.basket.derivation or Derivation()
        self.followed, self.currency_weights = followed, currency_weights
        self.base_value = inputs.basket.base_value or DEFAULT_BASE_VALUE
        dated = followed or inputs.interest
        if dated is None:
            raise InputError("a cash index has the dates of its rates; give a file of them", self.basket.place("rate"))
        self.whole, self.base = dated.timeline, self._stated_base(dated.timeline)

    @property
    def underlying(self) -> Followed:
        assert self.followed
        return self.followed

    @property
    def timeline(self) -> Timeline:
        return self.whole.take(slice(self.base, None))

    @property
    def growth(self) -> Floats:
        return self.underlying.growth[self.base :]

    @property
    def days(self) -> Ints:
        if not self.whole.has_calendar(-1):
            words = f"this {self.basket.method} index needs dates, and {self.underlying.result.name} has none"
            raise InputError(f"{words}; give it dated prices", self.basket.place("underlying"))
        return self.timeline.days

    @cached_property
    def rates(self) -> Floats:
        """A year's interest, for each day after the base."""
        table = self.inputs.interest
        rates = yearly_rates(self.days, self.rules.rate, table, self.log)
        if table is not None and self.basket.filter:
            warn_of_jumps(rates, self.days, self.basket.filter, table.file, self.log)
        if table is not None and self.followed is None:
            warn_of_gaps(self.days, table, self.log)
        return rates

    def interest(self) -> Floats:
        if self.rules.rate is None:
            self.log.note("no rate is set, so nothing is paid or earned on cash")
            return np.zeros(self.timeline.size - 1)
        return self.rates * self.years(self._basis(self.rules.rate))

    def years(self, basis: int) -> Floats:
        """The part of a year since the last index day."""
        return np.diff(self.days) / basis

    def _basis(self, rate: Interest) -> int:
        stated = rate.basis or self.rules.basis
        if self.rules.basis not in (None, stated):
            words = f"basis is left out, because the rate has its own of {stated}; keep one of the two"
            self.log.warn(words, self.basket.place("basis"))
        if stated is None and self.inputs.interest is not None:
            warn_of_longer_year(self.inputs.interest, self.log)
        return stated or _MONEY_MARKET_YEAR

    def _stated_base(self, timeline: Timeline) -> int:
        if self.basket.base_date is None:
            return 0
        try:
            row = row_at(timeline, self.basket.base_date, self.log)
        except InputError as error:
            raise InputError(error.problems[0].message, self.basket.place("base_date")) from None
        if timeline.period(row).last_day < self.basket.base_date.first_day:
            self.log.note(f"the base is the close of {timeline.label(row)}, the last by {self.basket.base_date}")
        return row
