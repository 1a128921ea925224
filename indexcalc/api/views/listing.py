"""The ledger as a table, whether or not the index can be computed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from indexcalc.api.views.event_rows import Cell, event_cells
from indexcalc.api.writes.ledgers import OpenLedger
from indexcalc.files.basket.reader import read_basket
from indexcalc.files.inputs import files_of
from indexcalc.files.ledger.fields import COLUMNS, FIGURES, field_columns
from indexcalc.files.ledger.sources import ledgers_of
from indexcalc.files.linked import Links
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.text.numbers import parse_number
from indexcalc.model.events import Event
from indexcalc.model.periods import Period
from indexcalc.model.problems import Log
from indexcalc.model.wording import count


class Listing(NamedTuple):
    ledger: str
    # The standard columns, then the ledger's others, then whether each row is pending.
    columns: dict[str, list[Cell]]
    files: list[str]


def list_events(path: str, overrides: Mapping[str, str], log: Log) -> Listing:
    basket = read_basket(path, overrides, log)
    if basket.parent:
        parent = Links().inputs(basket, Log()).parent
        assert parent
        log.note(f"these are the events of its parent, {shown_name(basket.parent)}")
        return list_events(parent.inputs.basket.path, {}, log)
    book = OpenLedger(basket, ledgers_of(basket, log), log)
    sheet, dates = book.sheet, book.read.dates
    known = {field: column for field, column in field_columns(sheet).items() if field in COLUMNS}
    known |= {name: column for column, name in enumerate(sheet.names) if name and column not in known.values()}
    table = sheet.read(ColumnRequest(list(known.values()), [], ragged=True))
    columns: dict[str, list[Cell]] = {field: [None] * table.size for field in COLUMNS}
    for field, column in known.items():
        cells = table.texts[column]
        values = [_value(field, text, sheet.decimal or ".") for text in cells.values]
        columns[field] = [values[code] for code in cells.codes.tolist()]
    periods = [Period(dates.frequency, ordinal) for ordinal in dates.ordinals.tolist()]
    codes = book.read.table.texts[known["date"]].codes.tolist()
    tables = book.inputs.tables
    last = max((own.timeline.period(-1).last_day for own in tables), default=None)
    labels, pending = list(map(str, periods)), [last is not None and period.first_day > last for period in periods]
    columns["date"], columns["pending"] = [labels[code] for code in codes], [pending[code] for code in codes]
    whole = book.with_others(book.read.ledger, log)
    if whole is not book.read.ledger:
        in_own = {(event.place, event.action) for event in book.read.ledger.all_events()}
        others = [event for event in whole.all_events() if (event.place, event.action) not in in_own]
        columns = _with_events(columns, others, last)
    brought = sum(own.events.size for own in tables if own.events)
    if brought:
        log.note(f"the price files bring {count(brought, 'event')} of their own, which are not listed")
    return Listing(sheet.name, columns, files_of(basket))


def _value(field: str, text: str, decimal: str) -> Cell:
    if field in FIGURES and text:
        return parse_number(text, decimal)
    return (text.replace("-for-", ":") if field == "ratio" else text) or None


def _with_events(columns: Mapping[str, list[Cell]], events: Sequence[Event], last: int | None) -> dict[str, list[Cell]]:
    """The rows of other files among the ledger's own, by date."""
    rows = [dict(zip(columns, cells)) for cells in zip(*columns.values())]
    rows += [event_cells(event) | {"pending": last is not None and event.day > last} for event in events]
    rows.sort(key=lambda row: str(row["date"]))
    names = [*dict.fromkeys(name for row in (columns, *rows) for name in row if name != "pending"), "pending"]
    return {name: [row.get(name) for row in rows] for name in names}
