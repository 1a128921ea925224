"""Keep a command that is run twice, or run late, from recording its event twice or on the wrong date."""

from collections.abc import Sequence
from itertools import pairwise
from math import log as ln

import numpy as np

from indexcalc.api.writes.ledgers import OpenLedger
from indexcalc.equity.actions.catalogue import action_of, split_factor
from indexcalc.equity.prepare.history import known_prices
from indexcalc.model.events import Event, Ledger, events_of, ratio_text
from indexcalc.model.periods import Period, next_weekday
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import format_number

_RECENT_DAYS = 31
_RECENT_CLOSES = 20
# Smaller splits cannot be told from an ordinary move.
_VISIBLE_SPLIT = 1.2


def repeated_events(
    opened: OpenLedger, events: Sequence[Event], date: Period | None, last: Period | None, log: Log
) -> list[Event]:
    """The rows of the ledger that these events would repeat. `date` is the one given, and `last` the index's last."""
    ledger = opened.identified(opened.ledger)
    twins = _already_recorded(ledger, events)
    if not twins and date is None:
        twins = _earlier_split(opened, events[0], last)
    if not twins:
        _warn_of_recent_twins(ledger, events[0], log)
    return twins


def _twins(ledger: Ledger, event: Event) -> list[Event]:
    """The same event on any date."""
    listed = events_of(ledger.dividends.take(ledger.dividends.amounts == (event.amount or np.nan)))
    return [other for other in (*listed, *ledger.events) if other.symbol == event.symbol and other.terms == event.terms]


def _already_recorded(ledger: Ledger, events: Sequence[Event]) -> list[Event]:
    """A Saturday and the Monday after it are one date, since both mean Monday's opening."""

    def same_date(first: Event, second: Event) -> bool:
        return first.day == second.day or (
            first.date != str(first.day) and next_weekday(first.day) == next_weekday(second.day)
        )

    found = [next((twin for twin in _twins(ledger, event) if same_date(twin, event)), None) for event in events]
    return [twin for twin in found if twin] if all(found) else []


def _warn_of_recent_twins(ledger: Ledger, event: Event, log: Log) -> None:
    if action_of(event).is_cumulative:
        for twin in _twins(ledger, event):
            if abs(twin.day - event.day) <= 7:
                log.warn(
                    f"the same {event.action} is recorded on {twin.date} too; `indexcalc undo` if it is one", twin.place
                )


def _earlier_split(opened: OpenLedger, event: Event, last: Period | None) -> list[Event]:
    """For a split without a date: the one just recorded. Raises if recent prices show it and the ledger does not."""
    if split_factor(event) == 1:
        return []
    table, ledger = known_prices(opened.inputs._replace(ledger=opened.ledger))
    own = [other for other in ledger.events if other.company == event.company and split_factor(other) != 1]
    recent = [
        e for e in own if abs(split_factor(e) / split_factor(event) - 1) < 1e-9 and e.day >= event.day - _RECENT_DAYS
    ]
    if recent or last is None or table is None or abs(ln(split_factor(event))) < ln(_VISIBLE_SPLIT):
        return recent[-1:]
    _refuse_if_shown(event, table, own)
    return []


def _refuse_if_shown(event: Event, table: PriceTable, splits: Sequence[Event]) -> None:
    """`splits` are those of its company that the ledger has."""
    closes, days = table.select([event.symbol]).grid.column(0), table.timeline.days
    size = abs(ln(split_factor(event)))
    rows = np.flatnonzero(closes > 0)[-_RECENT_CLOSES - 1 :].tolist()
    for before, after in reversed(list(pairwise(rows))):
        explained = any(days[before] < split.day <= days[after] for split in splits)
        if not explained and abs(ln(closes[after] * split_factor(event) / closes[before])) < min(size / 4, 0.25):
            date = table.timeline.label(after)
            raise InputError(
                f"{event.symbol}'s prices show a {ratio_text(split_factor(event))} split on {date} already"
                f" ({format_number(closes[before])} to {format_number(closes[after])}); record it with --date {date},"
                " or give the date of a new one"
            )
