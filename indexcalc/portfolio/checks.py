"""What a trade says twice: its total against quantity × price, and its price against the close."""

from collections import defaultdict
from collections.abc import Iterable
from math import isnan

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.price_doubts import SMALLEST_SPLIT, apart, is_hundredfold, usual_split_near
from indexcalc.model.events import Event, ratio_text
from indexcalc.model.problems import Log
from indexcalc.model.wording import count, format_number

# A trade that is this far from both its own day's close and the one before is no move within the day.
_FAR_WITHIN_A_DAY = 1.3


def _agree(total: float, product: float, shares: float, price: float) -> bool:
    """Each figure may be rounded: the total and the price to the cent, and the quantity to a thousandth."""
    return abs(total - product) <= 0.011 + 0.001 * price + min(0.005 * shares, 0.01 * product) + 2e-4 * product


def _before_charges(event: Event, product: float) -> float | None:
    """A row's total if that is quantity × price, or what it is without the fee and tax that it has in it."""
    if event.total is None or not event.shares:
        return None
    direction = action_of(event).direction or -1
    totals = sorted((event.total, event.total - direction * event.charges), key=lambda own: abs(own - product))
    return totals[0] if _agree(totals[0], product, event.shares, product / event.shares) else None


def settled_amount(event: Event, product: float) -> float:
    """A trade's money before fee and tax. Its total has the broker's own rounding, so that counts where it fits."""
    total = _before_charges(event, product)
    return product if total is None else total


def warn_of_totals(events: Iterable[Event], log: Log) -> None:
    """For rows as they were written."""
    doubts = defaultdict(list)
    for event in events:
        each = event.price if action_of(event).direction else event.amount
        if event.total is None or each is None or not event.shares or event.total_currency:
            continue
        if _before_charges(event, event.shares * each) is None:
            doubts[event.symbol, _cause_of_total(abs(event.total), event.shares * each)].append((event, each))
    for (symbol, cause), rows in doubts.items():
        event, each = rows[0]
        counted = "quantity × price" if action_of(event).direction else "the total"
        log.warn(
            f"{symbol}'s total of {format_number(event.total or 0.0)} is not {format_number(event.shares or 0.0)} ×"
            f" {format_number(each)}{_and_others(len(rows))}, and {counted} counts; {cause}",
            event.place,
            about=rows[-1][0].day,
        )


def _cause_of_total(total: float, product: float) -> str:
    if is_hundredfold(total, product) and total < product:
        return (
            "the price may be in pence, or a bond's in percent of par: give the row the currency GBp, or divide the"
            " bond's quantity by 100"
        )
    if is_hundredfold(total, product):
        return "this may be an option on 100 shares: multiply its quantity by 100"
    if apart(total, product) < 1.05:
        return "the difference may be a fee or accrued interest: give the row its fee"
    return "the total may be in another currency: give the row its total_currency, or correct the figures"


class FarTrades:
    """Collects the trades whose price is far from the closes around them."""

    def __init__(self) -> None:
        self._found: dict[tuple[int, str], list[tuple[Event, float]]] = defaultdict(list)

    def check(self, trade: Change, price: float, closes: Iterable[float], is_own_day: bool, is_typed: bool) -> None:
        """`closes` are the last one before it and the next, NaN where there is none."""
        known = [close for close in closes if close > 0 and not isnan(close)]
        if not known or min(known) <= price <= max(known):
            return
        close = min(known, key=lambda own: apart(own, price))
        is_far = apart(price, close) >= (_FAR_WITHIN_A_DAY if is_own_day else SMALLEST_SPLIT)
        # A snapshot's prices may be of any date.
        if is_hundredfold(price, close) or (is_far and not is_typed):
            self._found[trade.column, _cause_of_price(price, close)].append((trade.event, close))

    def warn(self, log: Log) -> None:
        for (_, cause), rows in self._found.items():
            event, close = rows[0]
            log.warn(
                f"{event.symbol} is traded at {format_number(event.price or 0.0)} on {event.date}, far from its"
                f" close of {format_number(close)}{_and_others(len(rows))}; {cause}",
                event.place,
                about=rows[-1][0].day,
            )


def _cause_of_price(price: float, close: float) -> str:
    if is_hundredfold(price, close):
        return (
            "one may be in pence and the other in pounds, or a bond's in percent of par: give the row its currency,"
            " or if the closes are in pence, give the holding the currency GBp"
        )
    if ratio := usual_split_near(apart(price, close)):
        split = ratio_text(ratio if price > close else 1 / ratio)
        return f"the closes may be adjusted for a {split} split: record it, and state adjusted: splits for the prices"
    return "check the row's price, date and currency, and look for an unrecorded split"


def _and_others(rows: int) -> str:
    return f" (like {count(rows - 1, 'later row')})" if rows > 1 else ""
