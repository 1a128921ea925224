"""A time-weighted index from an account's values and cash flows. A value is the day's last, after its flow."""

import numpy as np

from indexcalc.analysis.money_weighted import money_weighted_over
from indexcalc.model.arrays import Floats, Ints, last_until
from indexcalc.model.basket import DEFAULT_BASE_VALUE
from indexcalc.model.inputs import Account, Inputs
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import CashFlows, Contribution, Details, Result, levels_only
from indexcalc.model.wording import format_number

# Modified Dietz has broken down once its growth is this many times the exact one, or the reverse.
_FAR_OFF = 1.25


class AccountValues:
    """A `Calculation` whose rows are the dates that have a value."""

    def __init__(self, inputs: Inputs, account: Account, log: Log) -> None:
        self.inputs, self.account, self.log = inputs, account, log
        self._place = Place(account.file)
        self._warn_of_idle_keys()
        self._has_one_value = self._start_at_first_deposit()
        self._rows = self._valued_rows()
        self.timeline = account.timeline.take(self._rows)
        self._levels = (inputs.basket.base_value or DEFAULT_BASE_VALUE) * np.cumprod(self._growths())

    def result(self, last: int | None) -> Result:
        basket, account = self.inputs.basket, self.account
        shown = slice(None if last is None else last + 1)
        rows = self._rows[shown]
        span = slice(rows[0], rows[-1] + 1)
        flows = np.concatenate([account.values[span][:1], account.flows[span][1:]])
        extra = Details(
            self.timeline.take(shown),
            basket.decimals,
            f"{'money' if self._has_one_value else 'time'}-weighted, from account values",
            basket.currency,
            cash_flows=CashFlows(account.timeline.take(span), flows, float(account.values[rows[-1]])),
        )
        return levels_only(basket.name, basket.method, self._levels[shown], extra, self.log)

    def contributions(self, first: int, last: int) -> list[Contribution]:
        raise InputError("account values have no members to explain; list the holdings instead", self._place)

    def _warn_of_idle_keys(self) -> None:
        basket, ledger = self.inputs.basket, self.inputs.ledger
        for key in ("divisor", "fx", "withholding"):
            if getattr(basket, key):
                self.log.warn(f"{key} is left out: an account's values have no holdings; delete it", basket.place(key))
        if ledger.size:
            words = (
                "the ledger is left out: an account's values have its events in them; delete it, or list the holdings"
            )
            self.log.warn(words, basket.place("events"))

    def _start_at_first_deposit(self) -> bool:
        """Deposits and one last value are enough, if the account was empty before them. Whether that is the case."""
        account = self.account
        valued, moved = np.flatnonzero(~np.isnan(account.values)), np.flatnonzero(account.flows)
        if len(valued) != 1 or not len(moved) or moved[0] >= valued[0]:
            return False
        first = int(moved[0])
        date = account.timeline.label(first)
        if account.flows[first] < 0:
            raise InputError(
                f"the first flow, on {date}, takes money out of an account that has no value yet;"
                " give that row a value, or write money paid in as positive",
                self._place,
            )
        values = account.values.copy()
        values[first] = account.flows[first]
        self.account = account._replace(values=values)
        self.log.note(
            f"the account is taken to be empty before the deposit of {date}; with only one value, the level is"
            " money-weighted, and a time-weighted one needs a value beside each flow",
            self._place,
        )
        return True

    def _valued_rows(self) -> Ints:
        account, base_date = self.account, self.inputs.basket.base_date
        rows = np.flatnonzero(~np.isnan(account.values))
        if not len(rows):
            raise InputError("no account value falls in the dates asked for", self._place)
        if base_date:
            rows = rows[max(last_until(rows, account.timeline.row_until(base_date)), 0) :]
        elif rows[0]:
            first = account.timeline.label(rows[0])
            self.log.warn(f"the index starts on {first}, because no earlier row has a value", self._place)
        if account.flows[rows[-1] + 1 :].any():
            self.log.warn("flows after the last value are left out; add a later value", self._place)
        return rows

    def _growths(self) -> list[float]:
        account, days = self.account, self.account.timeline.days
        growths, invested = [1.0], 0.0
        for start, end in zip(self._rows.tolist(), self._rows[1:].tolist()):
            flows, date = account.flows[start + 1 : end + 1], account.timeline.label(end)
            gain = account.values[end] - account.values[start] - flows.sum()
            capital = self._capital(account.values[start], flows, days[start : end + 1])
            if (exact := self._in_place_of_dietz(start, end, gain, capital)) is not None:
                growths.append(exact)
                invested = account.values[end] or -min(flows.min(), 0.0)
                continue
            if flows[:-1].any():
                self.log.note(
                    "flows on dates without a value are weighted by time (Modified Dietz), which is an estimate"
                )
            if capital <= 0 and gain:
                words = f"{format_number(gain)} reached the empty account by {date}, as a return on its last value"
                self.log.note(words)
                capital = invested
            if gain and (capital <= 0 or gain < -capital * (1 + 1e-12)):
                raise InputError(
                    f"the change of {format_number(gain)} by {date} cannot come from {format_number(capital)} invested;"
                    " check the flows: money paid in is positive, and a value includes that day's flow",
                    self._place,
                )
            growths.append(max(1 + gain / capital, 0.0) if gain else 1.0)
            invested = capital + gain if capital > 0 else invested
        return growths

    def _in_place_of_dietz(self, start: int, end: int, gain: float, capital: float) -> float | None:
        """A span's money-weighted growth, where it has one and Modified Dietz does not come near it."""
        account = self.account
        flows = np.append(account.values[start], account.flows[start + 1 : end + 1])
        if not (gain and flows[1:-1].any()):
            return None
        money = money_weighted_over(account.timeline.days[start : end + 1], flows, float(account.values[end]))
        if money is None:
            return None
        exact = 1 + money.total
        if self._has_one_value:
            return exact
        # Dietz would stretch the return over days on which nothing was invested.
        is_partly_empty = not account.values[start] or not (account.values[end] or flows[-1])
        if capital > 0 and not is_partly_empty and exact / _FAR_OFF < 1 + gain / capital < exact * _FAR_OFF:
            return None
        self.log.note(
            f"Modified Dietz breaks down from {account.timeline.label(start)} to {account.timeline.label(end)},"
            " so that span has its own money-weighted growth; add a value beside each flow for the time-weighted one",
            self._place,
        )
        return exact

    def _capital(self, value: float, flows: Floats, days: Ints) -> float:
        """Modified Dietz: a flow between two values counts for the part of the span that it was invested."""
        capital = value + flows @ (days[-1] - days[1:]) / (days[-1] - days[0])
        return flows[-1] if capital <= 0 and flows[-1] > 0 else capital
