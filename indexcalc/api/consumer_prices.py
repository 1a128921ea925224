"""A consumer price index as a kind of calculation."""

from indexcalc.analysis.inflation import as_years, average_level
from indexcalc.cpi import index, results
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period, span_in_words
from indexcalc.model.problems import Log
from indexcalc.model.result import Contribution, Result


class ConsumerPrices:
    def __init__(self, inputs: Inputs, log: Log, group: str | None) -> None:
        self.inputs, self.log, basket = inputs, log, inputs.basket
        self._index = index.build(inputs, group, log)
        self.timeline = self._index.series.table.timeline
        if basket.rebase:
            self._rebase(basket.rebase)
        if group is not None:
            self._index = self._index._replace(basket=basket._replace(name=f"{basket.name}: {group}"))

    def result(self, last: int | None) -> Result:
        return results.result_of(self._index, self.log, last)

    def contributions(self, first: int, last: int) -> list[Contribution]:
        return results.contributions(self._index, first, last)

    def _rebase(self, periods: tuple[Period, Period]) -> None:
        series = self._index.series
        first, last = as_years(periods, self.timeline)
        average = average_level(self.timeline, series.levels, first, last, self.log)
        rule = f"{series.rule}, {span_in_words(first, last)} = 100"
        self._index = self._index._replace(scale=100 / average, series=series._replace(rule=rule))
