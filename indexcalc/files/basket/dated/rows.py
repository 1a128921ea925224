"""Rows about a symbol on a date, while each still knows its line."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from indexcalc.files.table.columns import Coded, coded, end_to_end, places_end_to_end
from indexcalc.files.text.fields import ATTRIBUTES, TEXT_FIELDS
from indexcalc.files.text.rows import number_text
from indexcalc.model.arrays import Floats, Ints, Mask, Texts, distinct
from indexcalc.model.basket import Constituent
from indexcalc.model.periods import NO_DATE, Frequency, Period, period_holding
from indexcalc.model.problems import Place
from indexcalc.model.rulebook.fields import FieldTable

# The fields of a constituent that a listing may give.
LISTED_FIELDS = (
    "name",
    "shares",
    "float",
    "weight",
    "factor",
    "group",
    "currency",
    "withholding",
    "company",
    "calendar",
)


class Rows(NamedTuple):
    """As a FieldTable, but in any order. A month or a year is its last day."""

    file: str
    frequency: Frequency
    days: Ints
    symbols: Coded
    columns: dict[str, Floats | Texts]
    names: dict[str, str]
    place: Callable[[int], Place]
    units: Mapping[str, str] = MappingProxyType({})

    def take(self, which: Ints | Mask) -> "Rows":
        rows = np.arange(len(self.days))[which]
        return self._replace(
            days=self.days[rows],
            symbols=self.symbols.take(rows).compacted(),
            columns={key: values[rows] for key, values in self.columns.items()},
            place=lambda row: self.place(int(rows[row])),
        )

    def in_date_order(self, by_symbol: bool = False) -> "Rows":
        if by_symbol:
            ranks = np.argsort(np.argsort(np.array(self.symbols.values, dtype=object)))
            return self.take(np.lexsort((ranks[self.symbols.codes], self.days)))
        return self if (self.days[1:] >= self.days[:-1]).all() else self.take(np.argsort(self.days, kind="stable"))

    def with_only(self, keys: Sequence[str]) -> "Rows":
        return self._replace(
            columns={key: self.columns[key] for key in keys}, names={key: self.names[key] for key in keys}
        )

    def period(self, day: int) -> Period:
        return period_holding(int(day), self.frequency)

    def label(self, row: int) -> str:
        """Such as "A on 2024-01-02"."""
        day = self.days[row]
        return self.symbols.at(row) + ("" if day == NO_DATE else f" on {self.period(day)}")

    def pairs(self) -> Ints:
        """A number for each row that rises with its date, and is the same for one symbol on one date."""
        return self.days.astype(np.int64) * len(self.symbols.values) + self.symbols.codes

    def members(self, day: int) -> tuple[Constituent, ...]:
        rows = np.flatnonzero(self.days == day).tolist()
        fields = {ATTRIBUTES.get(key, key): self.columns[key] for key in LISTED_FIELDS if key in self.columns}

        def member(row: int) -> Constituent:
            values: dict[str, Any] = {field: cell(column, row) for field, column in fields.items()}
            return Constituent(self.symbols.at(row), **values, place=self.place(row))

        return tuple(map(member, rows))

    def records(self, keys: Iterable[str]) -> Iterator[tuple[Any, ...]]:
        """Each row's date, symbol and these columns, with None for what is not given."""
        dates = {day: None if day == NO_DATE else str(self.period(day)) for day in distinct(self.days).tolist()}
        columns = [self.columns.get(key) for key in keys]
        for row, day in enumerate(self.days.tolist()):
            yield dates[day], self.symbols.at(row), *(None if own is None else cell(own, row) for own in columns)

    def table(self) -> FieldTable:
        own = self.in_date_order()
        starts = np.flatnonzero(np.diff(own.days, prepend=NO_DATE - 1)).tolist()
        places = {int(own.days[row]): own.place(row) for row in starts}
        codes, symbols = own.symbols.codes, tuple(own.symbols.values)
        return FieldTable(own.file, own.days, codes, symbols, own.columns, own.names, places, own.units)


def rows_of(table: FieldTable, frequency: Frequency) -> Rows:
    """Each row then has the line of its date's first."""
    symbols, columns = Coded(table.codes, list(table.symbols)), dict(table.columns)
    names, days = dict(table.names), table.days
    return Rows(table.file, frequency, days, symbols, columns, names, lambda n: table.places[days[n]], table.units)


def listing_of(members: Sequence[Constituent], others: FieldTable | None, date: Period, file: str) -> Rows:
    """`others` are these members' other columns."""
    columns: dict[str, Floats | Texts] = {}
    if others:
        row_of = {others.symbols[code]: row for row, code in enumerate(others.codes.tolist())}
        rows = [row_of[member.symbol] for member in members]
        columns = {key: values[rows] for key, values in others.columns.items()}
    for field in LISTED_FIELDS:
        values = [getattr(member, ATTRIBUTES.get(field, field)) for member in members]
        if any(value is not None for value in values):
            columns[field] = np.array(values, dtype=object if field in TEXT_FIELDS else float)
    names = {key: others.names.get(key, key) if others else key for key in columns}
    days, symbols = np.full(len(members), date.last_day), coded(member.symbol for member in members)
    units = others.units if others else {}
    return Rows(file, date.frequency, days, symbols, columns, names, lambda n: members[n].place or Place(file), units)


def is_filled(values: Floats | Texts) -> Mask:
    return values.astype(bool) if values.dtype == object else ~np.isnan(values)


def cell(values: Floats | Texts, row: int) -> float | str | None:
    value = values.item(row)
    return value if value == value else None


def blanks(like: Floats | Texts, size: int) -> Floats | Texts:
    return np.full(size, None, dtype=object) if like.dtype == object else np.full(size, np.nan)


def stacked(parts: Sequence[Rows]) -> Rows:
    """End to end, with the columns of all."""
    if len(parts) == 1:
        return parts[0]
    names = {key: name for part in parts for key, name in part.names.items()}
    dated = [part.frequency for part in parts if (part.days != NO_DATE).any()]
    return Rows(
        parts[0].file,
        dated[0] if len(set(dated)) == 1 else "day",
        np.concatenate([part.days for part in parts]),
        end_to_end([part.symbols for part in parts]),
        {key: _stacked_column(parts, key) for key in names},
        names,
        places_end_to_end([part.place for part in parts], [len(part.days) for part in parts]),
        {key: unit for part in parts for key, unit in part.units.items()},
    )


def _stacked_column(parts: Sequence[Rows], key: str) -> Floats | Texts:
    """Words in any part make it a column of words."""
    found = [part.columns[key] for part in parts if key in part.columns]
    like = next((values for values in found if values.dtype == object), found[0])
    columns = [part.columns[key] if key in part.columns else blanks(like, len(part.days)) for part in parts]
    alike: list[Any] = [own if own.dtype == like.dtype else _as_words(own.tolist()) for own in columns]
    return np.concatenate(alike)


def _as_words(figures: list[float]) -> Texts:
    return np.array([number_text(value) or None for value in figures], dtype=object)
