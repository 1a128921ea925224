"""Dated constituents, and other tables of fields, by column."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from indexcalc.equity.prepare.companies.securities import NO_RENAMES, Securities
from indexcalc.equity.state.listing import Listing
from indexcalc.equity.state.traits import Traits
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.dated import Dated, Statement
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


def listings_after(table: FieldTable, columns: Ints, day: float) -> list[Listing]:
    """`columns` are those of the table's rows. The constituents are the listing of `day` itself."""

    def figures(key: str, rows: slice) -> Floats:
        return table.columns[key][rows].astype(float) if key in table.columns else np.full(len(columns[rows]), np.nan)

    first, listings = int(table.days.searchsorted(day, side="right")), []
    starts = (first + np.flatnonzero(np.diff(table.days[first:], prepend=NO_DATE))).tolist()
    for rows in (slice(*bounds) for bounds in pairwise([*starts, len(table.days)])):
        own_day = int(table.days[rows.start])
        place = table.places.get(own_day)
        if np.bincount(columns[rows]).max() > 1:
            raise InputError(
                f"the members of {Period('day', own_day)} have one company under two symbols; keep one", place
            )
        shares, free_floats, weights, factors = (figures(key, rows) for key in ("shares", "float", "weight", "factor"))
        listings.append(Listing(own_day, columns[rows], shares, free_floats, weights, factors, place))
    return listings


def with_listed_traits(traits: Traits, table: FieldTable, columns: Ints, day: float, table_days: Ints) -> Traits:
    """What a listing says holds from the row after its close."""

    def stated(key: str, dated: Dated) -> Dated:
        if key not in table.columns:
            return dated
        rows = np.flatnonzero(table.days > day)
        moments = table_days.searchsorted(table.days[rows], side="right").tolist()
        last: dict[int, object] = {}
        statements = []
        for moment, column, value in zip(moments, columns[rows].tolist(), table.columns[key][rows].tolist()):
            if value is not None and value == value and last.get(column) != value:
                last[column] = value
                statements.append(Statement(moment, column, value))
        return dated.with_statements(statements)

    names = list(traits.names)
    for column, name in zip(columns.tolist(), table.columns.get("name", np.array([])).tolist()):
        if column >= 0:
            names[column] = names[column] or name
    return Traits(names, *(stated(key, getattr(traits, key)) for key in Traits._fields[1:]))
