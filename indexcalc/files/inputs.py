"""Read every file that a basket names, and report the faults of all of them together."""

import os
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from indexcalc.files.ledger.sources import EventFiles, ledger_beside, ledgers_of
from indexcalc.files.prices.folders import tables_in, would_take_in
from indexcalc.files.system.paths import sibling
from indexcalc.model.basket import Basket, Source
from indexcalc.model.events import Ledger
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import Log


def store_path(basket: Basket) -> str | None:
    """Where `update` keeps closes that cannot go into the basket's own file. None if it has no such place."""
    path = sibling(basket.path, "prices")
    named = any(os.path.realpath(source.path) == os.path.realpath(path) for source in _on_disk(basket.prices))
    return None if named or basket.other_prices else path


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
    named = _on_disk([ledger_beside(basket), *basket.events, basket.fx, basket.weights, basket.groups])
    members = [member.place.file for member in (basket.constituents or ())[:1] if member.place]
    return [*members, *(path for source in named for path in (source.path, *tables_in(source.path)))]


def read_inputs(basket: Basket, log: Log, with_ledger: bool = True) -> Inputs:
    found: dict[str, Any] = {}
    store = store_path(basket)
    stored = store and os.path.exists(store)
    if basket.prices or stored:
        with log.attempt():
            found |= _prices(basket, store if stored else None, log)
    if basket.table and basket.table.history:
        found["prices"] = (basket.table.history,)
    if with_ledger and not basket.method.consumer:
        with log.attempt():
            found["ledger"] = _ledger(basket, [*found.get("prices", ()), *filter(None, [found.get("store")])], log)
    if basket.fx or basket.weights or basket.groups:
        found |= _other_inputs(basket, log)
    log.stop_on_errors()
    return Inputs(basket, warnings=tuple(log.warnings), notes=tuple(log.notes), **found)


def _ledger(basket: Basket, prices: Sequence[PriceTable], log: Log) -> Ledger:
    ledgers, files = ledgers_of(basket, log), EventFiles(basket, log)
    files.read(ledgers.own, ledgers.is_named, ledgers.is_named)
    for source in ledgers.others:
        files.read(source, must_exist=True, is_named=True)
    return files.joined(prices, log)


def _prices(basket: Basket, store: str | None, log: Log) -> dict[str, Any]:
    from indexcalc.files.basket.account import is_account, read_account
    from indexcalc.files.prices.purpose import purpose_of
    from indexcalc.files.prices.sources import read_source, read_sources
    from indexcalc.files.table.sheet import open_sheet

    if basket.method.traded and not basket.constituents and len(basket.prices) == 1:
        only = basket.prices[0]
        if (only.data is not None or os.path.isfile(only.path)) and is_account(open_sheet(only, Log())):
            return {"account": read_account(open_sheet(only, log))}
    purpose = purpose_of(basket)
    tables = read_sources(basket.prices, purpose, log, set(map(os.path.realpath, _other_tables(basket))))
    stored = read_source(Source(store, decimal="."), purpose, log) if store else []
    return {"prices": tuple(tables), "store": stored[0] if stored else None}


def _other_inputs(basket: Basket, log: Log) -> dict[str, Any]:
    from indexcalc.files.basket.fx import read_rates
    from indexcalc.files.basket.groups import read_groups
    from indexcalc.files.prices.purpose import Purpose
    from indexcalc.files.prices.reader import read_prices
    from indexcalc.files.table.sheet import open_sheet

    found: dict[str, Any] = {}
    with log.attempt():
        if basket.fx and not basket.method.consumer:
            found["fx"], found["fx_per_euro"] = read_rates(open_sheet(basket.fx, log))
    with log.attempt():
        if basket.weights and basket.method.consumer:
            found["weights"] = read_prices(open_sheet(basket.weights, log), Purpose("weight"))
    with log.attempt():
        if basket.groups and basket.method.consumer:
            found["groups"] = read_groups(open_sheet(basket.groups, log))
    return found
