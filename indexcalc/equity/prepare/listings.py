"""Dated constituents, and other tables of fields, by column."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from indexcalc.equity.prepare.companies.securities import NO_RENAMES, Securities
from indexcalc.equity.state.listing import Listing
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.periods import NO_DATE, Period
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.fields import FieldTable


def companies_in(table: FieldTable, securities: Securities, undated_as_of: float) -> tuple[list[str], Ints]:
    """The companies that its symbols mean, and each row's position among them."""
    if securities is NO_RENAMES:
        return list(table.symbols), table.codes
    positions = {symbol: code for code, symbol in enumerate(table.symbols)}
    codes = table.codes.copy()
    renamed = [code for symbol, code in positions.items() if symbol in securities.renamed_symbols]
    for row in np.flatnonzero(np.isin(codes, renamed)).tolist():
        day = undated_as_of if table.days[row] == NO_DATE else table.days[row]
        codes[row] = positions.setdefault(securities.company(table.symbols[codes[row]], day), len(positions))
    return list(positions), codes


def columns_in(table: FieldTable, securities: Securities, column_of: Mapping[str, int], undated_as_of: float) -> Ints:
    """Each row's column, or -1."""
    companies, codes = companies_in(table, securities, undated_as_of)
    return np.array([column_of.get(company, -1) for company in companies], dtype=np.int64)[codes]


def listed_after(table: FieldTable, securities: Securities, day: float) -> list[str]:
    companies, codes = companies_in(table, securities, day)
    return [companies[code] for code in dict.fromkeys(codes[table.days > day].tolist())]


def listings_between(table: FieldTable, columns: Ints, after: float, until: float) -> list[Listing]:
    """`columns` are those of the table's rows. A row without one is left out."""

    def figures(key: str, rows: Ints) -> Floats:
        return table.columns[key][rows].astype(float) if key in table.columns else np.full(len(rows), np.nan)

    listings = []
    for own_day, rows in rows_by_day(table, columns, after, until):
        place = table.places.get(own_day)
        if np.bincount(columns[rows]).max() > 1:
            raise InputError(
                f"the members of {Period('day', own_day)} have one company under two symbols; keep one", place
            )
        shares, free_floats, weights, factors = (figures(key, rows) for key in ("shares", "float", "weight", "factor"))
        listings.append(Listing(own_day, columns[rows], shares, free_floats, weights, factors, place))
    return listings


def rows_by_day(table: FieldTable, columns: Ints, after: float, until: float) -> Iterator[tuple[int, Ints]]:
    first, stop = table.days.searchsorted([after, until], side="right").tolist()
    starts = (first + np.flatnonzero(np.diff(table.days[first:stop], prepend=NO_DATE))).tolist()
    for start, end in pairwise([*starts, stop]):
        if len(rows := start + np.flatnonzero(columns[start:end] >= 0)):
            yield int(table.days[start]), rows
