"""Names for the array types in use."""

from typing import Any, TypeAlias

import numpy as np

Floats: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
Ints: TypeAlias = np.ndarray[Any, np.dtype[np.signedinteger[Any]]]
Mask: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]
Texts: TypeAlias = np.ndarray[Any, np.dtype[np.object_]]

NAN = float("nan")


def ratio_or(top: Any, bottom: Any, otherwise: float = 0.0) -> Floats:
    """top ÷ bottom, with `otherwise` where the bottom is not above zero."""
    result = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise)
    return np.divide(top, bottom, out=result, where=np.greater(bottom, 0))


def sums_by(positions: Ints, values: Floats, size: int) -> Floats:
    """The sum of the values at each position below `size`."""
    return np.bincount(positions, values, size)[:size].astype(float, copy=False)


def distinct(values: Ints) -> Ints:
    """Sorted distinct values. np.unique would import numpy.ma, which costs more than a small index."""
    ordered = np.sort(values)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def last_until(rising: Ints, limit: float) -> int:
    """The position of the last value that is not above `limit`, or -1."""
    return int(rising.searchsorted(limit, side="right")) - 1


def positions_in(rising: Ints, wanted: Ints) -> Ints:
    """The position of each wanted value, or -1."""
    positions = np.minimum(rising.searchsorted(wanted), len(rising) - 1)
    return np.where(rising[positions] == wanted, positions, -1)


def is_missing(values: Floats | Texts) -> Mask:
    return np.equal(values, np.array(None)) if values.dtype == object else np.isnan(values)


def filled_down(table: Floats) -> Floats:
    """A copy in which each NaN has the last figure above it, if there is one."""
    filled = table.copy()
    for row in range(1, len(filled)):
        np.copyto(filled[row], filled[row - 1], where=np.isnan(filled[row]))
    return filled
