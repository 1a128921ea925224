"""What a table's rows are about: their symbols, groups and dates, from its columns or from the file's name."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices import vendors
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.system.paths import stem_of
from indexcalc.files.table.columns import Coded, Columns, joined
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_period
from indexcalc.files.text.rate_words import marks_a_rate, marks_a_rate_in_a_key
from indexcalc.files.text.vocabulary import NOT_SYMBOLS, is_total, plain
from indexcalc.model.arrays import Ints, Mask, distinct
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, first_few, quoted

_DATE_IN_NAME = re.compile(
    r"\d{4}[-_.]\d\d[-_.]\d\d|\d\d?[-_.]?[A-Za-z]{3}[-_.]?\d{4}|\d\d[-_.]\d\d[-_.]\d{4}|\d{4}-\d\d"
    r"|(?<!\d)(\d\d)(\d\d)(\d{4}|\d\d)(?!\d)"
)


class Naming(NamedTuple):
    """How a table's keys become symbols."""

    # A statistical key has several parts, with this between them.
    separator: str | None = None
    # Whether its first part names the series by itself.
    first_part: bool = False
    stated_symbol: str | None = None
    # Whether the user has named the column of closes, and so said that it holds no rates.
    close_is_stated: bool = False


def has_date_in_name(name: str) -> bool:
    return _DATE_IN_NAME.search(stem_of(name)) is not None


def date_in_name(name: str, purpose: Purpose) -> str:
    if purpose.date:
        return str(purpose.date)
    match = _DATE_IN_NAME.search(stem_of(name))
    if not match:
        column = "year" if purpose.field == "weight" else "date"
        raise InputError(f"the table has no {column} column; add one, or put the date in the file's name", Place(name))
    year_first = not match[1] or (match[1] in ("19", "20") and is_period(match[0]))
    return match[0] if year_first else "-".join(match.groups())


def symbol_of_file(name: str, sheet: Sheet, purpose: Purpose) -> str:
    """For a table about one symbol. `sheet` is that file, or one with the same lines above its data."""
    if sheet.source.symbol:
        return sheet.source.symbol
    for row in sheet.above[:-1]:
        if plain(row.cells[0]) == vendors.SERIES_NOTE and len(row.filled) == 2:
            return row.filled[1]
    stem = stem_of(name)
    symbol = vendors.symbol_in(stem)
    # A word of the name may be the symbol, but a lone letter is more likely a share class or a frequency.
    words = [word for word in re.split(r"[_ ]", stem) if len(word) > 1] if symbol == stem else []
    return next(
        (own for own in (stem, stem.upper(), symbol, symbol.upper(), *words) if own in purpose.expected), symbol
    )


def row_keys(table: Columns, columns: Sequence[int]) -> Coded:
    parts = [table.texts[column] for column in columns]
    if len(parts) > 1:
        parts = [part._replace(values=[text.replace("\n", " ") for text in part.values]) for part in parts]
    return reduce(lambda first, second: joined(first, second, "{}\n{}".format), parts)


def require_keys(keys: Coded, table: Columns, log: Log) -> None:
    if blank := table.first_blank(keys):
        log.error("the symbol is missing; give one, or delete the row", blank)


def naming_of(sheet: Sheet, columns: Sequence[int]) -> Naming:
    close_is_stated = "close" in sheet.source.columns
    if len(columns) < 2 and not any("\\" in sheet.names[column] for column in columns):
        return Naming(close_is_stated=close_is_stated)
    return Naming(
        "\n" if len(columns) > 1 else ",", sheet.plain_names[0] == "key", sheet.source.symbol, close_is_stated
    )


def symbols_from(keys: Coded, naming: Naming) -> Coded:
    """The parts of a statistical key that differ between the series name them."""
    if not naming.separator:
        return keys
    parts = [key.split(naming.separator) for key in keys.values]
    differing = [0] if naming.first_part else [n for n, values in enumerate(zip(*parts)) if len(set(values)) > 1]
    return Coded(keys.codes, [".".join(own[n] for n in differing) or naming.stated_symbol or own[-1] for own in parts])


