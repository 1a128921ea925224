"""A column of texts as figures or words. Each distinct text is typed once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from indexcalc.files.table.columns import Coded
from indexcalc.files.text.fields import TEXT_FIELDS, parse_field
from indexcalc.files.text.numbers import LARGEST, SMALLEST, parse_number
from indexcalc.files.text.rows import number_text
from indexcalc.files.text.units import with_unit
from indexcalc.model.arrays import Floats, Texts
from indexcalc.model.problems import MOST_ERRORS, Log, Place

_EXPONENTS = {"": "", "%": "e-2", "K": "e3", "M": "e6", "B": "e9", "T": "e12"}
_FRACTIONS = ("float", "withholding")


class Typist(NamedTuple):
    """Types the columns of one table, and reports a bad cell with its symbol and line."""

    symbols: Coded
    place: Callable[[int], Place]
    decimal: str
    log: Log

    def field(self, field: str, cells: Coded, unit: str = "") -> Floats | Texts:
        """As a constituent's field of that name is typed."""
        return self._parsed(field, cells, "")[cells.codes] if field in TEXT_FIELDS else self.figures(field, cells, unit)

    def figures(self, field: str, cells: Coded, unit: str) -> Floats:
        plain = self._plain_figures(cells, unit)
        if plain is not None and not ((plain < 0) | (plain > (1 if field in _FRACTIONS else LARGEST))).any():
            return plain[cells.codes]
        return self._parsed(field, cells, unit).astype(float)[cells.codes]

    def amounts(self, field: str, values: Floats) -> Floats:
        """For a column that has been read as numbers already."""
        for row in np.flatnonzero(values < 0)[:MOST_ERRORS].tolist():
            try:
                parse_field(field, number_text(values[row]))
            except ValueError as error:
                self._report(field, row, error)
        return values

    def _parsed(self, field: str, cells: Coded, unit: str) -> Texts:
        values = np.full(len(cells.values), None, dtype=object)
        for code, text in enumerate(cells.values):
            try:
                values[code] = parse_field(field, with_unit(text, unit), self.decimal)
            except ValueError as error:
                self._report(field, cells.first_row(code), error)
        return values

    def any_column(self, name: str, cells: Coded, unit: str, is_read: bool) -> Floats | Texts:
        """Figures if all its cells are, or else words. Where it `is_read`, a few words among figures are errors."""
        if (plain := self._plain_figures(cells, unit)) is not None:
            return plain[cells.codes]
        values, faults = np.full(len(cells.values), np.nan), {}
        for code, text in enumerate(cells.values):
            try:
                values[code] = parse_number(with_unit(text, unit), self.decimal)
            except ValueError as error:
                faults[code] = error
        figures = values[cells.codes]
        times = np.bincount(cells.codes, minlength=len(values))
        if faults and not (is_read and times[list(faults)].sum() <= np.count_nonzero(figures == figures)):
            return self.field("group", cells)
        for code, fault in faults.items():
            self._report(name, cells.first_row(code), fault)
        return figures

    def _plain_figures(self, cells: Coded, unit: str) -> Floats | None:
        """A quick way for the usual column. None if any text needs a closer look."""
        if self.decimal != ".":
            return None
        exponent = _EXPONENTS[unit]
        try:
            values = np.array([float(text + exponent) if text else np.nan for text in cells.values])
        except ValueError:
            return None
        sizes = np.abs(values)
        return None if ((sizes > LARGEST) | ((sizes < SMALLEST) & (sizes > 0))).any() else values

    def _report(self, name: str, row: int, error: ValueError) -> None:
        self.log.error(f"{self.symbols.at(row)}'s {name} {error}", self.place(row))
