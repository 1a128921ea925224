"""What an event does to the previous close, whatever the method."""

from collections.abc import Callable

from indexcalc.model.events import Event


def _after_split(event: Event, price: float) -> float:
    return price / event.split_factor


def _after_rights(event: Event, price: float) -> float:
    new, cost = event.ratio or 0.0, event.price or 0.0
    return price if cost >= price else (price + new * cost) / (1 + new)


def _stated(event: Event, price: float) -> float:
    return price if event.price is None else event.price


_RULES: dict[str, Callable[[Event, float], float]] = {
    "split": _after_split,
    "bonus": _after_split,
    "special-dividend": lambda event, price: price - (event.amount or 0.0),
    "rights": _after_rights,
    "spinoff": lambda event, price: price - (event.ratio or 0.0) * (event.price or 0.0),
    "reprice": _stated,
    "add": _stated,
}
REPRICING = frozenset(_RULES)


def opening_price(event: Event, price: float) -> float:
    rule = _RULES.get(event.action)
    return rule(event, price) if rule else price


def joins_at_zero(event: Event) -> bool:
    return event.action == "spinoff" and event.price is None
