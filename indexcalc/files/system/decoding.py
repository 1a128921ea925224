"""Bytes as text, in whatever encoding they were saved."""

import codecs
import re

from indexcalc.model.problems import InputError, Log, Place

# How the files that are no text begin.
GZIP, ZIP, OLD_WORKBOOK, PARQUET = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class NotPlainText(Exception):
    """Text that was taken as it stands turns out to need `decode`."""


def is_plain_text(data: bytes) -> bool:
    """Whether it can be parsed as it stands."""
    if b"\0" in data or data.startswith((GZIP, ZIP, PARQUET)) or has_bare_returns(data[: 1 << 14]):
        return False
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def has_bare_returns(data: bytes) -> bool:
    return b"\r" in data and re.search(rb"\r[^\n]", data) is not None


def decode(name: str, data: bytes, encoding: str | None, log: Log) -> tuple[str, str]:
    """The text, and the encoding that it was in. A byte-order mark stays in the text."""
    marked = next((known for mark, known in _MARKS if data.startswith(mark)), None)
    if marked:
        encoding = f"{marked}-{'le' if data[0] == 0xFF else 'be'}"
    elif not encoding and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
        if encoding and not text.isascii():
            # Some codecs, such as utf-7, can give half of a character.
            text.encode()
    except UnicodeError as error:
        if encoding or data.startswith(codecs.BOM_UTF8) or _is_mostly_utf8(data):
            place = Place(name, _line_of(error, data))
            raise InputError(f"this is not valid {encoding or 'UTF-8'}; save the file again as UTF-8", place) from None
        from indexcalc.files.system.code_pages import code_page

        encoding = code_page(data)
        text = data.decode(encoding, errors="replace")
        log.note(f"not UTF-8, so read as {encoding}; set encoding if names look wrong", Place(name))
    if "\0" in text:
        raise InputError("this is not a text table or basket; save it as CSV, YAML, xlsx or Parquet", Place(name))
    return text, encoding or "utf-8"


def _line_of(error: UnicodeError, data: bytes) -> int:
    """0 if the codec does not say."""
    if isinstance(error, UnicodeEncodeError):
        return error.object.count("\n", 0, error.start) + 1
    return data.count(b"\n", 0, error.start) + 1 if isinstance(error, UnicodeDecodeError) else 0


def _is_mostly_utf8(data: bytes) -> bool:
    """Read as a code page, such a file would have all its sound accents garbled for the sake of a few bad bytes."""
    text = data[: 1 << 22].decode(errors="replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) > 4 * bad > 0
