"""Read every file that a basket names, and report the faults of all of them together."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from typing import Any

from indexcalc.files.basket.dated.stores import CONSTITUENTS, DATA, stored_beside
from indexcalc.files.ledger.sources import EventFiles, ledger_beside, ledgers_of
from indexcalc.files.prices.folders import expand, tables_in, would_take_in
from indexcalc.files.prices.purpose import purpose_of, traded_value_field
from indexcalc.files.shared import SharedFiles, identity
from indexcalc.files.system.paths import sibling
from indexcalc.files.table.in_memory import has_no_file
from indexcalc.model.basket import Basket, Source
from indexcalc.model.derived import Derivation
from indexcalc.model.events import Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.joining import combine
from indexcalc.model.prices import ExchangeRates, PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.rulebook.fields import FieldTable
from indexcalc.model.rulebook.rules import Field


def store_path(basket: Basket) -> str | None:
    """Where `update` keeps closes that cannot go into the basket's own file. None if it has no such place."""
    path = sibling(basket.path, "prices")
    named = any(os.path.realpath(source.path) == os.path.realpath(path) for source in _on_disk(basket.prices))
    return None if named or basket.other_prices or has_no_file(basket.path) else path


def files_of(basket: Basket) -> list[str]:
    """Those that an output must not overwrite, and the folders and globs that stand for some of them."""
    prices = [source.path for source in _on_disk(basket.prices)]
    own = [sibling(basket.path, kind) for kind in ("prices", "levels", "restated")]
    return [basket.path, *own, *_other_tables(basket), *prices, *(file for path in prices for file in tables_in(path))]


def is_input(path: str, files: Collection[str]) -> bool:
    """Whether `path` is one of these files, or a folder or glob among them would read a file written there."""
    target = os.path.realpath(path)
    if target in {os.path.realpath(file) for own in files for file in (own, *tables_in(own))}:
        return True
    return any(would_take_in(own, path) or would_take_in(own, target) for own in files)


def _on_disk(sources: Iterable[Source | None]) -> list[Source]:
    return [source for source in sources if source and source.data is None]


def _other_tables(basket: Basket) -> list[str]:
    """The paths of the tables that hold no prices."""
    named = _on_disk([ledger_beside(basket), *basket.events, *basket.fx, basket.weights, basket.groups])
    named += _on_disk(linked.source for linked in basket.components.values())
    if rules := basket.derivation:
        named += _on_disk([*rules.forwards, *(own.source for own in (rules.underlying, rules.rate) if own)])
    named += _on_disk([*basket.data, *(Source(sibling(basket.path, kind)) for kind in (DATA, CONSTITUENTS))])
    # A table that is the basket may be its prices too.
    named += _on_disk([basket.listed_in] if basket.listings and basket.listed_in not in basket.prices else [])
    members = [member.place.file for member in (basket.constituents or ())[:1] if member.place]
    return [*members, *(path for source in named for path in (source.path, *tables_in(source.path)))]


def read_inputs(
    basket: Basket, log: Log, with_ledger: bool = True, shared: SharedFiles | None = None, members_only: bool = False
) -> Inputs:
    """`shared` is for a run that reads several baskets. With `members_only`, others' prices may be left out."""
    found: dict[str, Any] = {}
    with log.attempt():
        # It may stand in for figures that the prices would otherwise have to give.
        found["data"] = read_own_data(basket, shared or SharedFiles(), log)
        basket = basket._replace(data_fields=frozenset(key for table in found["data"] for key in table.columns))
    with log.attempt():
        found |= _prices(basket, shared, members_only, log) if basket.prices else {}
    with log.attempt():
        found["store"] = read_store(basket, log)
    if any("shares" in table.beside for table in found.get("prices", ())):
        from indexcalc.files.basket.dated.counts import with_counts

        with log.attempt():
            basket = with_counts(basket, found["prices"], found.get("store"), log)
    if found.get("prices") and (field := traded_value_field(basket)):
        with log.attempt():
            found["traded_values"] = _traded_values(found["prices"], found.get("store"), field)
    if basket.table and basket.table.history:
        found["prices"] = (basket.table.history,)
    if with_ledger and not basket.method.consumer:
        with log.attempt():
            found["ledger"] = _ledger(
                basket, [*found.get("prices", ()), *filter(None, [found.get("store")])], shared, log
            )
    if basket.fx or basket.weights or basket.groups:
        found |= _other_inputs(basket, shared or SharedFiles(), log)
    log.stop_on_errors()
    return Inputs(basket, warnings=tuple(log.warnings), notes=tuple(log.notes), **found)


def read_derived_inputs(basket: Basket, rules: Derivation, log: Log, shared: SharedFiles | None) -> Inputs:
    """All but its underlying."""
    from indexcalc.files.prices.interest import read_interest

    found: dict[str, Any] = _other_inputs(basket, shared or SharedFiles(), log)
    with log.attempt():
        if rules.rate and rules.rate.source:
            found["interest"] = read_interest(rules.rate, log)
    with log.attempt():
        if rules.hedge:
            found["forwards"] = _exchange_rates(rules.forwards, basket, shared or SharedFiles(), log)
    return Inputs(basket, **found)


def _traded_values(prices: Sequence[PriceTable], store: PriceTable | None, field: Field) -> PriceTable:
    parts = [table.beside["traded_value"] for table in prices if "traded_value" in table.beside]
    if not parts:
        raise InputError(
            f"{field.name} needs volumes, and {prices[0].file} has no volume column; add one, as in"
            " date,symbol,close,volume, or give the figure in data under another name",
            field.place,
        )
    # What the store replaces is noted once, for the closes.
    return combine(parts, Log(), corrections=store.beside.get("traded_value") if store else None)


