"""The one table reader. It finds a table's header, and then reads the requested columns."""

from collections.abc import Collection, Iterable, Sequence

from indexcalc.files.system.content import Content, load
from indexcalc.files.system.paths import stem_of
from indexcalc.files.table.accounting import Accounting
from indexcalc.files.table.by_row import RowFormat
from indexcalc.files.table.cells import Cells
from indexcalc.files.table.columns import Coded, ColumnRequest, Columns
from indexcalc.files.table.containers import BodyReader, Opened, open_content
from indexcalc.files.table.decimal_mark import DecimalJudge
from indexcalc.files.table.header import Header
from indexcalc.files.table.label_rows import caption_column, is_notice
from indexcalc.files.table.naming import (
    are_tickers,
    in_an_offices_sense,
    is_lone_ticker,
    is_office_table,
    required_columns,
    stated_columns,
)
from indexcalc.files.text.date_column import DateColumn, Dates, parse_dates, proves_order
from indexcalc.files.text.numbers import find_decimal, is_number
from indexcalc.files.text.rows import UNCLOSED_QUOTE, Row
from indexcalc.files.text.units import unit_in_name
from indexcalc.files.text.vocabulary import KNOWN, NAMES, WITHHELD, plain
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few, is_slip, nearest, quoted, skipped_as_no_data


