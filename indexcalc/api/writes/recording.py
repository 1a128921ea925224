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
from indexcalc.api.writes.replacing import replacing, to_replace
from indexcalc.files.ledger.sources import ledgers_of
from indexcalc.files.text.dates import parse_period
from indexcalc.model.basket import Basket
from indexcalc.model.events import Event
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place, Problem
from indexcalc.model.wording import count


class Recorded(NamedTuple):
    # "recorded", "repeat" or "undone".
    outcome: str
    ledger: str
    events: Sequence[Event]
    dry_run: bool = False
    before: State | None = None
    after: State | None = None
    pending: bool = False
    replaced: Sequence[Event] = ()


class Options(NamedTuple):
    date: Period | None = None
    # Whether to record an event that the ledger has, and whether in place of one with other terms.
    again: bool = False
    replace: bool = False


def record(
    path: str, overrides: Mapping[str, str], requests: Sequence[Request], options: Options, policy: Policy, log: Log
) -> Recorded:
    """The whole index is computed with the new rows before anything is written."""
    entries, date = [typed_entry(request) for request in requests], options.date
    with writing(path, overrides, policy, log) as (basket, locks):
        opened = _open(basket, locks, log)
        refuse_unknown_symbols(opened, entries)
        last, text = opened.last_priced(), opened.text()
        if last and "in_prices" in entries[0]:
            entries, date = dated_in_history(basket, entries, date)
        rows = full_rows(opened, entries, date, last)
        old = to_replace(opened, rows) if options.replace else []
        content = text.adding(replacing(rows, old, text) if old else rows, text.rows_of(old))
        with _without_new_lines(opened):
            ledger = opened.parse(content, text.rows_of(old))
            events = opened.recorded_as(ledger, opened.last_entry + 1)
            if twins := _repeated(opened, events, old, options._replace(date=date), last, log):
                return Recorded("repeat", opened.sheet.name, twins)
            before, after = opened.states_around(ledger, events, bool(old))
        check_effect(events, None if old else before, after, basket.has_universe or bool(basket.listings), log)
        opened.save(content, after, policy, log)
        pending = last is not None and events[0].day > last.last_day
        return Recorded("recorded", opened.sheet.name, events, policy.dry_run, before, after, pending, old)


def _repeated(
    opened: OpenLedger, events: Sequence[Event], old: list[Event], options: Options, last: Period | None, log: Log
) -> list[Event]:
    """`old` are the rows that the events are to replace."""
    if old:
        return old if [own.terms for own in old] == [own.terms for own in events] else []
    if options.replace:
        log.note(f"there is no {events[0].action} of {events[0].date} to replace, so this is a new row")
    return [] if options.again else repeated_events(opened, events, options.date, last, log)


def undo(path: str, overrides: Mapping[str, str], entry: int | None, policy: Policy, log: Log) -> Recorded:
    """Takes back one command, by default the last. What it replaced comes back."""
    with writing(path, overrides, policy, log) as (basket, locks):
        opened = _open(basket, locks, log)
        events, text = _entry(opened, entry), opened.text()
        rows = text.rows_of(events)
        restored = text.kept_in(rows[0], parse_period(events[0].date))
        content = text.adding(restored, rows) if restored else text.without(rows)
        before, ledger = opened.state_if_sound(opened.ledger, events[0]), opened.parse(content, rows)
        # Other rows may depend on these.
        after = (
            opened.state(ledger, events[0]) if before and ledger.events else opened.state_if_sound(ledger, events[0])
        )
        if restored:
            log.note(f"{count(len(restored), 'row')} that it had replaced put back")
        opened.save(content, after, policy, log)
        return Recorded("undone", opened.sheet.name, events, policy.dry_run, before, after)


def _entry(opened: OpenLedger, number: int | None) -> list[Event]:
    if not opened.last_entry:
        raise InputError(
            f"nothing to undo: no command has recorded a row in {opened.sheet.name}; edit typed rows there"
        )
    if events := opened.recorded_as(opened.ledger, number or opened.last_entry):
        return events
    raise InputError(f"there is no entry {number} in {opened.sheet.name}; `indexcalc events` lists their numbers")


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
