"""The plain date,symbol,close file that `update` writes to."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from indexcalc.files.inputs import store_path
from indexcalc.files.outputs.close_rows import Close, read_back
from indexcalc.files.outputs.plain_form import plain_rows
from indexcalc.files.prices.stored import has_rows
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.decoding import is_plain_text
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.blocks import blocks_of
from indexcalc.files.text.rows import as_text, from_text, join_rows, number_text, split_rows
from indexcalc.model.basket import Basket, Source
from indexcalc.model.prices import COUNTS
from indexcalc.model.problems import InputError, Log, Place

_HEADER = b"date,symbol,close"
_PLAIN_START = re.compile(rb"date,symbol,close(\r?\n)(?:\d{4}-\d\d-\d\d,[^,\"\r\n]+,[\d.]*\1)*")
# A store may have quantities and groups too, and periods of any length.
_WRITTEN_START = re.compile(rb"date,symbol,close(,\w+)*\r?\n(?:(?:\d{4}-\d\d-\d\d|\d{4}-[\dQH]\d|\d+),[^\n]*\n)*")
_BESIDE = ("volume", *COUNTS)
_OPTIONAL_FIELDS = ("quantity", "group", *_BESIDE)
_SAMPLE_BYTES, _BLOCK_BYTES, _READ_BACK_BYTES = 1 << 14, 1 << 20, 1 << 22


def _is_plain(path: str) -> bool:
    """Whether a file is, from its first rows to its last, in the very form that `update` writes."""
    start = read_bytes(path, _SAMPLE_BYTES)
    with open(path, "rb") as file:
        file.seek(max(os.path.getsize(path) - 512, 0))
        last_line = file.read().rstrip(b"\r\n").rpartition(b"\n")[2]
    whole_lines = start[: start.rfind(b"\n") + 1]
    plain_end = re.fullmatch(rb"\d{4}-\d\d-\d\d,[^,]+,[\d.]*", last_line) or last_line == _HEADER
    return bool(_PLAIN_START.fullmatch(whole_lines) and plain_end and is_plain_text(whole_lines))


def target_of(basket: Basket) -> str:
    """The basket's own price file if it is a plain one, or else the store beside the basket."""
    store, sources = store_path(basket), basket.prices
    if len(sources) == 1 and not (store and os.path.exists(store)) and not basket.method.consumer:
        only = sources[0]
        as_it_stands = only.adjusted in (None, "none") and only.decimal != "," and not only.columns
        if as_it_stands and only.data is None and os.path.isfile(only.path) and _is_plain(only.path):
            return only.path
    named = (source.path for source in sources if source.path.endswith(".prices.csv"))
    if not (target := store or next(named, None)):
        raise InputError("update can write only to a plain date,symbol,close file; leave --prices out")
    return target


def with_closes(
    path: str, basket: Basket, fresh: Sequence[Close], restated: Sequence[Close], log: Log
) -> Iterable[bytes]:
    """The file's bytes with these closes added, and the old rows of the restated ones taken out."""
    closes = sorted([*fresh, *restated], key=lambda close: (close.date, close.symbol))
    extras = [field for field in _OPTIONAL_FIELDS if any(close.field(field) is not None for close in closes)]
    has_old_rows = os.path.exists(path) and has_rows(path)
    ends = _ends_if_large(path) if has_old_rows and not restated else None
    if ends and _is_as_written(ends) and set(extras) <= set(_names_in(ends)) and all(map(is_plain_text, _blocks(path))):
        # The old rows stand byte for byte and have just been read, so a few of them are enough to go with the new.
        added = _rows_after(ends, closes, extras, path)
        read_back(path, basket, ends, ends + added, closes)
        return chain(_blocks(path), [added])
    old = read_bytes(path) if has_old_rows else ",".join([_HEADER.decode(), *extras]).encode() + b"\n"
    kept = old if _is_as_written(old) else _as_written(path, basket, log)
    for name in (name for name in extras if name in _BESIDE):
        kept = _with_column(kept, name.encode())
    kept = _without(kept, restated) if restated else kept
    new = kept + _rows_after(kept, closes, extras, path)
    read_back(path, basket, old if has_old_rows else None, new, closes)
    return [new]


def _ends_if_large(path: str) -> bytes | None:
    """Its first lines and its last."""
    if os.path.getsize(path) <= _READ_BACK_BYTES:
        return None
    with open(path, "rb") as file:
        start = file.read(_SAMPLE_BYTES) + file.readline()
        file.seek(-_SAMPLE_BYTES, os.SEEK_END)
        return start + file.read().partition(b"\n")[2]


def _blocks(path: str) -> Iterator[bytes]:
    """Holding a large file at once takes longer than copying it."""
    with open(path, "rb") as file:
        yield from blocks_of(file, 0, _BLOCK_BYTES)


def _names_in(data: bytes) -> list[str]:
    return next(split_rows(data[: data.find(b"\n") + 1].decode("utf-8-sig"), ",")).cells


def _rows_after(data: bytes, closes: Sequence[Close], extras: Sequence[str], path: str) -> bytes:
    """In the columns and with the line ends of `data`."""
    names = _names_in(data)
    if names[:3] != _HEADER.decode().split(",") or not set(extras) <= set(names):
        wanted = ",".join([_HEADER.decode(), *extras])
        raise InputError(f"update writes rows of {wanted}; give the file those columns", Place(path))
    line_end = "\r\n" if data[: data.find(b"\n")].endswith(b"\r") else "\n"
    values = ([close.date, close.symbol, close.price, *map(close.field, names[3:])] for close in closes)
    rows = join_rows(([cell_text(value) for value in row] for row in values), line_end=line_end)
    return (rows if data.endswith(b"\n") else line_end + rows).encode()


def _with_column(data: bytes, name: bytes) -> bytes:
    """For a store from before that figure was given or needed."""
    header = re.match(rb"[^\r\n]*", data)
    if not header or name in header[0].split(b","):
        return data
    return header[0] + b"," + name + re.sub(rb"[^\r\n]+", rb"\g<0>,", data[header.end() :])


def _is_as_written(data: bytes) -> bool:
    """Whether rows in the form that `update` writes can follow."""
    start = data[:_SAMPLE_BYTES].removeprefix(codecs.BOM_UTF8)
    whole_lines = start[: start.rfind(b"\n") + 1]
    return bool(_WRITTEN_START.fullmatch(whole_lines)) and not re.search(rb'"\d+,\d+"', start) and is_plain_text(data)


def _as_written(path: str, basket: Basket, log: Log) -> bytes:
    log.note("another program has saved it, so it is written again in plain form", Place(shown_name(path)))
    return join_rows(plain_rows(Source(path), basket, lambda name: name in ("close", "quantity", *_BESIDE))).encode()


def cell_text(value: str | float | None) -> str:
    if value is None or value != value:
        return ""
    return as_text(value) if isinstance(value, str) else number_text(value)


def _without(data: bytes, closes: Sequence[Close]) -> bytes:
    gone = {(close.date, close.symbol) for close in closes}
    dates = b"|".join(re.escape(date.encode()) for date in {close.date for close in closes})

    def kept(line: re.Match[bytes]) -> bytes:
        date, symbol, *_ = next(split_rows(line[0].decode(errors="replace"), ",")).cells
        return b"" if (date, from_text(symbol)) in gone else line[0]

    return re.sub(rb"\n(?:" + dates + rb"),[^\n]*", kept, data)
