"""Rows of two files that both count, though they look like one dealing."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from math import isclose

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.model.events import Event
from indexcalc.model.problems import Case, Log, Place
from indexcalc.model.wording import first_few
from indexcalc.portfolio.repeats import PAID_WITHIN_DAYS, Receipt

# A command dates a trade on the last close, which may be this far from the broker's date.
_RECORDED_WITHIN_DAYS = 5


def remark_on_doubles(events: Iterable[Event], log: Log) -> None:
    """For trades, deposits and withdrawals in date order."""
    alike = defaultdict(list)
    for event in events:
        action = action_of(event)
        if event.place and (action.direction or action.is_transfer):
            alike[event.action, event.symbol, event.shares or event.total].append((event, event.place))
    recorded, listed = list[Case](), list[str]()
    for (earlier, first), (later, second) in (pair for rows in alike.values() for pair in pairwise(rows)):
        if first.file == second.file:
            continue
        if bool(earlier.entry) != bool(later.entry) and abs(later.day - earlier.day) <= _RECORDED_WITHIN_DAYS:
            recorded.append(Case(later.day, f"{first} and {second}"))
        elif (earlier.day, earlier.price) == (later.day, later.price):
            listed.append(f"{first} and {second}")
    _warn(recorded, log)
    if listed:
        log.note(f"like rows in two files both count: {first_few(listed, 3)}; if they are one dealing, delete one")


class DoubleDividends:
    """Collects those that one file gives a share, and another as the sum that was paid."""

    def __init__(self) -> None:
        self._last: dict[str, tuple[Receipt, Place]] = {}
        self._found: list[Case] = []

    def check(self, company: str, receipt: Receipt, place: Place) -> None:
        earlier, first = self._last.get(company, (receipt, place))
        self._last[company] = receipt, place
        is_other_form = first.file != place.file and (earlier.per_share is None) != (receipt.per_share is None)
        is_near = receipt.day - earlier.day <= PAID_WITHIN_DAYS
        if is_other_form and is_near and isclose(earlier.gross, receipt.gross, rel_tol=0.01):
            self._found.append(Case(receipt.day, f"{first} and {place}"))

    def warn(self, log: Log) -> None:
        _warn(self._found, log)


def _warn(pairs: list[Case], log: Log) -> None:
    if pairs:
        places = first_few([pair.words for pair in pairs], 3)
        log.warn(f"rows that look like one dealing both count: {places}; if so, delete your own", about=pairs)
