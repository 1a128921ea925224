"""The table of positions in a download that holds several tables."""

from collections.abc import Iterable, Sequence

from indexcalc.files.basket.positions.columns import names_for
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import Row, split_rows
from indexcalc.files.text.vocabulary import KNOWN, plain
from indexcalc.model.problems import Log, Place

_FEWEST_NAMES = 3
_WIDEST = 60
# Interactive Brokers starts every row with its section and its kind.
_SECTION = "openpositions"


def positions_alone(sheet: Sheet, log: Log) -> Sheet:
    """The sheet without its other tables, and with each row still on its line. The same sheet if it has none."""
    first_rows = [*sheet.above, *sheet.sample_rows]
    is_statement = any(row.cells[:2] == ["Statement", "Header"] for row in first_rows[:1])
    if sheet.content.kind != "text" or not (is_statement or any(map(_heads_positions, sheet.above))):
        return sheet
    with sheet.content.stream() as stream:
        text = stream.read().decode(errors="replace")
    rows = list(split_rows(text, sheet.delimiter))
    kept = _of_a_statement(rows, sheet.name, log) if is_statement else _up_to_another_table(rows, sheet.name, log)
    if len(kept) in (0, len(rows)):
        return sheet
    lines = {line for row in kept for line in range(row.line, row.last_line + 1)}
    data = "\n".join(own if line in lines else "" for line, own in enumerate(text.split("\n"), 1)).encode()
    return Sheet(sheet.source, sheet.content._replace(data=data, path=None), sheet.log)


def _is_header(row: Row) -> bool:
    is_words = _FEWEST_NAMES <= len(row.filled) <= _WIDEST and not any(map(is_number, row.cells))
    return is_words and len(KNOWN.intersection(map(plain, row.cells))) > 1


def _heads_positions(row: Row) -> bool:
    if not _is_header(row):
        return False
    names = set(map(plain, row.cells))
    return not (names.isdisjoint(names_for("quantity")) or names.isdisjoint(names_for("market_value")))


def _up_to_another_table(rows: Sequence[Row], name: str, log: Log) -> Sequence[Row]:
    first = next((n for n, row in enumerate(rows) if _heads_positions(row)), len(rows))
    others = [n for n in range(first + 1, len(rows)) if _is_header(rows[n]) and rows[n].filled != rows[first].filled]
    if not others:
        return rows
    log.note("a second table starts here and is left out", Place(name, rows[others[0]].line))
    _warn_of_more_positions((row for row in rows[others[0] :] if _heads_positions(row)), name, log)
    return rows[: others[0]]


def _of_a_statement(rows: Sequence[Row], name: str, log: Log) -> Sequence[Row]:
    """A position's lots stand under its summary, and would count it twice."""
    section = [row for row in rows if plain(row.cells[0]).endswith(_SECTION)]
    headers = [row for row in section if row.cell(1) == "Header"]
    if not headers:
        return []
    unlike = [row for row in headers if row.cells != headers[0].cells]
    _warn_of_more_positions(unlike, name, log)
    kept, is_like_the_first = [headers[0]], True
    for row in section:
        if row in headers:
            is_like_the_first = row not in unlike
        elif is_like_the_first and row.cell(1) == "Data" and row.cell(2) != "Lot":
            kept.append(row)
    words = "only the open positions are read, without their lots and totals, or the statement's cash"
    log.note(words, Place(name, headers[0].line))
    return kept


def _warn_of_more_positions(headers: Iterable[Row], name: str, log: Log) -> None:
    for row in headers:
        words = "more positions start here under other columns, and are left out; move them into the first table"
        log.warn(words, Place(name, row.line))
