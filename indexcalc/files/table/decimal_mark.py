"""A table's decimal mark. A value that could be read with either is never guessed."""

from collections.abc import Iterable, Sequence
from math import inf
from typing import NamedTuple

from indexcalc.files.table.cells import Cells
from indexcalc.files.text.numbers import find_decimal, number_or_nan, read_as_thousands, unclear
from indexcalc.files.text.rows import Row
from indexcalc.files.text.vocabulary import KEYS, NOT_ENGLISH
from indexcalc.model.problems import Log, Place, Unclear

_SAMPLE_COLUMNS = 50


class DecimalJudge(NamedTuple):
    sample_rows: list[Row]
    cells: Cells
    delimiter: str
    plain_names: list[str]
    header_place: Place

    def mark(self, columns: Sequence[int], texts: Iterable[str], log: Log) -> str:
        """Found from `texts` and these columns, and if they leave a value in doubt, from the other columns."""
        figures = [*texts, *self._sample(columns[:_SAMPLE_COLUMNS])]
        proposed = find_decimal(figures).mark
        # Parsing refuses any later value that goes against this.
        if proposed == "." or (proposed and self.delimiter != ","):
            return proposed
        figures += self.cells.bearing_on_the_mark(columns)
        mark, doubtful = find_decimal(figures, enough=inf if self.delimiter == "," else 50)
        if not doubtful:
            return mark or ("," if self.delimiter == ";" else ".")
        others = [column for column, name in enumerate(self.plain_names) if name not in KEYS]
        mark = (
            mark or find_decimal(self._sample(others)).mark or find_decimal(self.cells.bearing_on_the_mark(others)).mark
        )
        if self._is_unclear(doubtful, mark, figures):
            place = self.cells.place_of(doubtful, [*dict.fromkeys([*columns, *others])])
            # Another file may come from another country, so it cannot show that this one has thousands.
            likely = [own for own in ".," if own in doubtful]
            raise Unclear("decimal", likely, unclear(doubtful), place or Place(self.header_place.file))
        if not mark and "," in doubtful:
            log.note(read_as_thousands(doubtful), self.header_place)
        return mark or "."

    def _sample(self, columns: Sequence[int]) -> list[str]:
        return [row.cell(column) for row in self.sample_rows for column in columns]

    def _is_unclear(self, doubtful: str, mark: str | None, figures: list[str]) -> bool:
        if self.delimiter == ",":
            # Such a file has decimal points, so one decimal comma must not turn them all into thousands.
            return mark == ","
        if mark:
            return False
        if self.delimiter == ";" or "," in doubtful:
            return True
        # Tabs and pipes come from every locale. 1.500 beside 750, or under a German header, is not surely 1.5.
        halfway = number_or_nan(doubtful) * 1000**0.5
        beside_larger = any(cell.isdecimal() and float(cell) > halfway for cell in figures)
        return beside_larger or not NOT_ENGLISH.isdisjoint(self.plain_names)
