"""Arrow arrays as numpy arrays and lists."""

from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa

from indexcalc.files.numbers import CURRENCY_SIGNS
from indexcalc.files.vocabulary import MISSING
from indexcalc.model.arrays import Floats


def values_of(array: Any, dtype: Any) -> Any:
    # Arrow's own conversions import pandas where it is installed.
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]


def floats_of(array: Any) -> Floats:
    values = values_of(array, np.float64)
    if not array.null_count:
        return values
    valid = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
    return np.where(valid[array.offset : array.offset + len(array)], values, np.nan)


def strings_of(array: Any) -> list[str]:
    """Several times faster than to_pylist for ASCII."""
    if not len(array) or array.offset or array.buffers()[2] is None:
        return array.to_pylist()
    ends = np.frombuffer(array.buffers()[1], np.int32, len(array) + 1).tolist()
    data = array.buffers()[2].to_pybytes()[: ends[-1]]
    text = data.decode()
    return [text[start:end] for start, end in pairwise(ends)] if data.isascii() else array.to_pylist()


def undressed(array: Any, decimal: str) -> Any:
    """Floats from texts with a currency sign or thousands separators. Raises on anything else."""
    import pyarrow.compute as pc

    group = "," if decimal == "." else "."
    array = pc.utf8_trim(array, f" \u00a0{CURRENCY_SIGNS}")
    grouped = array.filter(pc.match_substring(array, group))
    if len(grouped):
        pattern = rf"^-?[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{decimal}\d*)?$"
        if not pc.all(pc.or_(pc.match_substring_regex(grouped, pattern), _is_missing(grouped))).as_py():
            raise pa.ArrowInvalid("misplaced thousands separator")
    missing = _is_missing(array)
    if len(grouped):
        array = pc.replace_substring(array, group, "")
    if decimal == ",":
        array = pc.replace_substring(array, ",", ".")
    if pc.any(missing).as_py():
        array = pc.if_else(missing, pa.nulls(len(array), pa.string()), array)
    return pc.cast(array, pa.float64())


def _is_missing(array: Any) -> Any:
    import pyarrow.compute as pc

    words = [word.encode() for word in sorted(MISSING)]
    ends = np.cumsum([0, *map(len, words)], dtype=np.int32)
    known = pa.StringArray.from_buffers(len(words), pa.py_buffer(ends), pa.py_buffer(b"".join(words)))
    return pc.is_in(array, known)
