"""What a source holds. Text comes as UTF-8 with plain line ends, whatever it was saved as."""

import io
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import BinaryIO, NamedTuple, TextIO

from indexcalc.files.system.archives import unpacked
from indexcalc.files.system.decoding import GZIP, OLD_WORKBOOK, PARQUET, ZIP, decode, has_bare_returns, is_plain_text
from indexcalc.files.system.line_limits import read_to_the_end, refuse_long_lines
from indexcalc.files.system.paths import STANDARD_INPUT, shown_name
from indexcalc.model.basket import ArrowTable, Source
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import suggestion

# A larger file is streamed, unless it needs converting.
_WHOLE_BYTES = 1 << 21
_MOST_LAYERS = 10


class Content(NamedTuple):
    name: str
    # "text", "workbook", "parquet" or "arrow".
    kind: str
    # All of it, or with `path`, its start.
    data: bytes
    path: str | None = None
    # How to write it back. None for a packed file.
    encoding: str | None = "utf-8"
    table: ArrowTable | None = None

    @property
    def size(self) -> int:
        return os.path.getsize(self.path) if self.path else len(self.data)

    def stream(self) -> BinaryIO:
        return open(self.path, "rb") if self.path else io.BytesIO(self.data)


@contextmanager
def reading_errors(path: str, named_at: Place | None = None) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        folder, name = os.path.split(path)
        siblings = _names_in(folder or ".")
        hint = suggestion(name, [other for other in siblings[:2000] if not other.startswith(".")]) or "; check the path"
        if named_at:
            raise InputError(f"no such file: {shown_name(path)}{hint}", named_at) from None
        raise InputError(f"no such file{hint}", Place(shown_name(path))) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"cannot read it: {cause}; check the path and its permissions", Place(shown_name(path))
        ) from None


def _names_in(folder: str) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []


@lru_cache(maxsize=1)
def _piped_in(stream: TextIO | None) -> bytes:
    """Kept, because a table may be opened once to see what it is and again to read it."""
    if stream is None or stream.isatty():
        raise InputError("nothing is piped in; name a file, or pipe one", Place(shown_name(STANDARD_INPUT)))
    return read_to_the_end(shown_name(STANDARD_INPUT), stream.buffer)


def read_bytes(path: str, most: int = -1, named_at: Place | None = None) -> bytes:
    with reading_errors(path, named_at):
        if path == STANDARD_INPUT:
            return _piped_in(sys.stdin)
        with open(path, "rb") as file:
            if most >= 0:
                return file.read(most)
            status = os.fstat(file.fileno())
            if not stat.S_ISREG(status.st_mode):
                return read_to_the_end(shown_name(path), file)
            if status.st_size > _WHOLE_BYTES:
                refuse_long_lines(shown_name(path), file)
                file.seek(0)
            return file.read()


def load(source: Source, log: Log) -> Content:
    if isinstance(source.data, bytes):
        return from_bytes(source.path, source.data, source.encoding, log)
    if source.data is not None:
        return Content(source.path, "arrow", b"", encoding=None, table=source.data)
    path, name = source.path, shown_name(source.path)
    if os.path.isfile(path) and os.path.getsize(path) > _WHOLE_BYTES:
        start = read_bytes(path, _WHOLE_BYTES, source.place)
        if start.startswith(PARQUET):
            return Content(name, "parquet", start, path, None)
        if not source.encoding and is_plain_text(start[: start.rfind(b"\n") + 1] or b"\0"):
            with reading_errors(path), open(path, "rb") as file:
                refuse_long_lines(name, file)
            return Content(name, "text", start, path)
    return from_bytes(name, read_bytes(path, named_at=source.place), source.encoding, log)


def from_bytes(name: str, data: bytes, encoding: str | None, log: Log) -> Content:
    for layers in range(_MOST_LAYERS + 1):
        inner = unpacked(name, data, log) if data.startswith((GZIP, ZIP)) else None
        if inner is None:
            content = _from_unpacked(name, data, encoding, log)
            return content._replace(encoding=None) if layers else content
        data = inner
    raise InputError(f"it is packed more than {_MOST_LAYERS} times over, the limit; unpack it first", Place(name))


def _from_unpacked(name: str, data: bytes, encoding: str | None, log: Log) -> Content:
    if data.startswith((ZIP, OLD_WORKBOOK)):
        return Content(name, "workbook", data, encoding=None)
    if data.startswith(PARQUET) and (data.endswith(PARQUET) or b"\0" in data):
        return Content(name, "parquet", data, encoding=None)
    refuse_long_lines(name, io.BytesIO(data))
    if not encoding and is_plain_text(data):
        return Content(name, "text", data)
    text, encoding = decode(name, data, encoding, log)
    data = text.encode()
    return Content(name, "text", re.sub(rb"\r+\n|\r", b"\n", data) if has_bare_returns(data) else data, None, encoding)
