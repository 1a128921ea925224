"""A portfolio's purchases and sales at one close. Paying in or out is never a gain or a loss."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from indexcalc.equity.actions import NoPrice, apply
from indexcalc.equity.day import Day
from indexcalc.model.events import Event


class Traded(NamedTuple):
    # By column: what opening holdings fetched above the close, and what the day's purchases made by the close.
    sale_gains: dict[int, float]
    purchase_gains: dict[int, float]
    cost: float
    proceeds: float
    reasons: list[str]


def trade_at_close(day: Day, events: Sequence[Event]) -> Traded:
    book = day.book
    opening = {book.column[event.symbol]: book.holding[book.column[event.symbol]] for event in events}
    sale_gains: dict[int, float] = defaultdict(float)
    purchase_gains: dict[int, float] = defaultdict(float)
    cost = proceeds = 0.0
    reasons = []
    for event in events:
        column, quantity = book.column[event.symbol], event.shares or 0.0
        with day.log.attempt():
            if not book.priced[column] and event.action == "buy":
                raise NoPrice(
                    f"{event.symbol} has no price by {event.date}; add its closes, or give the purchase a price",
                    event.place,
                )
            reasons.append(apply(day, event))
            close = book.price[column] * book.fx[column]
            price = close if event.price is None else event.price * book.fx[column]
            if event.action == "buy":
                cost += quantity * price
                purchase_gains[column] += quantity * (close - price)
                continue
            from_opening = min(quantity, opening[column])
            opening[column] -= from_opening
            proceeds += quantity * price
            sale_gains[column] += from_opening * (price - close)
            purchase_gains[column] += (quantity - from_opening) * (price - close)
    return Traded(sale_gains, purchase_gains, cost, proceeds, reasons)
