"""Load a basket and compute it."""

import datetime
import os
from dataclasses import dataclass, field

from indexcalc.api.calculation import calculate, result_until
from indexcalc.files.linked import Links
from indexcalc.files.text.dates import parse_period
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result


@dataclass(frozen=True, eq=False)
class Index:
    """A basket with all of its files read. Made by `load`."""

    _inputs: Inputs = field(repr=False)

    @property
    def name(self) -> str:
        return self._inputs.basket.name

    @property
    def method(self) -> str:
        return self._inputs.basket.method.name


def load(path: str | os.PathLike[str], /, **settings: object) -> Index:
    """Read a YAML or CSV basket and the files that it names. `settings` override its keys. Raises InputError."""
    return Index(Links().named(os.fspath(path), {key: _as_written(value) for key, value in settings.items()}))


def compute(index: Index, /, *, date: str | datetime.date | None = None, group: str | None = None) -> Result:
    """The series up to `date`, or to the last price. `group` picks one part of a price index. Raises InputError."""
    try:
        until = None if date is None else parse_period(str(date))
    except ValueError as error:
        raise InputError(f"date {error}") from None
    return result_until(calculate(index._inputs, group), until)


def inputs_of(index: Index) -> Inputs:
    return index._inputs


def _as_written(value: object) -> str:
    if isinstance(value, dict | list | tuple):
        import json

        return json.dumps(value, default=str, ensure_ascii=False)
    return "" if value is None else str(value)
