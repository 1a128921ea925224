"""A derived index as a kind of calculation."""

import numpy as np

from indexcalc.derived.course import FLOOR
from indexcalc.derived.following import Followed
from indexcalc.derived.methods import DERIVATIONS
from indexcalc.derived.setting import CurrencyWeights, Setting
from indexcalc.model.arrays import Floats
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Contribution, Details, Result, Stage, details, levels_only


class DerivedIndex:
    """`currency_weights` is for an underlying that has members."""

    def __init__(
        self, inputs: Inputs, log: Log, followed: Followed | None, currency_weights: CurrencyWeights | None
    ) -> None:
        self.inputs, self.log, self.followed = inputs, log, followed
        self._check_currency()
        setting = Setting(inputs, followed, currency_weights, log)
        self.course, self._rule, terms = DERIVATIONS[inputs.basket.method](setting)
        self.timeline = setting.timeline
        if followed:
            terms = {"underlying_pct": 100 * (setting.growth - 1), **terms}
        self._terms = {name: self._for_each_date(values) for name, values in terms.items()}

    def result(self, last: int | None) -> Result:
        basket, followed = self.inputs.basket, self.followed
        rows = slice(None if last is None else last + 1)
        levels, timeline = self.course.levels[rows], self.timeline.take(rows)
        if levels[-1] == 0:
            row = int(levels.argmin())
            words = f"the level falls to 0 on {timeline.label(row) or 'its last step'}, and stays there"
            self.log.warn(f"{words}; check that day's figures", about=int(timeline.days[row]))
        extra = Details(
            timeline,
            basket.decimals,
            self._rule,
            basket.currency or (followed.currency if followed else None),
            terms={name: values[rows] for name, values in self._terms.items()},
        )
        if followed:
            extra = self._with_underlying(extra, followed)
        return levels_only(basket.name, basket.method, levels, extra, self.log)

    def contributions(self, first: int, last: int) -> list[Contribution]:
        parts = [Contribution(part, float(own[first:last].sum())) for part, own in self.course.points.items()]
        return [part for part in parts if part.symbol != FLOOR or part.points]

    def _with_underlying(self, extra: Details, followed: Followed) -> Details:
        theirs, days, day = details(followed.result), extra.timeline.days, followed.provisional_day
        stage = Stage(
            followed.result.name,
            followed.result.method,
            followed.kind,
            followed.timeline,
            followed.levels,
            theirs.decimals,
        )
        is_held = day is not None and day <= days[-1]
        return extra._replace(
            chain=(stage, *theirs.chain),
            findings=theirs.findings,
            provisional_from=int(days.searchsorted(day or 0)) if is_held else None,
        )

    def _for_each_date(self, values: Floats) -> Floats:
        return np.append(np.full(self.timeline.size - len(values), np.nan), values)

    def _check_currency(self) -> None:
        """Under another method than its own, `currency` is only a label."""
        basket, theirs = self.inputs.basket, self.followed.currency if self.followed else None
        if "currency" not in basket.method.own_keys and basket.currency and theirs not in (None, basket.currency):
            words = f"the underlying is in {theirs}, and the {basket.method} method converts nothing"
            raise InputError(f"{words}; put a basket with method: currency between them", basket.place("currency"))
