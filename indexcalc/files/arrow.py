"""Arrow arrays as numpy arrays and lists."""

from typing import Any

import numpy as np
import pyarrow as pa

from indexcalc.files.columns import Coded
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


class GrowingDictionary:
    """Gives the dictionary arrays of one column the same codes. Only a text that is new becomes a Python string."""

    def __init__(self) -> None:
        self.known: Any = None
        self.values: list[str] = []
        self.blanks: list[int] = []

    def coded(self, array: Any) -> Coded:
        if self.known is not None:
            array = pa.chunked_array([self.known, array]).unify_dictionaries().chunk(1)
        self.known = array[:0]
        fresh = array.dictionary[len(self.values) :].to_pylist()
        self.blanks += [code for code, text in enumerate(fresh, len(self.values)) if not text.strip()]
        self.values += fresh
        return Coded(values_of(array.indices, np.int32), self.values)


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
