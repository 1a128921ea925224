"""A file that a command has stored, which a spreadsheet may have saved again since."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from indexcalc.files.system.content import read_bytes
from indexcalc.model.basket import Basket, Source
from indexcalc.model.problems import InputError, Log

Found = TypeVar("Found")
_START_BYTES = 1 << 14


def has_rows(path: str) -> bool:
    lines = re.split(rb"[\r\n]+", read_bytes(path, _START_BYTES))
    return sum(bool(line.strip(b'\0\t ,;"\xef\xbb\xbf\xff\xfe')) for line in lines) > 1


def read_stored(source: Source, basket: Basket, read: Callable[[Source, Log], Found], log: Log) -> Found:
    """As it was written, or else with the basket's overrides, or else as it shows itself to be."""
    start = source.data[:_START_BYTES] if isinstance(source.data, bytes) else read_bytes(source.path, _START_BYTES)
    plain = source._replace(decimal=_mark_in(start))
    stated = plain._replace(date_format=basket.date_format, decimal=plain.decimal or basket.decimal)
    # What a command writes is UTF-8, whatever the basket's other files are in.
    candidates = [stated._replace(encoding=basket.encoding)] if basket.encoding and not _is_utf8(source) else []
    if candidates or stated != plain:
        candidates.append(stated)
    for candidate in candidates:
        trial = Log()
        with suppress(InputError):
            found = read(candidate, trial)
            trial.stop_on_errors()
            log.absorb(trial.warnings, trial.notes)
            return found
    return read(plain, log)


def _mark_in(start: bytes) -> str | None:
    """No command groups thousands, so between semicolons, 102,125 has a decimal comma."""
    header, _, rows = start.partition(b"\n")
    if b";" in header:
        return "," if re.search(rb"\d,\d", rows) and not re.search(rb",\d{3}[.,]\d", rows) else None
    return "." if b"," in header and not re.search(rb'"\d+,\d+"', rows) else None


def _is_utf8(source: Source) -> bool:
    try:
        (source.data if isinstance(source.data, bytes) else read_bytes(source.path)).decode()
    except UnicodeDecodeError:
        return False
    return True
