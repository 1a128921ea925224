"""Load a basket and compute it."""

import datetime
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from indexcalc.api.arguments import Arguments
from indexcalc.api.calculation import calculate, result_until
from indexcalc.files.linked import Links
from indexcalc.files.table.in_memory import NO_FILE, is_table
from indexcalc.files.text.dates import parse_period
from indexcalc.model.basket import ArrowTable
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result


@dataclass(frozen=True, eq=False)
class Index:
    """A basket with all of its files read. Made by `load`."""

    _inputs: Inputs
    _arguments: Arguments = field(default_factory=Arguments)

    @property
    def name(self) -> str:
        return self._inputs.basket.name

    @property
    def method(self) -> str:
        return self._inputs.basket.method.name

    def __repr__(self) -> str:
        return f"<Index {self.name!r}: {self.method}>"


def load(path: str | os.PathLike[str] | Mapping[str, Any] | ArrowTable, /, **settings: object) -> Index:
    """Read a basket and its tables. It is a YAML file, a mapping of the same keys, or a table as a file or a frame.

    `settings` override its keys. A frame may stand wherever a table's path does. Raises InputError.
    """
    arguments, written = Arguments(), None
    with arguments.errors_by_row():
        if isinstance(path, str | os.PathLike):
            name = os.fspath(path)
        elif isinstance(path, Mapping):
            name, written = NO_FILE, {str(key): arguments.node(str(key), value) for key, value in path.items()}
        elif is_table(path):
            name = arguments.basket(path, NO_FILE)
        else:
            raise TypeError(f"load takes a path, a mapping or a frame, not {type(path).__name__}")
        overrides = {key: arguments.setting(key, value) for key, value in settings.items()}
        return Index(Links().named(name, overrides, written), arguments)


def compute(index: Index, /, *, date: str | datetime.date | None = None, group: str | None = None) -> Result:
    """The series up to `date`, or to the last price. `group` picks one part of a price index. Raises InputError."""
    try:
        until = None if date is None else parse_period(str(date))
    except ValueError as error:
        raise InputError(f"date {error}") from None
    with index._arguments.errors_by_row():
        result = result_until(calculate(index._inputs, group), until)
    return index._arguments.result_by_row(result)


def inputs_of(index: Index) -> Inputs:
    return index._inputs
