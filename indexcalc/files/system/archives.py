"""The one file in a gzip or zip archive."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from indexcalc.files.system.decoding import GZIP
from indexcalc.files.system.line_limits import read_to_the_end
from indexcalc.model.problems import InputError, Log, Place

_MOST_UNPACKED_BYTES = 8 << 30
# Statistical offices pack a description of the series beside the data.
_DESCRIPTION = r"(?i)metadata|caract.{1,2}ristiques"


@contextmanager
def unpacking_errors(name: str) -> Iterator[None]:
    """Each way of packing reports damage by errors of its own."""
    import struct
    import zipfile
    import zlib

    damage: tuple[type[Exception], ...] = (zipfile.BadZipFile, zlib.error, struct.error, *_lzma_errors())
    damage += (OSError, EOFError, RuntimeError, ValueError, OverflowError)
    try:
        yield
    except damage as error:
        cause = str(error) or "it ends early"
        raise InputError(f"cannot unpack it: {cause}; download or save it again", Place(name)) from None


def _lzma_errors() -> tuple[type[Exception], ...]:
    """Python may be built without that module."""
    try:
        from lzma import LZMAError
    except ImportError:
        return ()
    return (LZMAError,)


def unpacked(name: str, data: bytes, log: Log) -> bytes | None:
    """The content of a gzip file, or of a zip with one file. None for a workbook."""
    import gzip
    import zipfile

    with unpacking_errors(name):
        if data.startswith(GZIP):
            return _within_limit(name, gzip.GzipFile(fileobj=io.BytesIO(data)))
        archive = zipfile.ZipFile(io.BytesIO(data))
        _check_size(name, sum(entry.file_size for entry in archive.infolist()))
        files = [entry for entry in archive.namelist() if not entry.endswith("/") and not entry.startswith("__MACOSX")]
        if {"[Content_Types].xml", "mimetype"} & set(files):
            return None
        tables = [file for file in files if not re.search(_DESCRIPTION, file)]
        if len(files) > len(tables) == 1:
            log.note(f"{tables[0]} is read, and the archive's descriptions of it are left out", Place(name))
            files = tables
        if len(files) != 1:
            raise InputError(f"the archive holds {len(files)} files; unpack it and name the folder", Place(name))
        return _within_limit(name, archive.open(files[0]))


def _within_limit(name: str, file: IO[bytes] | io.BufferedIOBase) -> bytes:
    data = read_to_the_end(name, file, _MOST_UNPACKED_BYTES)
    _check_size(name, len(data))
    return data


def _check_size(name: str, size: int) -> None:
    if size > _MOST_UNPACKED_BYTES:
        raise InputError("it unpacks to more than 8 GiB, which is the limit; unpack it first", Place(name))
