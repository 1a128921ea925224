"""Price files, joined in one way whether they are listed, in a folder or under a glob."""

import os
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import suppress

from indexcalc.files.prices.alike import read_in_turn
from indexcalc.files.prices.downloads.other_columns import say_once_for_like_files
from indexcalc.files.prices.folders import expand
from indexcalc.files.prices.long import LongRows
from indexcalc.files.prices.merging import kind_of, tables_from
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.paths import shown_name
from indexcalc.files.text.currency_signs import warn_of_mixed_currencies
from indexcalc.model.basket import Source
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place


def read_source(source: Source, purpose: Purpose, log: Log) -> list[PriceTable]:
    return read_sources([source], purpose, log)


def read_sources(
    sources: Sequence[Source], purpose: Purpose, log: Log, not_prices: Collection[str] = ()
) -> list[PriceTable]:
    """Rates are compounded once all their files are joined."""
    tables = _read_tables([source for source in sources if not source.rates], purpose, log, not_prices)
    if of_rates := [source for source in sources if source.rates]:
        from indexcalc.files.prices.compounding import compounded

        rates = _read_tables(of_rates, purpose, log, not_prices)
        log.stop_on_errors()
        tables.append(compounded(rates, log))
    return tables


def _read_tables(
    sources: Sequence[Source], purpose: Purpose, log: Log, not_prices: Collection[str]
) -> list[PriceTable]:
    """Long tables of one kind then become one; `combine` joins the rest."""
    files, folders = _files(sources, not_prices, log)
    tables: list[PriceTable] = []
    kinds: dict[Hashable, list[LongRows]] = defaultdict(list)
    for found in _read_each(files, purpose, log):
        if isinstance(found, PriceTable):
            tables.append(found)
        else:
            kinds[kind_of(found)].append(found)
    say_once_for_like_files(log)
    for parts in kinds.values():
        with log.apart() as own:
            tables += tables_from(parts, _name(parts, folders), purpose, own)
    # In the order in which they were named, which is the order of the members if none are listed.
    names = dict.fromkeys(name for file, folder in folders.items() for name in (folder, file))
    positions = {name: position for position, name in enumerate(names)}
    tables.sort(key=lambda table: positions.get(table.file, 0))
    if shown := [table for table in tables if table.currencies]:
        warn_of_mixed_currencies(set().union(*(table.currencies for table in shown)), Place(shown[0].file), log)
    return tables


def _files(sources: Sequence[Source], not_prices: Collection[str], log: Log) -> tuple[list[Source], dict[str, str]]:
    """Each file once, so that its sales cannot count twice, and by its name the folder or glob that gave it."""
    files: dict[Hashable, Source] = {}
    folders = {}
    for source in sources:
        with log.attempt():
            for file in expand(source, not_prices, log):
                if files.setdefault((_identity(file), _options(file)), file) is not file:
                    log.note("named twice, and read once", Place(shown_name(file.path)))
                folders[shown_name(file.path)] = shown_name(source.path)
    return list(files.values()), folders


def _identity(file: Source) -> Hashable:
    if file.data is not None:
        return id(file.data)
    # Two links to one file are two symbols, if the names say so.
    return os.path.abspath(file.path)


def _options(source: Source) -> Hashable:
    columns = tuple(source.columns.items()), source.ignored, source.rates
    return source.symbol, source.adjusted, source.date_format, source.decimal, source.encoding, source.sheet, columns


def _read_each(files: list[Source], purpose: Purpose, log: Log) -> Iterator[PriceTable | LongRows]:
    for group in _alike(files):
        if len(group) > 1:
            from indexcalc.files.prices.bundled import read_together

            if together := read_together(group, purpose, log):
                yield together
                continue
        yield from read_in_turn(group, purpose, log)


def _alike(files: list[Source]) -> list[list[Source]]:
    """Files that start alike and have the same options, each group in the order of its first."""
    groups: dict[Hashable, list[Source]] = defaultdict(list)
    for position, file in enumerate(files):
        key: Hashable = position
        # A pipe can be read only once, and a file that cannot be read says so when its turn comes.
        if len(files) > 1 and file.data is None and os.path.isfile(file.path):
            with suppress(InputError):
                key = read_bytes(file.path, 512).partition(b"\n")[0], _options(file)
        groups[key].append(file)
    return list(groups.values())


def _name(parts: list[LongRows], folders: dict[str, str]) -> str:
    """For messages about joined rows: their one folder or glob, or else their first file."""
    names = [name for part in parts for name in part.files.names]
    origins = {folders.get(name, name) for name in names}
    return origins.pop() if len(names) > 1 and len(origins) == 1 else names[0]
