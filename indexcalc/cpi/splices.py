"""Extend a multilateral index by one period without revising what is published. All in logs."""

from collections.abc import Callable

import numpy as np

from indexcalc.cpi.multilateral import Window
from indexcalc.model.arrays import Floats

# Where a new window links, among the periods that it shares with the one before.
_LINKS: dict[str, Callable[[int], slice]] = {
    "movement": lambda shared: slice(shared - 1, shared),
    "window": lambda shared: slice(0, 1),
    "half": lambda shared: slice(shared // 2, shared // 2 + 1),
    "mean": lambda shared: slice(0, shared),
}
_ON_PUBLISHED = {"wisp": "window", "hasp": "half", "mean-pub": "mean"}


def spliced(window: Window, periods: int, length: int, splice: str) -> Floats:
    """A window gives a log level for each of its periods, or a row of the items' parts of one."""
    previous = window(0, min(length, periods))
    published = np.zeros((periods, *previous.shape[1:]))
    published[:length] = previous - previous[0]
    shared = length - 1
    for row in range(length, periods):
        if splice in ("fbew", "fbmw"):
            base = (row - 1) // shared * shared
            start = base if splice == "fbew" else row - shared
            current = window(start, row + 1)
            published[row] = published[base] + current[-1] - current[base - start]
            continue
        current = window(row - shared, row + 1)
        anchor = published[row - shared : row]
        if splice not in _ON_PUBLISHED:
            anchor = previous[1:] - previous[-1] + published[row - 1]
        link = _LINKS[_ON_PUBLISHED.get(splice, splice)](shared)
        published[row] = (anchor + current[-1] - current[:-1])[link].mean(axis=0)
        previous = current
    return published
