"""The constituents' other columns, or the other keys of their records, as fields for the rules."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from indexcalc.files.basket.dated.cells import NamedCells, by_key, typed_columns, units_in
from indexcalc.files.basket.dated.rows import LISTED_FIELDS, Rows
from indexcalc.files.basket.members.rows import MemberRow
from indexcalc.files.table.columns import coded
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.table.typed import Typist
from indexcalc.model.basket import Constituent
from indexcalc.model.periods import NO_DATE
from indexcalc.model.problems import Log, Place
from indexcalc.model.rulebook.fields import FieldTable


def fields_in_table(
    sheet: Sheet,
    members: Sequence[Constituent],
    rows: Sequence[MemberRow],
    taken: Collection[int],
    named: Collection[str],
) -> FieldTable:
    """`taken` are the columns that are no fields."""
    columns = by_key(sheet, (n for n in range(len(sheet.names)) if n not in taken), named)
    cells = {
        key: NamedCells(sheet.names[column], coded(row.cells[column] for row in rows))
        for key, column in columns.items()
        if key not in LISTED_FIELDS
    }
    return fields_of(members, cells, named, sheet.decimal_mark([]), sheet.name, sheet.log)


def fields_of(
    members: Sequence[Constituent],
    cells: Mapping[str, NamedCells],
    named: Collection[str],
    decimal: str,
    file: str,
    log: Log,
) -> FieldTable:
    """`cells` have a row for each member."""
    symbols, names = coded(member.symbol for member in members), {key: own.name for key, own in cells.items()}
    typist = Typist(symbols, lambda row: members[row].place or Place(file), decimal, log)
    columns = typed_columns(cells, named, typist)
    days = np.full(len(members), NO_DATE)
    return Rows(file, "day", days, symbols, columns, names, typist.place, units_in(cells)).table()