def read_own_data(basket: Basket, shared: SharedFiles, log: Log) -> tuple[FieldTable, ...]:
    has_store = not (basket.method.consumer or has_no_file(basket.path))
    stored = stored_beside(basket.path, DATA, basket.data) if has_store else None
    if basket.method.consumer or not (basket.data or stored):
        return ()
    from indexcalc.files.basket.dated.data import merged, read_data, report_unread
    from indexcalc.files.prices.stored import read_stored

    named, parts = frozenset(basket.named_fields), []
    not_data = [os.path.realpath(sibling(basket.path, kind)) for kind in (DATA, CONSTITUENTS)]
    if files := [file for source in basket.data for file in expand(source, not_data, log, "tables of data")]:
        parts.append(shared.once(("data", named, *map(identity, files)), lambda own: read_data(files, named, own), log))
    if stored:
        parts.append(read_stored(stored, basket, lambda source, own: read_data([source], named, own), log))
    rows = merged(parts, named, log, last_prevails=True) if len(parts) > 1 else parts[0]
    report_unread(rows, basket, log)
    return (rows.table(),)


def read_store(basket: Basket, log: Log) -> PriceTable | None:
    path = store_path(basket)
    if not (path and os.path.exists(path)):
        return None
    from indexcalc.files.prices.stored import has_rows

    return read_closes(Source(path), basket, log) if has_rows(path) else None


def read_closes(source: Source, basket: Basket, log: Log) -> PriceTable:
    """A file that `update` writes."""
    from indexcalc.files.prices.sources import read_source
    from indexcalc.files.prices.stored import read_stored

    def read(candidate: Source, own: Log) -> PriceTable:
        tables = read_source(candidate, purpose_of(basket), own)
        own.stop_on_errors()
        return tables[0]

    return read_stored(source, basket, read, log)


def _ledger(basket: Basket, prices: Sequence[PriceTable], shared: SharedFiles | None, log: Log) -> Ledger:
    ledgers = ledgers_of(basket, log)

    def read(own: Log) -> EventFiles:
        files = EventFiles(basket, own)
        if ledgers.is_named or not has_no_file(basket.path):
            files.read(ledgers.own, ledgers.is_named, ledgers.is_named)
        for source in ledgers.others:
            files.read(source, must_exist=True, is_named=True)
        return files

    # A broker's rows are read against the portfolio that they belong to.
    if shared is None or basket.method.traded:
        return read(log).joined(prices, log)
    return shared.once(("events", *map(identity, (ledgers.own, *ledgers.others))), read, log).joined(prices, log)


def _prices(basket: Basket, shared: SharedFiles | None, members_only: bool, log: Log) -> dict[str, Any]:
    from indexcalc.files.basket.account import is_account, read_account
    from indexcalc.files.prices.sources import read_sources
    from indexcalc.files.table.sheet import open_sheet

    if basket.method.traded and not basket.constituents and len(basket.prices) == 1:
        only = basket.prices[0]
        if (only.data is not None or os.path.isfile(only.path)) and is_account(open_sheet(only, Log())):
            return {"account": read_account(open_sheet(only, log))}
    purpose, others = purpose_of(basket), set(map(os.path.realpath, _other_tables(basket)))
    if shared:
        return {"prices": tuple(shared.prices(basket.prices, purpose, others, log))}
    is_one_file = len(basket.prices) == 1 and os.path.isfile(basket.prices[0].path)
    if members_only and is_one_file and basket.constituents and basket.method.kind == "stocks":
        purpose = purpose._replace(ever_members=lambda: _ever_members(basket))
    return {"prices": tuple(read_sources(basket.prices, purpose, log, others))}


def _ever_members(basket: Basket) -> set[str]:
    """With all that an event names. A ledger that cannot be read has its say later."""
    symbols = set(basket.symbols)
    with suppress(InputError):
        events = _ledger(basket, (), None, Log()).events
        symbols.update(symbol for event in events for symbol in (event.symbol, event.other) if symbol)
    return symbols


def _exchange_rates(sources: Sequence[Source], basket: Basket, shared: SharedFiles, log: Log) -> ExchangeRates:
    from indexcalc.files.basket.fx import joined_rates, read_rates
    from indexcalc.files.table.sheet import open_sheet

    def read(source: Source) -> ExchangeRates:
        return shared.once(("fx", identity(source)), lambda own: read_rates(open_sheet(source, own)), log)

    return joined_rates(list(map(read, sources)), basket.currency, log)


def _other_inputs(basket: Basket, shared: SharedFiles, log: Log) -> dict[str, Any]:
    from indexcalc.files.basket.groups import read_groups
    from indexcalc.files.basket.weights import read_weights
    from indexcalc.files.table.sheet import Sheet, open_sheet

    def table(key: str, source: Source, read: Callable[[Sheet], Any]) -> Any:
        return shared.once((key, identity(source)), lambda own: read(open_sheet(source, own)), log)

    found: dict[str, Any] = {}
    with log.attempt():
        if basket.fx and not basket.method.consumer:
            found["fx"] = _exchange_rates(basket.fx, basket, shared, log)
    with log.attempt():
        if basket.weights and basket.method.consumer:
            found["weights"] = table("weights", basket.weights, read_weights)
    with log.attempt():
        if basket.groups and basket.method.consumer:
            found["groups"] = table("groups", basket.groups, read_groups)
    return found
