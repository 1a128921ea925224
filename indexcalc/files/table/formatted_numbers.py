"""A large column of numbers with currency signs or thousands separators, parsed all at once."""

from typing import Any

import numpy as np
import pyarrow as pa

from indexcalc.files.table.arrow import text_array, values_of
from indexcalc.files.text.numbers import CURRENCY_SIGNS
from indexcalc.files.text.units import SIGNS
from indexcalc.files.text.vocabulary import MISSING
from indexcalc.model.arrays import Ints


def parse_formatted_numbers(array: Any, decimal: str) -> Any:
    """Floats from texts with a currency sign or thousands separators. Raises on anything else.

    It works on the bytes, because a pattern and replacements in pyarrow.compute take up to three times as long.
    """
    import pyarrow.compute as pc

    offsets, data = _parts(array)
    if not (np.diff(offsets).all() and _is_digit(data[offsets[1:] - 1]).all()):
        array = pc.if_else(_is_missing(array), pa.nulls(len(array), pa.string()), array)
    if _may_have_signs(data):
        array = pc.utf8_trim(array, f" \u00a0{CURRENCY_SIGNS}")
    offsets, data = _parts(array)
    is_separator = data == ord("," if decimal == "." else ".")
    separators = np.flatnonzero(is_separator)
    ends = np.searchsorted(offsets, separators, side="right")
    if not _are_thousands(separators, offsets[ends - 1], offsets[ends], data, decimal):
        raise pa.ArrowInvalid("misplaced thousands separator")
    data = data[~is_separator]
    data[data == ord(decimal)] = ord(".")
    offsets = offsets - np.bincount(ends, minlength=len(offsets)).cumsum(dtype=np.int32)
    bare = pa.StringArray.from_buffers(len(array), pa.py_buffer(offsets), pa.py_buffer(data), array.buffers()[0])
    return pc.cast(bare, pa.float64())


def signs_in(array: Any) -> Ints | None:
    """Each text's position in `units.SIGNS`. None if no text has a sign."""
    import pyarrow.compute as pc

    _, data = _parts(array)
    if not _may_have_signs(data):
        return None
    written = data.tobytes()
    found = [sign for sign in ("$" if written.isascii() else CURRENCY_SIGNS) if sign.encode() in written]
    signs = np.zeros(len(array), dtype=np.int8)
    for sign in found:
        on_every_row = written.count(sign.encode()) == len(array) and len(found) == 1
        rows = slice(None) if on_every_row else values_of(pc.count_substring(array, sign), np.int32) > 0
        signs[rows] = SIGNS.index(sign)
    return signs if found else None


def _may_have_signs(data: Any) -> bool:
    # Spaces and $ come before the comma in ASCII, and every other currency sign is past its end.
    return bool(len(data) and (data.min() < ord(",") or data.max() > 127))


def _parts(array: Any) -> tuple[Any, Any]:
    """Where each text starts, and the bytes of them all."""
    offsets = np.frombuffer(array.buffers()[1], np.int32, len(array) + 1)
    return offsets, np.frombuffer(array.buffers()[2] or b"", np.uint8, offsets[-1])


def _is_digit(characters: Any) -> Any:
    return (characters >= ord("0")) & (characters <= ord("9"))


def _are_thousands(at: Ints, starts: Ints, ends: Ints, data: Any, decimal: str) -> bool:
    """Whether each separator has three digits after it, and before it another group or one to three digits."""
    before, after = at - starts, ends - at - 1
    padded = np.pad(data, 4)

    def near(step: int) -> Any:
        return padded[4 + step :].take(at)

    three = (after >= 3) & _is_digit(near(1)) & _is_digit(near(2)) & _is_digit(near(3))
    closed = (after == 3) | (near(4) == ord(decimal)) | (near(4) == near(0))
    leading = data[starts]
    first = (before >= 1) & (before <= 3) & _is_digit(leading) & (leading != ord("0")) & _is_digit(near(-1))
    first &= (before < 3) | _is_digit(near(-2))
    return bool((three & closed & (first | ((before > 4) & (near(-4) == near(0))))).all())


def _is_missing(array: Any) -> Any:
    import pyarrow.compute as pc

    return pc.is_in(array, text_array(sorted(MISSING)))
