"""The files in which `update` keeps rows of data and of dated constituents."""

import os
import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from indexcalc.files.basket.dated.data import merged, read_data
from indexcalc.files.basket.dated.listing_tables import read_listings
from indexcalc.files.basket.dated.listings import replacing
from indexcalc.files.basket.dated.rows import LISTED_FIELDS, Rows, is_filled
from indexcalc.files.basket.dated.stores import DATA, stored_beside
from indexcalc.files.outputs.closes import cell_text
from indexcalc.files.prices.stored import has_rows, read_stored
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.decoding import is_plain_text
from indexcalc.files.system.paths import shown_name, sibling
from indexcalc.files.table.sheet import open_sheet
from indexcalc.files.text.rows import join_rows
from indexcalc.model.arrays import Floats, Texts
from indexcalc.model.basket import Basket, Source
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rulebook.fields import field_key

_PLAIN_START = re.compile(rb"date,symbol((?:,\w+)*)(\r?\n)\d{4}-\d\d-\d\d,")


class RowStore:
    """`kind` is DATA or CONSTITUENTS."""

    def __init__(self, basket: Basket, kind: str) -> None:
        self._basket, self._kind, self._named = basket, kind, frozenset(basket.named_fields)
        self._beside = sibling(basket.path, kind)
        of_listings = (basket.listed_in,) if basket.listings else ()
        sources = basket.data if kind == DATA else of_listings
        only = sources[0] if len(sources) == 1 and not stored_beside(basket.path, kind, sources) else None
        is_as_it_stands = only and only._replace(place=None) == Source(only.path) and os.path.isfile(only.path)
        self._own = only.path if only and is_as_it_stands else None

    @property
    def paths(self) -> list[str]:
        """Those that it may write."""
        return [path for path in (self._own, self._beside) if path]

    def with_rows(self, rows: Rows, replaces: bool) -> tuple[str, list[bytes]]:
        """The file to write, and its bytes. The basket's own file is only ever added to."""
        rows = rows._replace(frequency="step" if rows.frequency == "step" else "day")
        if self._own and not replaces:
            with suppress(InputError):
                if chunks := self._appended(self._own, rows):
                    return self._own, chunks
        rows = rows.with_only(self._kept_keys(rows))
        if os.path.exists(self._beside) and has_rows(self._beside):
            rows = self._joined(read_stored(Source(self._beside), self._basket, self._read, Log()), rows)
        data = (join_rows([["date", "symbol", *rows.columns]]) + _lines(rows, list(rows.columns), "\n")).encode()
        self._read_back(self._beside, data, rows)
        return self._beside, [data]

    def _kept_keys(self, rows: Rows) -> list[str]:
        return list(rows.columns) if self._kind == DATA else keys_that_count(rows, self._named)

    def _appended(self, path: str, rows: Rows) -> list[bytes] | None:
        """None unless the file is plain, and has a column for all that the rows say."""
        old = read_bytes(path)
        if not ((start := _PLAIN_START.match(old)) and is_plain_text(old)):
            return None
        keys, line_end = [field_key(name) for name in start[1].decode().split(",")[1:]], start[2]
        chunks = [old, b"" if old.endswith(b"\n") else line_end, _lines(rows, keys, line_end.decode()).encode()]
        before = self._read(Source(shown_name(path), data=old), Log())
        self._read_back(path, b"".join(chunks), self._joined(before, rows.with_only(self._kept_keys(rows))))
        return chunks

    def _read(self, source: Source, log: Log) -> Rows:
        if self._kind == DATA:
            return read_data([source], self._named, log)
        return read_listings(open_sheet(source, log), self._named)

    def _joined(self, old: Rows, new: Rows) -> Rows:
        if self._kind == DATA:
            return merged([old, new], self._named, Log(), last_prevails=True)
        return replacing(old, new).in_date_order()

    def _read_back(self, path: str, data: bytes, expected: Rows) -> None:
        try:
            found = self._read(Source(shown_name(path), data=data), Log())
        except InputError as error:
            cause = error.problems[0].message
        else:
            if are_same(found, expected, self._kept_keys(expected)):
                return
            cause = "some would be read as other dates, symbols or values"
        raise InputError(f"nothing was written, because the rows would not read back: {cause}", Place(shown_name(path)))


def keys_that_count(listings: Rows, named: Collection[str]) -> list[str]:
    return [key for key in listings.columns if key in LISTED_FIELDS or key in named]


def are_same(first: Rows, second: Rows, keys: Sequence[str]) -> bool:
    """Whatever the order of their rows."""
    if len(first.days) != len(second.days) or set(first.symbols.values) != set(second.symbols.values):
        return False
    one, other = first.in_date_order(by_symbol=True), second.in_date_order(by_symbol=True)
    if (one.days != other.days).any() or one.symbols.texts() != other.symbols.texts():
        return False
    return all(_are_equal(one.columns.get(key), other.columns.get(key)) for key in keys)


def _are_equal(one: Floats | Texts | None, other: Floats | Texts | None) -> bool:
    """An empty column says the same as none."""
    if one is None or other is None:
        return not any(is_filled(own).any() for own in (one, other) if own is not None)
    return bool(((one == other) | ~(is_filled(one) | is_filled(other))).all())


def _lines(rows: Rows, keys: Sequence[str], line_end: str) -> str:
    records = rows.in_date_order().records(keys)
    return join_rows(([cell_text(value) for value in record] for record in records), line_end=line_end)
