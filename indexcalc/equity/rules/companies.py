"""Lines that are one company, such as its share classes."""

import numpy as np

from indexcalc.model.arrays import Floats, Ints, ratio_or


class Companies:
    """`lines` are columns. `codes` gives the company of every column, and `sizes` its float cap."""

    def __init__(self, lines: Ints, codes: Ints | None, sizes: Floats) -> None:
        self.lines = lines
        # Each line's position among the companies, and each company's largest line.
        self.of_line, self.leaders = np.arange(len(lines)), lines
        self._parts = np.ones(len(lines))
        if codes is not None and len(lines):
            order = np.lexsort((-np.nan_to_num(sizes[lines]), codes[lines]))
            is_leader = np.diff(codes[lines][order], prepend=-1) != 0
            self.of_line[order], self.leaders = np.cumsum(is_leader) - 1, lines[order][is_leader]
            is_alone = np.bincount(self.of_line)[self.of_line] == 1
            self._parts = np.where(is_alone, 1.0, ratio_or(sizes[lines], self.total(sizes)[self.of_line], np.nan))

    @property
    def unsized(self) -> Ints:
        """The lines whose part of their company is not known."""
        return self.lines[np.isnan(self._parts)]

    def largest(self, sizes: Floats) -> Ints:
        """Each company's largest line by other sizes than its own, such as those of an earlier date."""
        if len(self.leaders) == len(self.lines):
            return self.leaders
        codes = np.zeros(len(sizes), dtype=np.int64)
        codes[self.lines] = self.of_line
        return Companies(self.lines, codes, sizes).leaders

    def total(self, of_columns: Floats) -> Floats:
        return np.bincount(self.of_line, of_columns[self.lines], len(self.leaders)).astype(float)

    def shared_out(self, of_companies: Floats) -> Floats:
        """Each line's part, by float cap."""
        return of_companies[self.of_line] * self._parts
