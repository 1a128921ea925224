"""Arrow arrays as numpy arrays and lists, and back."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from indexcalc.files.text.numbers import LARGEST, SMALLEST
from indexcalc.model.arrays import Floats, Ints, Mask


def values_of(array: Any, dtype: Any) -> Any:
    # Arrow's own conversions import pandas where it is installed.
    return np.frombuffer(array.buffers()[1], dtype, array.offset + len(array))[array.offset :]


def floats_of(array: Any) -> Floats:
    return filled(array, np.float64, np.nan)


def filled(array: Any, dtype: Any, missing: float) -> Any:
    values = values_of(array, dtype)
    if not array.null_count:
        return values
    valid = np.unpackbits(np.frombuffer(array.buffers()[0], np.uint8), bitorder="little")
    return np.where(valid[array.offset : array.offset + len(array)], values, dtype(missing))


def array_of(values: Any, valid: Mask | None = None) -> Any:
    """`pyarrow.array` would import pandas where it is installed."""
    buffers = [None if valid is None else _bits(valid), pa.py_buffer(values.tobytes())]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def float_array(values: Floats) -> Any:
    return array_of(values, ~np.isnan(values))


def text_array(texts: Sequence[str | None]) -> Any:
    encoded = [(text or "").encode() for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    valid = _bits(np.array([text is not None for text in texts], dtype=bool))
    return pa.Array.from_buffers(
        pa.string(), len(texts), [valid, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    )


def _bits(flags: Mask) -> Any:
    return pa.py_buffer(np.packbits(flags, bitorder="little"))


def out_of_range(values: Floats) -> Ints:
    if np.fmin.reduce(values, initial=1.0) >= SMALLEST and np.fmax.reduce(values, initial=1.0) <= LARGEST:
        return np.zeros(0, dtype=np.int64)
    return np.flatnonzero((np.abs(values) > LARGEST) | ((np.abs(values) < SMALLEST) & (values != 0)))
