"""Record events in the ledger, or take the last command back."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from indexcalc.api.policy import Policy
from indexcalc.api.writes.effects import check_effect
from indexcalc.api.writes.entries import Request, dated_in_history, full_rows, refuse_unknown_symbols, typed_entry
from indexcalc.api.writes.ledgers import OpenLedger, State
from indexcalc.api.writes.locking import Locks, writing
from indexcalc.api.writes.repeats import repeated_events
from indexcalc.files.ledger.sources import ledgers_of
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place, Problem


class Recorded(NamedTuple):
    # "recorded", "repeat" or "undone".
    outcome: str
    ledger: str
    events: Sequence[Event]
    dry_run: bool = False
    before: State | None = None
    after: State | None = None
    pending: bool = False


def record(
    path: str,
    overrides: Mapping[str, str],
    requests: Sequence[Request],
    date: Period | None,
    again: bool,
    policy: Policy,
    log: Log,
) -> Recorded:
    """The whole index is computed with the new rows before anything is written."""
    entries = [typed_entry(request) for request in requests]
    with writing(path, overrides, policy, log) as (basket, locks):
        opened = _open(basket, locks, log)
        refuse_unknown_symbols(opened, entries)
        last = opened.last_priced()
        if last and "in_prices" in entries[0]:
            entries, date = dated_in_history(basket, entries, date)
        content = opened.text().adding(full_rows(opened, entries, date, last))
        with _without_new_lines(opened):
            ledger = opened.parse(content)
            events = opened.recorded_as(ledger, opened.last_entry + 1)
            if twins := [] if again else repeated_events(opened, events, date, last, log):
                return Recorded("repeat", opened.sheet.name, twins)
            after = opened.state(ledger, events[0])
        before = opened.state_if_sound(opened.ledger, events[0])
        check_effect(events, before, after, bool(basket.select), log)
        opened.save(content, after, policy, log)
        pending = last is not None and events[0].day > last.last_day
        return Recorded("recorded", opened.sheet.name, events, policy.dry_run, before, after, pending)


def undo(path: str, overrides: Mapping[str, str], policy: Policy, log: Log) -> Recorded:
    with writing(path, overrides, policy, log) as (basket, locks):
        opened = _open(basket, locks, log)
        number = opened.last_entry
        if not number:
            raise InputError(
                f"nothing to undo: no command has recorded a row in {opened.sheet.name}; edit typed rows there"
            )
        events = opened.recorded_as(opened.ledger, number)
        lines, text = {event.place.line for event in events if event.place}, opened.text()
        content = text.without([row for row in text.rows if row.line in lines])
        before, ledger = opened.state_if_sound(opened.ledger, events[0]), opened.parse(content)
        # Typed rows may depend on the recorded ones.
        after = (
            opened.state(ledger, events[0]) if before and ledger.events else opened.state_if_sound(ledger, events[0])
        )
        opened.save(content, after, policy, log)
        return Recorded("undone", opened.sheet.name, events, policy.dry_run, before, after)


def _open(basket: Basket, locks: Locks, log: Log) -> OpenLedger:
    ledgers = ledgers_of(basket, log)
    locks.hold(ledgers.own.path)
    return OpenLedger(basket, ledgers, log)


@contextmanager
def _without_new_lines(opened: OpenLedger) -> Iterator[None]:
    """A refused row is never written, so its line number would point at nothing."""
    try:
        yield
    except InputError as error:
        last_line = int(opened.read.table.lines().max(initial=opened.sheet.header.line))

        def is_new(place: Place | None) -> bool:
            return place is not None and place.file == opened.sheet.name and place.line > last_line

        raise InputError([Problem(text, None if is_new(place) else place) for text, place in error.problems]) from None
