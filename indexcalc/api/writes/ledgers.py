"""An index opened for a change to its ledger."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from indexcalc.api.calculation import calculate, require_holdings, with_all_prices
from indexcalc.api.policy import Policy
from indexcalc.api.writes.restating import compare_if_published, note_restatement
from indexcalc.api.writes.shortcuts import certain_last_date, is_plain, last_close, leave_members_alone
from indexcalc.equity.prepare.history import identify
from indexcalc.equity.run.calculation import HoldingsCalculation
from indexcalc.files.ledger.edits import NEW_LEDGER, LedgerText, encoded, holds_rows_of
from indexcalc.files.ledger.events import read_ledger
from indexcalc.files.ledger.sources import EventFiles, Ledgers, content_of, is_foreign
from indexcalc.files.linked import Links, require_own_files
from indexcalc.files.system.content import Content, from_bytes
from indexcalc.files.system.paths import shown_name
from indexcalc.files.system.safe_write import write_files
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.rows import Row
from indexcalc.model.basket import Basket, Source
from indexcalc.model.calculation import Calculation
from indexcalc.model.events import Event, Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Opening, Result, details


class State(NamedTuple):
    result: Result
    opening: Opening


class OpenLedger:
    """`ledger` has the rows of all its files of events, and `read` those of the one that commands write."""

    def __init__(self, basket: Basket, ledgers: Ledgers, log: Log) -> None:
        self.source, self._others = ledgers.own, EventFiles(basket, log)
        require_own_files(basket)
        self.inputs: Inputs = with_all_prices(Links().inputs(basket, log, with_ledger=False))
        if basket.method.consumer or self.inputs.account:
            raise InputError("only an index of shares has a ledger of events", Place(basket.path))
        self._is_foreign = not ledgers.is_named and is_foreign(basket, self.source, is_named=False)
        only_read = (self.source, *ledgers.others) if self._is_foreign else ledgers.others
        for source in only_read:
            self._others.read(source, must_exist=True, is_named=True)
        content = None if self._is_foreign else content_of(self.source, False, log)
        content = content or Content(shown_name(self.source.path), "text", NEW_LEDGER)
        self.sheet = Sheet(Source(self.source.path) if self._is_foreign else self.source, content, log)
        self.read = read_ledger(self.sheet)
        self.ledger = self.read.ledger
        # A fault in another file may be what the change in hand is about to mend.
        with suppress(InputError):
            self.ledger = self.with_others(self.read.ledger, Log())

    @property
    def last_entry(self) -> int:
        """The number of the last recorded command, or 0."""
        return max((event.entry or 0 for event in self.read.ledger.events), default=0)

    def with_others(self, own: Ledger, log: Log) -> Ledger:
        return self._others.joined(self.inputs.tables, log, own)

    def recorded_as(self, ledger: Ledger, entry: int) -> list[Event]:
        """One command's events, under the symbols that their companies have on their date."""
        events = (event for event in self.identified(ledger).events if event.entry == entry)
        return [event for event in events if event.place and event.place.file == self.sheet.name]

    def identified(self, ledger: Ledger) -> Ledger:
        return identify(self.inputs._replace(ledger=ledger))[1].ledger

    @cached_property
    def _as_it_is(self) -> Calculation:
        return calculate(self.inputs._replace(ledger=self.ledger))

    def last_priced(self) -> Period | None:
        """The index's last date. None for a snapshot."""
        tables = self.inputs.tables
        if not tables:
            return None
        if last := certain_last_date(self.inputs._replace(ledger=self.ledger)):
            return last
        with suppress(InputError):
            timeline = self._as_it_is.timeline
            if timeline.label(-1):
                return timeline.period(-1)
        return max(table.timeline.period(-1) for table in tables)

    def text(self) -> LedgerText:
        if self._is_foreign:
            raise InputError(
                "this is a broker's file, which is never written; rename it, and name it under events",
                Place(self.sheet.name),
            )
        return LedgerText(self.sheet, self.read)

    def parse(self, content: Content, gone: Sequence[Row] = ()) -> Ledger:
        """Read a changed ledger back. Its rows but for those that are `gone` must say what they said before."""
        changed = read_ledger(Sheet(self.source, content, Log())).ledger
        if not holds_rows_of(changed, self.read.ledger, {row.line for row in gone}):
            cause = "its other rows would be read in another way; set date_format and decimal in the basket"
            raise InputError(f"nothing was written: {cause}", Place(content.name))
        return self.with_others(changed, Log())

    def state(self, ledger: Ledger, event: Event | None) -> State:
        """The whole index with this ledger, and as it stands once the event's day has taken effect."""
        calculation = self._as_it_is if ledger is self.ledger else calculate(self.inputs._replace(ledger=ledger))
        return _state_of(require_holdings(calculation), event)

    def states_around(self, ledger: Ledger, events: Sequence[Event], replaces: bool) -> tuple[State | None, State]:
        """The index as it is, if it is sound, and with `ledger`, which has these new events."""
        holdings = require_holdings(calculate(self.inputs._replace(ledger=ledger)))
        after = _state_of(holdings, events[0])
        is_simple = not replaces and is_plain(self.inputs) and leave_members_alone(events)
        if is_simple and holdings.is_all_that_is_pending(events):
            return State(after.result, last_close(after.result)), after
        # Two sets of prices need not be held at once.
        del holdings
        return self.state_if_sound(self.ledger, events[0]), after

    def state_if_sound(self, ledger: Ledger, event: Event | None) -> State | None:
        """None for an index with a fault, which the change in hand may be about to mend."""
        try:
            return self.state(ledger, event)
        except InputError:
            return None

    def save(self, content: Content, after: State | None, policy: Policy, log: Log) -> None:
        if after:
            log.absorb(after.result.warnings, after.result.notes)
        data = encoded(content)
        self._read_back(data, content)
        policy.enforce(log, details(after.result).timeline if after else None)
        if after:
            note_restatement(compare_if_published(self.inputs.basket, after.result), log)
        if not policy.dry_run:
            write_files({self.source.path: data})

    def _read_back(self, data: bytes, content: Content) -> None:
        """Whether the bytes are decoded as they were meant."""
        again = from_bytes(content.name, data, self.source.encoding, Log())
        if again.data != content.data:
            cause = f"it would not be read as {content.encoding} any more; save the ledger as UTF-8"
            raise InputError(f"nothing was written: {cause}", Place(content.name))


def _state_of(holdings: HoldingsCalculation, event: Event | None) -> State:
    return State(*holdings.result_and_opening(holdings.day_showing(event) if event else None))
