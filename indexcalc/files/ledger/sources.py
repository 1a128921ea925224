"""A basket's files of events: its own ledger, which commands write, and any others, which they never do."""

import os
from collections.abc import Sequence
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from indexcalc.files.prices.folders import expand
from indexcalc.files.system.content import Content, load
from indexcalc.files.system.paths import sibling
from indexcalc.model.basket import Basket, Source
from indexcalc.model.events import Event, Ledger, join_dividends
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log, Place

if TYPE_CHECKING:
    from indexcalc.files.ledger.brokers.history import History
    from indexcalc.files.ledger.brokers.tables import Table


class Ledgers(NamedTuple):
    own: Source
    # Whether the basket names its own ledger, which then has to exist.
    is_named: bool
    others: tuple[Source, ...] = ()


def ledger_beside(basket: Basket) -> Source:
    path = sibling(basket.path, "events")
    return Source(path, date_format=basket.date_format, decimal=basket.decimal, encoding=basket.encoding)


def ledgers_of(basket: Basket, log: Log) -> Ledgers:
    """The one ledger that a basket names is its own. Beside a list or a broker's file, that is the one beside it."""
    beside = ledger_beside(basket)
    named = [file for source in basket.events for file in expand(source, (), log)]
    if len(basket.events) == 1 and named == list(basket.events) and not is_foreign(basket, named[0], is_named=True):
        return Ledgers(named[0], True)
    by_path = {os.path.realpath(source.path): source for source in named}
    own = by_path.pop(os.path.realpath(beside.path), beside)
    return Ledgers(own, False, tuple(by_path.values()))


def is_foreign(basket: Basket, source: Source, is_named: bool) -> bool:
    """Whether another program wrote the file."""
    if source.actions or source.symbols:
        return True
    content = content_of(source, False, Log()) if basket.method.traded else None
    return bool(content and _brokers_tables(basket, source, content, is_named))


def content_of(source: Source, must_exist: bool, log: Log) -> Content | None:
    """None where there is no ledger yet."""
    if source.data is None and not (must_exist or os.path.lexists(source.path)):
        return None
    content = load(source, log)
    if content.table is not None or content.data.strip(b"\xef\xbb\xbf \t\r\n"):
        return content
    log.note("the ledger is empty", Place(content.name))
    return None


def _brokers_tables(basket: Basket, source: Source, content: Content, is_named: bool) -> Sequence["Table"]:
    """Nothing for a ledger in this tool's own terms."""
    if not basket.method.traded:
        return ()
    from indexcalc.files.ledger.brokers.recognition import is_brokers
    from indexcalc.files.ledger.brokers.tables import tables_in

    tables = tables_in(source, content)
    return tables if source.symbols or is_brokers(tables, source, is_named) else ()


class EventFiles:
    """Files that have been read, and are still to be joined."""

    def __init__(self, basket: Basket, log: Log) -> None:
        self._basket, self._log = basket, log
        self.ledgers: list[Ledger] = []
        self.histories: list[History] = []

    def read(self, source: Source, must_exist: bool, is_named: bool) -> None:
        if not (content := content_of(source, must_exist, self._log)):
            return
        if tables := _brokers_tables(self._basket, source, content, is_named):
            from indexcalc.files.ledger.brokers.history import read_history

            self.histories.append(read_history(tables, source, content.name, self._log))
            return
        from indexcalc.files.ledger.events import read_ledger
        from indexcalc.files.table.sheet import Sheet

        self.ledgers.append(read_ledger(Sheet(source, content, self._log)).ledger)

    def joined(self, prices: Sequence[PriceTable], log: Log, own: Ledger | None = None) -> Ledger:
        """`own` is a further ledger, which comes first."""
        ledgers = [own, *self.ledgers] if own else self.ledgers
        if len(ledgers) == 1 and not self.histories:
            return ledgers[0]
        events = [event for ledger in ledgers for event in ledger.events]
        dividends = join_dividends(Ledger().dividends, *(ledger.dividends for ledger in ledgers))
        return Ledger((*events, *self._brokers_events(events, prices, log)), dividends)

    def _brokers_events(self, recorded: Sequence[Event], prices: Sequence[PriceTable], log: Log) -> list[Event]:
        if not self.histories:
            return []
        from indexcalc.files.ledger.brokers.reader import Surroundings, events_in

        basket = self._basket
        first_day = min((int(table.timeline.days[0]) for table in prices), default=-inf)
        day = basket.described_day(first_day)
        return events_in(
            self.histories, Surroundings(recorded, prices, basket.constituents or (), day, basket.cash), log
        )