class Sheet:
    def __init__(self, source: Source, content: Content, log: Log) -> None:
        self.source, self.content, self.log, self.name = source, content, log, content.name
        self.decimal: str | None = source.decimal
        # The order of day and month, once dates have been read that allow no other.
        self.proven_order: str | None = None
        opened = open_content(source, content, log)
        header = _require_header(opened, self.name)
        self.reader, self.delimiter = BodyReader(source, content, opened.body, log), opened.delimiter
        self.header, self.symbols_row, self.flattened = header.names, header.symbols, header.flattened
        self.above, self.sample_rows = opened.first_rows[: header.size], opened.first_rows[header.size :]
        self.cells = Cells(self.sample_rows, self.header.cells, self.delimiter, self.reader)
        self.labelled, self.units = header.labelled, header.units
        self.names = ["" if cell.startswith("Unnamed: ") else cell for cell in self.header.cells]
        self.plain_names = [plain(name) for name in self.names]
        self.from_an_office = self.labelled or is_office_table(self.plain_names)
        self._stated = stated_columns(source.columns, self.names, self.place)
        self.ignored = frozenset(
            column for name in source.ignored for column in required_columns("ignore", name, self.names, self.place)
        )
        self.accounting = Accounting(self.names, self.ignored)
        self._settle_names()
        if self.units:
            self._take_in_units(self.units)
        for row in self.above[-1:]:
            if row.line > self.header.line > 0 and is_notice(row):
                log.note(skipped_as_no_data(quoted(row.filled[0]), 1), Place(self.name, row.line))

    def _settle_names(self) -> None:
        """A column whose name is not to be taken at its word loses its plain name."""
        if self.labelled:
            self.plain_names = [""] * len(self.names)
            self.plain_names[caption_column(self.names)] = "date"
        elif self.from_an_office:
            self.plain_names = in_an_offices_sense(self.names, self.plain_names)
        elif not self.source.columns and self._is_headed_by_tickers():
            self.plain_names[1:] = [""] * (len(self.names) - 1)
        for column in self.ignored:
            self.plain_names[column] = ""
        for field, columns in self._stated.items():
            if self.ignored.issuperset(columns):
                raise InputError(f"the {field} column is listed under ignore too; take it out there", self.place)
            for column in columns:
                self.plain_names[column] = plain(self.names[column]) if self.header.line else plain(field)
        if self._stated and not self.header.line:
            counted = {column for columns in self._stated.values() for column in columns}
            for column in set(range(len(self.names))) - counted:
                self.plain_names[column] = ""
                self.accounting.leave_out(column, "not listed under columns")

    def _is_headed_by_tickers(self) -> bool:
        return are_tickers(self.names) or is_lone_ticker(self.names, (row.cell(1) for row in self.sample_rows))

    def _take_in_units(self, units: Row) -> None:
        """A scale under a name counts as it would in brackets after it."""
        self.log.note(f"read as units, not as data: {first_few(units.filled)}", Place(self.name, units.line))
        for column, name in enumerate(self.names):
            with_unit = f"{name} ({units.cell(column).strip('()[]')})"
            fields = [field for field in ("shares", "float", "weight", "withholding") if plain(name) in NAMES[field]]
            if any(unit_in_name(field, with_unit) for field in fields):
                self.names[column] = with_unit

    def report_other_columns(self, lacking: Iterable[str] = ()) -> None:
        """Once `accounting` knows what a reader took. `lacking` are the fields that one of the others might be."""
        self.accounting.settle(self.place, self.log, lambda column: self.cells.has(is_number, column), lacking)

    @property
    def place(self) -> Place:
        return Place(self.name, self.header.line)

    @property
    def stem(self) -> str:
        return stem_of(self.name)

    def find(self, field: str, but: Sequence[int | None] = (), names: Sequence[str] = ()) -> int | None:
        """The column for a field: the one that the user named, or else the one with the best-known name."""
        if field in self._stated:
            return self._only(field, [column for column in self._stated[field] if column not in but])
        taken = {self.plain_names[column] for columns in self._stated.values() for column in columns}
        for name in names or NAMES[field]:
            if name in self.plain_names and name not in taken:
                columns = [n for n, own in enumerate(self.plain_names) if own == name and n not in but]
                if columns:
                    return self._only(field, columns)
        return None

    def _only(self, field: str, columns: list[int]) -> int | None:
        if len(columns) > 1 and not self.symbols_row:
            first, second = (self.names[column] for column in columns[:2])
            choice = columns[0] + 1 if first == second or not first.isalnum() else first
            raise InputError(
                f"{quoted(first)} and {quoted(second)} could each be the {field} column; rename or delete one,"
                f" or choose with columns: {{{field}: {choice}}}",
                self.place,
            )
        return columns[0] if columns else None

    def named(self, plain_name: str | None) -> int | None:
        return self.plain_names.index(plain_name) if plain_name and plain_name in self.plain_names else None

    def require(self, field: str) -> int:
        column = self.find(field)
        if column is not None:
            return column
        if not self.header.line:
            remedy = f"give its position too, as in columns: {{{field}: 2}}"
            raise InputError(f"no {field} column in this table without a header; {remedy}", self.place)
        named = [quoted(name) for name in self.names if name]
        unknown = [quoted(self.names[n]) for n in self.accounting.unaccounted() if self.plain_names[n] not in KNOWN]
        if len(unknown) == len(named):
            cause = f"no {field} column among {first_few(named, 12)}, which are not understood"
        else:
            cause = f"no {field} column among {first_few(named, 8)}"
            cause += f"; not understood: {first_few(unknown, 12)}" if unknown else ""
        raise InputError(f"{cause}; rename one, or name it with columns: {{{field}: NAME}}", self.place)

    def warn_of_misspelt_columns(self, unread: Iterable[str], lacking: Collection[str]) -> None:
        """Whether a column that is not read is a slip for one of the fields that the table lacks."""
        for name in unread:
            meant = nearest(name, lacking)
            if meant and is_slip(name, meant):
                self.log.warn(f'the column {quoted(name)} is left out; did you mean "{meant}"?', self.place)

    def read(self, request: ColumnRequest) -> Columns:
        """With `rates`, a figure with a percent sign comes in percent, as one without does."""
        table = self.reader.read(self.row_format(request), self.log)
        if self.source.rates:
            for column in table.signs:
                table.numbers[column][table.is_percent(column)] *= 100
        return table

    def row_format(self, request: ColumnRequest) -> RowFormat:
        decimal = self.decimal_mark(request.numbers) if request.numbers else "."
        if self.from_an_office:
            # A row may stop short where the later series have not yet begun.
            request = request._replace(missing=WITHHELD, ragged=request.ragged or self.labelled)
        return RowFormat(self.header.cells, self.delimiter, decimal, request)

    def decimal_mark(self, columns: Sequence[int], texts: Iterable[str] = ()) -> str:
        """The stated mark, or else the one that these columns and `texts` show. The first answer stands."""
        if not self.decimal:
            judge = DecimalJudge(self.sample_rows, self.cells, self.delimiter, self.plain_names, self.place)
            self.decimal = judge.mark(columns, texts, self.log)
        return self.decimal

    def dates(self, column: Coded, table: Columns, vendor_order: str | None = None, keep_coarse: bool = False) -> Dates:
        def place(code: int) -> Place:
            return table.place(column.first_row(code))

        dates = parse_dates(
            DateColumn(column.values, place, self.source.date_format, vendor_order), self.log, keep_coarse
        )
        if dates.order and any(proves_order(text, dates.order) for text in column.values):
            self.proven_order = dates.order
        return dates

    def proven_mark(self) -> str | None:
        """The decimal mark, if the first rows have a figure that allows no other."""
        return find_decimal(cell for row in self.sample_rows for cell in row.cells).mark


def open_sheet(source: Source, log: Log) -> Sheet:
    return Sheet(source, load(source, log), log)


def _require_header(opened: Opened, name: str) -> Header:
    rows, header = opened.first_rows, opened.header
    for row in rows[: header.size if header else None]:
        if row.unclosed:
            raise InputError(UNCLOSED_QUOTE, Place(name, row.line))
    if header:
        return header
    if not rows or not rows[0].filled:
        raise InputError("the file is empty; it needs a header and rows", Place(name))
    place = Place(name, rows[0].line)
    if rows[0].cells[0].startswith(("<", "{", "[")):
        raise InputError("this is a web page or JSON, not a table; download it again as CSV", place)
    raise InputError(
        "no header found; start the table with a row of column names, such as date,symbol,close or symbol,shares,"
        " or give the columns' positions, as in columns: {date: 1, close: 5}",
        place,
    )
