"""Files that several baskets name, read once."""

import os
from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any, TypeVar

from indexcalc.files.prices.folders import expand
from indexcalc.files.prices.purpose import Purpose
from indexcalc.model.basket import Source
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log

Found = TypeVar("Found")


def identity(source: Source) -> Hashable:
    where = id(source.data) if source.data is not None else os.path.abspath(source.path)
    return where, repr(source._replace(path="", place=None, data=None))


class SharedFiles:
    """What is kept is never changed, so baskets can use it side by side."""

    def __init__(self) -> None:
        self._kept: dict[Hashable, tuple[Any, Log]] = {}

    def once(self, key: Hashable, read: Callable[[Log], Found], log: Log) -> Found:
        """Each basket hears what the reading had to say."""
        found, said = self._read(key, read)
        log.absorb(said.warnings, said.notes)
        said.stop_on_errors()
        return found

    def prices(
        self, sources: Sequence[Source], purpose: Purpose, others: Collection[str], log: Log
    ) -> list[PriceTable]:
        """`others` are the basket's files that hold no prices.

        How prices are read may depend on who the members are. Files that raise no doubt when all in them is taken for a
        member are the same to every basket.
        """
        from indexcalc.files.prices.sources import read_sources

        files = tuple(identity(file) for source in sources for file in expand(source, others, Log()))
        for_anyone = Purpose(one_currency=True, own_currencies=purpose.own_currencies, needs="shares")
        for_anyone = for_anyone._replace(with_shares=purpose.with_shares, with_volumes=purpose.with_volumes)
        if not (purpose.consumer or purpose.is_basket):
            tables, said = self._read((files, for_anyone), lambda own: read_sources(sources, for_anyone, own, others))
            if not (said.errors or said.warnings) and _have_plain_columns_for(tables, purpose.expected):
                purpose = for_anyone
        return self.once((files, purpose), lambda own: read_sources(sources, purpose, own, others), log)

    def _read(self, key: Hashable, read: Callable[[Log], Found]) -> tuple[Found, Log]:
        if key not in self._kept:
            said = Log()
            try:
                self._kept[key] = read(said), said
            except InputError as error:
                said.errors = list(error.problems)
                self._kept[key] = None, said
        return self._kept[key]


def _have_plain_columns_for(tables: Sequence[PriceTable], members: Collection[str]) -> bool:
    symbols = {symbol for table in tables for symbol in table.symbols}
    return symbols.issuperset(members) and not any(table.rates for table in tables)