def rates_among(keys: Coded, symbols: Coded, naming: Naming, purpose: Purpose) -> dict[str, str]:
    """The symbols whose key says that they are a rate, each with the part that says so."""
    shop_items = purpose.consumer and len(keys.values) >= 1000 and not naming.separator
    if naming.close_is_stated or shop_items:
        return {}
    is_rate, rates = marks_a_rate_in_a_key if naming.separator else marks_a_rate, {}
    for key, symbol in zip(keys.values, symbols.values):
        if label := next(filter(is_rate, key.split(naming.separator) if naming.separator else [key]), None):
            rates[symbol] = label
    return rates


def warn_of_aggregate_rows(names: Collection[str], place: Place, log: Log) -> None:
    """For a table whose every row counts. Totals are skipped on reading, and a word in capitals is a ticker."""
    warn_of_aggregates([name for name in names if not (name.isupper() or is_total(name))], len(names), place, log)


def warn_of_aggregates(names: Collection[str], members: int, place: Place, log: Log) -> None:
    odd = [quoted(name) for name in names if plain(name) in NOT_SYMBOLS]
    if odd and members > 1:
        log.warn(f"{first_few(odd)} is read as a symbol; if it is none, delete it or list the constituents", place)


def by_series(symbols: Coded, series: Coded, ordinary: tuple[str, ...], log: Log, file: str) -> Coded:
    apart = joined(symbols, series, lambda symbol, own: symbol if own in ordinary else f"{symbol}-{own}")
    if others := sorted(set(apart.values).difference(symbols.values)):
        log.note(f"{count(len(others), 'symbol')} extended, to keep securities apart: {first_few(others)}", Place(file))
    return apart


def by_identity(symbols: Coded, identities: Coded, expected: frozenset[str], log: Log, file: str) -> Coded:
    """One company is one symbol, whatever its tickers: the one that the basket uses, or else its last."""
    named = np.array([bool(symbol) for symbol in symbols.values])[symbols.codes]
    last = np.full(len(identities.values), -1)
    last[identities.codes[named]] = symbols.codes[named]
    names = {own: symbols.values[code] if code >= 0 else own for own, code in zip(identities.values, last.tolist())}
    if expected:
        for pair in joined(identities, symbols, "{}\n{}".format).values:
            own, ticker = pair.split("\n")
            if names[own] not in expected:
                names[own] = next((name for name in (own, ticker) if name in expected), names[own])
    times = Counter(names.values())
    shared = {own: f"{name}-{own}" for own, name in names.items() if times[name] > 1}
    if shared:
        log.note(f"companies that share a ticker are kept apart, as {first_few(list(shared.values()))}", Place(file))
    return Coded(identities.codes, list((names | shared).values()))


def named_by_group(item: str, group: str) -> str:
    return item if not group or item == group or item.endswith(f" in {group}") else f"{item} in {group}"


def _homes(items: Coded, groups: Coded) -> tuple[Ints, Mask]:
    """One group for each item, and the rows that name another."""
    home = np.zeros(len(items.values), dtype=np.int32)
    named = np.array([bool(name) for name in groups.values])[groups.codes]
    home[items.codes] = groups.codes
    home[items.codes[named]] = groups.codes[named]
    return home, named & (home[items.codes] != groups.codes)


def in_several_groups(items: Coded, groups: Coded) -> set[str]:
    return {items.values[code] for code in distinct(items.codes[_homes(items, groups)[1]])}


def with_groups(items: Coded, groups: Coded, separate: bool) -> tuple[Coded, dict[str, str]]:
    """With `separate`, one name in two groups is two items."""
    home, strays = _homes(items, groups)
    if separate and strays.any():
        shared = in_several_groups(items, groups)
        return with_groups(
            joined(items, groups, lambda i, g: named_by_group(i, g) if i in shared else i), groups, False
        )
    return items, {item: groups.values[code] for item, code in zip(items.values, home.tolist()) if groups.values[code]}
