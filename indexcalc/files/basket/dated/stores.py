"""The files beside a basket in which `update` keeps rows of data and of dated constituents."""

import os
from collections.abc import Iterable

from indexcalc.files.prices.stored import has_rows
from indexcalc.files.system.paths import STANDARD_INPUT, sibling
from indexcalc.model.basket import Source

CLOSES, DATA, CONSTITUENTS = "closes", "data", "constituents"


def stored_beside(basket_path: str, kind: str, named: Iterable[Source | None]) -> Source | None:
    """None if there are no such rows, or if the basket names the file itself."""
    path = sibling(basket_path, kind)
    if basket_path == STANDARD_INPUT or not (os.path.isfile(path) and has_rows(path)):
        return None
    return None if any(own and os.path.realpath(own.path) == os.path.realpath(path) for own in named) else Source(path)
