"""Each field that a rule names, as it was known on a review's selection date."""

import re
from math import inf
from typing import NamedTuple

import numpy as np

from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.review.data import dated_field
from indexcalc.equity.review.doubts import warn_of_doubtful_rules
from indexcalc.equity.review.past import Past
from indexcalc.equity.review.timetable import Timetable
from indexcalc.model.arrays import Floats, Texts, ratio_or
from indexcalc.model.dated import Dated
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import NO_DATE, Period
from indexcalc.model.problems import InputError, Log
from indexcalc.model.rulebook.fields import CAPS, OF_THE_BOOK, OVER_DAYS, TRAITS, field_key, is_built_in
from indexcalc.model.rulebook.rules import Field
from indexcalc.model.wording import count, quoted, unknown

_EXAMPLES = ("return_252d", "volatility_252d", "traded_value_63d")
# A year's quarterly dividends reach back further than this.
_LEAST_DAYS_OF_DIVIDENDS = 270
# A company's is the sum of its lines'.
_ADDITIVE = re.compile(r"marketcap|floatcap|weight|tradedvalue\d+d")


def is_additive(field: Field) -> bool:
    return bool(_ADDITIVE.fullmatch(field_key(field.name)))


class Standing(NamedTuple):
    """The companies on a selection date."""

    position: int
    # In the index currency.
    prices: Floats
    shares: Floats
    free_floats: Floats
    labels: list[str]
    # The row of the price table whose traits count.
    moment: int


class Fields:
    """The basket's `data_fields` come first, then what is built in, and then the constituents' other columns."""

    def __init__(self, plan: Plan, inputs: Inputs, timetable: Timetable, log: Log) -> None:
        self.plan, self.timetable, self.log, basket = plan, timetable, log, plan.basket
        self.past = Past(plan, timetable, inputs.traded_values)
        self._data, self._listed = inputs.data, [own for own in (basket.member_fields, basket.listings) if own]
        self._dated: dict[str, Dated] = {}
        self._has_doubted_yields = False
        for key, field in basket.named_fields.items():
            self._check(key, field)
        log.stop_on_errors()
        warn_of_doubtful_rules(plan, self._listed, self._data, log)

    def of(self, field: Field, standing: Standing) -> Floats | Texts:
        """NaN or None where a company has no value."""
        key = field_key(field.name)
        if key in self.plan.basket.data_fields or not is_built_in(key):
            return self._given(key, standing)
        if key in TRAITS:
            values: Texts = getattr(self.plan.traits, key).as_of(standing.moment)
            return values
        if over_days := OVER_DAYS.fullmatch(key):
            return self._over_days(field, over_days[1], int(over_days[2]), standing)
        if key == "dividendyield":
            return self._dividend_yield(field, standing.position)
        if key == "symbol":
            return np.array(standing.labels, dtype=object)
        caps = standing.prices * standing.shares
        figures = {"price": standing.prices, "shares": standing.shares, "float": standing.free_floats}
        return (figures | {"marketcap": caps, "floatcap": caps * standing.free_floats})[key]

    def figures(self, field: Field, standing: Standing) -> Floats:
        values = self.of(field, standing)
        if values.dtype == object:
            raise InputError(f"{field.name} has words, and this rule needs figures; name another field", field.place)
        return values.astype(float, copy=False)

    def _given(self, key: str, standing: Standing) -> Floats | Texts:
        if key not in self._dated:
            self._dated[key] = dated_field(key, [*self._listed, *self._data], self.plan)
        day = self.timetable.days[standing.position]
        return self._dated[key].as_of(inf if day == NO_DATE else day)

    def _dividend_yield(self, field: Field, position: int) -> Floats:
        yields, day = self.past.dividend_yield(position), int(self.timetable.days[position])
        if self._has_doubted_yields:
            return yields
        if not (yields > 0).any():
            self._has_doubted_yields = True
            words = f"no dividend is known in the year to {self._date(position)}, so every {field.name} is 0"
            self.log.warn(f"{words}; add that year's dividends, or give the yields in data", field.place, day + 1)
        elif (first := self.past.first_day_known()) > day - _LEAST_DAYS_OF_DIVIDENDS:
            self._has_doubted_yields = True
            words = f"{field.name} of {self._date(position)} needs a year's dividends, and the prices and dividends"
            self.log.note(f"{words} begin on {Period('day', first)}; add any earlier ones", field.place)
        return yields

    def _over_days(self, field: Field, measure: str, days: int, standing: Standing) -> Floats:
        position, needed = standing.position, days if measure == "tradedvalue" else days + 1
        if (known := position + 1 - self.plan.typed_rows) < needed:
            raise InputError(
                f"{field.name} needs {count(needed, 'close')} by {self._date(position)}, and the prices have"
                f" {max(known, 0):,}; add earlier prices, or set a later base_date",
                field.place,
            )
        if measure == "return":
            return self.past.total_growth(position, days) - 1
        if measure == "volatility":
            return self.past.volatility(position, days)
        values = self.past.traded_values(position, days, standing.moment)
        has_volumes = ~np.isnan(values).all(axis=1)
        if not has_volumes.all():
            lacking = count(int((~has_volumes).sum()), "date")
            words = f"{field.name} of {self._date(position)} lacks the volumes of {lacking}"
            self.log.warn(f"{words}, which are left out; add them", field.place, int(self.timetable.days[position]) + 1)
        means = ratio_or(np.nansum(values, axis=0), has_volumes.sum(), np.nan)
        return np.where(np.isnan(values).all(axis=0), np.nan, means)

    def _date(self, position: int) -> str:
        day = int(self.timetable.days[position])
        return "now" if day == NO_DATE else str(Period("day", day))

    def _check(self, key: str, field: Field) -> None:
        given = {key: name for table in (*self._listed, *self._data) for key, name in table.names.items()}
        over_days = OVER_DAYS.fullmatch(key)
        if key in self.plan.basket.data_fields:
            if is_built_in(key) and key not in TRAITS:
                source = "data" if any(key in table.columns for table in self._data) else "the constituents"
                self.log.note(f"{field.name} is taken from {source}, and not worked out", field.place)
        elif key in CAPS and key in given:
            words = f"{field.name} is worked out from the shares, and not taken from the column {quoted(given[key])}"
            self.log.note(words, field.place)
        elif over_days and int(over_days[2]) < (2 if over_days[1] == "volatility" else 1):
            self.log.error(f"{field.name} has too few days to be worked out; give it more", field.place)
        elif not (is_built_in(key) or key in given):
            self.log.error(
                unknown("field", field.name, [*given.values(), *OF_THE_BOOK, *TRAITS, *_EXAMPLES]), field.place
            )
