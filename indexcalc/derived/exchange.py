"""The spot and forward rates that a currency index is worked out from, checked."""

import numpy as np

from indexcalc.derived.late_rates import report_late_rates
from indexcalc.equity.state.currencies import OLDEST_RATE, Exchange
from indexcalc.model.arrays import Floats, Ints, Mask
from indexcalc.model.inputs import Inputs
from indexcalc.model.minor_units import major
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import count, first_few, format_number

# A forward for one month is nearer to its spot rate than this.
_FURTHEST_FORWARD = 1.15
# Near parity, one that is quoted the wrong way round is not that far. It is at least this far, and near the inverse.
_NEAREST_INVERSE = 1.02


class Market:
    """Rates are for each of `days`, in the index currency. They may be missing before the row `first`."""

    def __init__(self, inputs: Inputs, currency: str, days: Ints, log: Log) -> None:
        self.days, self.log = days, log
        self._spot, self._forward = (
            Exchange(own, currency, inputs.basket.path) for own in (inputs.fx, inputs.forwards)
        )

    def spot(self, currency: str, first: int = 0) -> Floats:
        rates, ages = self._rates(self._spot, "exchange rate", currency, first)
        is_late = ages[-1] <= OLDEST_RATE and self._report_late(currency)
        if len(old := np.flatnonzero(ages > OLDEST_RATE)):
            words = f"the rate for {major(currency)} is {count(int(ages[old[0]]), 'day')} old on {self._date(old[0])}"
            self.log.warn(f"{words}; add newer ones", self._spot.place, about=int(self.days[old[-1]]))
        elif len(carried := np.flatnonzero(np.where(is_late, 0, ages))):
            words = f"no rate for {major(currency)} on {self._dates(carried)}, so the last before it is used"
            self.log.note(words, self._spot.place)
        return rates

    def forward(self, currency: str, first: int) -> Floats:
        rates, ages = self._rates(self._forward, "forward rate", currency, first)
        spot, spot_ages = self._spot.rates(currency, self.days)
        if len(missing := np.flatnonzero(ages > spot_ages)):
            self.log.warn(
                f"no forward rate for {currency} on {self._dates(missing)}, so an older one is used; add it",
                self._forward.place,
                about=int(self.days[missing[-1]]),
            )
        distance, from_inverse = np.abs(np.log(rates / spot)), np.abs(np.log(rates * spot))
        is_inverted = (distance > np.log(_NEAREST_INVERSE)) & (from_inverse < distance / 4)
        is_far = is_inverted | (distance > np.log(_FURTHEST_FORWARD))
        if len(far := np.flatnonzero(is_far & (ages == spot_ages))):
            row = int(far[0])
            self.log.warn(
                f"the forward rate for {currency} is {format_number(rates[row])} on {self._date(row)}, far from the"
                f" spot rate of {format_number(spot[row])}; give outright rates and not points, and check their quote",
                self._forward.place,
                about=int(self.days[far[-1]]),
            )
        return rates

    def _report_late(self, currency: str) -> Mask:
        """A cross rate waits for both of its currencies."""
        table, is_late = self._spot.table, np.zeros(len(self.days), dtype=bool)
        codes = {major(currency), major(self._spot.currency)}
        if table is None or len(codes) == 1:
            return is_late
        for code in sorted(codes.intersection(table.symbols)):
            dated = table.timeline.days[table.select([code]).grid.column(0) > 0]
            if len(dated):
                is_late |= report_late_rates(
                    f"rate for {code}", dated, self.days, self.days, self._spot.place, self.log
                )
        return is_late

    def _rates(self, exchange: Exchange, noun: str, currency: str, first: int) -> tuple[Floats, Ints]:
        rates, ages = exchange.rates(currency, self.days)
        if np.isnan(rates[first]):
            raise InputError(
                f"no {noun} for {major(currency)} on or before {self._date(first)}; add one, or set a later base_date",
                exchange.place,
            )
        return rates, np.where(np.arange(len(ages)) < first, 0, ages)

    def _date(self, row: int) -> str:
        return str(Period("day", int(self.days[row])))

    def _dates(self, rows: Ints) -> str:
        return first_few([self._date(row) for row in rows.tolist()], 3)
