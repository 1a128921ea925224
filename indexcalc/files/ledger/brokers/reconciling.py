"""Whether a file's rows add up to the cash and the shares that it states itself."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.files.ledger.brokers.bookings import book
from indexcalc.files.ledger.brokers.history import History
from indexcalc.files.ledger.brokers.lines import REORGANISATIONS, Kind, Line
from indexcalc.files.ledger.brokers.positions import Positions
from indexcalc.files.ledger.brokers.ratios import ROUNDING
from indexcalc.files.ledger.brokers.reinvestments import with_reinvested_dividends
from indexcalc.model.events import Event
from indexcalc.model.periods import Period
from indexcalc.model.problems import Log
from indexcalc.model.wording import first_few, format_number

# Each row and each balance is rounded by itself, and the errors add up as the root of their number.
_CENT = 0.01
_SHARES = 10 * ROUNDING


def check_cash(history: History, has_earlier_money: bool, log: Log) -> None:
    moved, first, last = _cash_moved(history.lines), history.lines[0].day, history.lines[-1].day
    rounding = _CENT * (5 + len(history.lines) ** 0.5)
    for balance in history.balances:
        unit = f" {balance.currency}" if balance.currency else ""
        own = moved[balance.currency]
        changes = (closing - opening for opening in balance.openings for closing in balance.closings)
        change = min(changes, key=lambda change: abs(change - own))
        if abs(change - own) > rounding + balance.leeway:
            log.warn(
                f"the file's balance changes by {change:+,.2f}{unit}, but the rows that are counted come to"
                f" {own:+,.2f}; look for a row that is missing, skipped or misread, with: read FILE --as events",
                balance.place,
                about=last,
            )
        if not has_earlier_money and min(map(abs, balance.openings)) > rounding:
            log.warn(
                f"the account starts with {balance.openings[0]:,.2f}{unit} in cash, which is not counted; add the"
                f" earlier history, or record it as a deposit on or before {Period('day', first)}",
                balance.place,
                about=last,
            )


def _cash_moved(lines: Sequence[Line]) -> dict[str | None, float]:
    moved: dict[str | None, float] = defaultdict(float)
    # These remarks are made when the rows are booked for the ledger.
    unheard = Log()
    for line in with_reinvested_dividends(lines, unheard):
        if line.kind is Kind.SKIP or (line.kind in REORGANISATIONS and not line.cash):
            continue
        for event in book(line, unheard):
            moved[event.total_currency or event.currency] += _cash_of(event)
    return moved


def _cash_of(event: Event) -> float:
    action = action_of(event)
    if not action.direction:
        return (action.money_direction or 1) * (event.total or 0.0) - event.charges
    value = 0.0 if action.is_transfer else event.total or (event.shares or 0.0) * (event.price or 0.0)
    return -action.direction * value - event.charges


class HoldingsCheck:
    """A file's holdings are those after its last row, or else those after all files, if it was downloaded later."""

    def __init__(self, histories: Sequence[History], has_other_shares: bool) -> None:
        self._statements = [history.holdings for history in histories if history.holdings]
        # Further shares may then be another account's.
        self._may_hold_more = has_other_shares or len(histories) > 1
        self.days = {holdings[0].day for holdings in self._statements}
        self._held: dict[int, Mapping[str, float]] = {}

    def end_day(self, day: int, positions: Positions) -> None:
        if day in self.days:
            self._held[day] = positions.held()

    def report(self, log: Log) -> None:
        for holdings in (own for own in self._statements if own[0].day in self._held):
            day = holdings[0].day
            differences = self._differences(holdings, self._held[day])
            if differences and self._differences(holdings, self._held[max(self._held)]):
                log.warn(
                    f"the file's holdings are not what the dealings add up to: {first_few(differences)}; add the rest"
                    " of the history, or list what was held before it in the constituents",
                    holdings[0].place,
                    about=day,
                )

    def _differences(self, holdings: Sequence[Line], held: Mapping[str, float]) -> list[str]:
        listed: dict[str, float] = defaultdict(float)
        for line in holdings:
            listed[line.symbol] += line.quantity
        gaps = {symbol: listed[symbol] - held.get(symbol, 0.0) for symbol in (*listed, *held)}
        return [
            f"{format_number(listed[symbol])} {symbol} against {format_number(held.get(symbol, 0.0))}"
            for symbol, gap in gaps.items()
            if (gap if self._may_hold_more else abs(gap)) > _SHARES
        ]
