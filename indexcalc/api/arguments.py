"""A Python caller's values and frames as a basket's settings, and messages in that caller's terms."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from indexcalc.files.system.content import load
from indexcalc.files.table.in_memory import NamedTable, as_csv, is_table, named_table
from indexcalc.files.text.vocabulary import plain
from indexcalc.files.text.yaml_tree import MOST_DEPTH, Node
from indexcalc.model.problems import InputError, Log, Place, Problem
from indexcalc.model.result import Result
from indexcalc.model.wording import either

_TABLE_KEYS = ("prices", "events", "constituents", "data", "fx", "forwards", "rate", "underlying", "weights", "groups")
_TELLING_ROWS = 1000


class RowPlace(Place):
    """In a frame, `line` counts the rows from 1."""

    def __str__(self) -> str:
        return f"{self.file} row {self.line}"


class Arguments:
    """Readers count lines as in a file, so this keeps how many each frame's header has."""

    def __init__(self) -> None:
        self._header_lines: dict[str, int] = {}

    def setting(self, key: str, value: object) -> str | Node:
        """One value is read as the command line's text is."""
        return self.node(key, value) if _is_nested(value) or is_table(value) else _text(value)

    def node(self, key: str, value: object) -> Node:
        place, tables = Place(f"<{key}>"), dict[int, NamedTable]()

        def convert(own: object, name: str, depth: int, may_be_table: bool) -> Node:
            if depth > MOST_DEPTH:
                raise InputError(f"nested more than {MOST_DEPTH} deep, which is the limit; flatten it", place)
            if is_table(own):
                if not may_be_table:
                    remedy = f"give it as {either(_TABLE_KEYS)}: alone, in a list, or as the path of a record"
                    raise InputError(f"a table has no place here; {remedy}", place)
                if id(own) not in tables:
                    tables[id(own)] = self.table(own, f"<{name}>")
                return Node(tables[id(own)], Place(f"<{name}>"))
            if isinstance(own, Mapping):
                record = {
                    _tidy(word): convert(item, name, depth + 1, may_be_table and plain(str(word)) == "path")
                    for word, item in own.items()
                }
                if len(record) < len(own):
                    raise InputError("two of its keys are the same as text; keep one of the two", place)
                return Node(record, place)
            if isinstance(own, Collection) and _is_nested(own):
                may_be_table &= depth == 0 and plain(key) != "constituents"
                items = sorted(own, key=str) if isinstance(own, set | frozenset) else own
                return Node(
                    [convert(item, f"{name}[{n}]", depth + 1, may_be_table) for n, item in enumerate(items)], place
                )
            return Node(_tidy(own), place)

        return convert(value, key, 0, plain(key) in _TABLE_KEYS)

    def table(self, value: object, name: str) -> NamedTable:
        table = named_table(value, name)
        self._header_lines[name] = table.header_lines
        return table

    def basket(self, value: object, name: str) -> NamedTable:
        """A table that may be a basket. A broker's history is told from one only as text."""
        from indexcalc.files.basket.table_kinds import has_dealings

        table = self.table(value, name)
        rows: Any = table.source.data
        if not isinstance(rows, bytes):
            with suppress(InputError):
                start = as_csv(name, rows[:_TELLING_ROWS])
                if has_dealings(start, load(start, Log())):
                    return NamedTable.of(as_csv(name, rows))
        return table

    def by_row(self, text: str) -> str:
        """With each line of a frame as its row."""
        return re.sub(r"(<[^<>]+>):(\d+)", lambda match: str(self._place(Place(match[1], int(match[2])))), text)

    def result_by_row(self, result: Result) -> Result:
        if not self._header_lines:
            return result
        warnings, notes = (tuple(map(self.by_row, texts)) for texts in (result.warnings, result.notes))
        return replace(result, warnings=warnings, notes=notes)

    @contextmanager
    def errors_by_row(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if not self._header_lines:
                raise
            problems = [Problem(self.by_row(text), place and self._place(place)) for text, place in error.problems]
            raise InputError(problems) from None

    def _place(self, place: Place) -> Place:
        if place.file not in self._header_lines:
            return place
        row = place.line - self._header_lines[place.file]
        return RowPlace(place.file, row) if row > 0 else Place(place.file)


def _is_nested(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _tidy(value: object) -> str:
    """As YAML's texts are."""
    return normalize("NFC", _text(value)).strip()
