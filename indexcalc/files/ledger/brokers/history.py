"""One broker's file as lines, oldest first."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from indexcalc.files.ledger.brokers.cells import Figures, date_in, days_of, is_dated
from indexcalc.files.ledger.brokers.columns import Columns, as_currency
from indexcalc.files.ledger.brokers.layouts import UNLISTED, Broker, broker_of
from indexcalc.files.ledger.brokers.lines import TRADES, Kind, Line
from indexcalc.files.ledger.brokers.quirks import Cells
from indexcalc.files.ledger.brokers.shapes import as_money_alone, by_its_shape, with_signs
from indexcalc.files.ledger.brokers.statements import Balance, aliases_in, balances_in
from indexcalc.files.ledger.brokers.symbols import as_stated
from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.ledger.brokers.words import kind_of, simple, stated_kind
from indexcalc.files.table.assembly import cleaned
from indexcalc.files.text.dates import is_date
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import Row
from indexcalc.model.basket import Source
from indexcalc.model.columns import ColumnUse
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import bare, count, first_few, quoted, skipped_as_no_data

# The parts of a statement that have dealings in them, with the word of those whose rows have none.
_SECTIONS = {
    **dict.fromkeys(("Trades", "Transaction History", "Corporate Actions", "TRNT", "CTRN", "CORP"), ""),
    **{name: name for name in ("Dividends", "Withholding Tax", "Interest", "Fees", "Deposits & Withdrawals")},
    "Payment In Lieu Of Dividends": "Dividends",
    **dict.fromkeys(("Transaction Fees", "Commission Adjustments"), "Fees"),
    **dict.fromkeys(("Transfers", "TRFR", "Grant Activity"), "Transfer"),
}
# A trade may be listed at several of these levels. The first that a table has counts.
_DETAILS = ("execution", "detail", "order", "trade", "summary")
_NOT_DONE = re.compile(r"cancel|reject|fail|pending|expired|storn")


class History(NamedTuple):
    file: str
    broker: Broker
    lines: list[Line]
    columns: tuple[ColumnUse, ...]
    # What the file states besides: its cash, the shares held after its last row, and each security's tickers.
    balances: list[Balance]
    holdings: list[Line]
    aliases: list[list[str]]


def columns_of(table: Table, source: Source) -> Columns | None:
    """None for a table of something else."""
    if table.section and table.section not in _SECTIONS:
        return None
    try:
        columns = Columns(table, source, broker_of(table).columns)
    except InputError:
        # The names under `columns` are those of one table.
        if not Columns(table, Source(source.path), broker_of(table).columns).are_of_transactions:
            return None
        raise
    return columns if columns.are_of_transactions else None


def read_history(tables: Sequence[Table], source: Source, file: str, log: Log) -> History:
    found = [(table, columns) for table in tables if (columns := columns_of(table, source))]
    if not found:
        names = first_few([quoted(name) for table in tables[:1] for name in table.header.filled], 8)
        raise InputError(
            f"no table of dealings{f' among {names}' if names else ''}: it needs a date, and a quantity or an amount;"
            " name them, as in columns: {date: NAME, quantity: NAME}",
            Place(file),
        )
    readers = (_TableReader(table, columns, broker_of(table), source, tables, log) for table, columns in found)
    lines = [line for reader in readers for line in reader.lines()]
    others = [table for table in tables if all(table is not own for own, _ in found)]
    _report_other_tables(others, log)
    log.stop_on_errors()
    broker = broker_of(found[0][0])
    lines = with_signs(lines, broker.is_signed, log)
    balances = balances_in(others, lines)
    lines.sort(key=lambda line: line.day)
    if broker is UNLISTED and not source.columns:
        _question_dividends(lines, found[0][1], log)
    if broker is UNLISTED and len(lines) > 1 and all(line.kind is Kind.BUY and not line.word for line in lines):
        log.note("every row is taken as a purchase; if a column says otherwise, name it in columns: {action: NAME}")
    holdings = _holdings_in(others, broker, source, lines[-1].day) if lines and broker is not UNLISTED else []
    return History(file, broker, lines, found[0][1].accounting.uses(), balances, holdings, aliases_in(others))


def _holdings_in(tables: Sequence[Table], broker: Broker, source: Source, day: int) -> list[Line]:
    """They only check the dealings, so a fault in their table is no fault of the history."""
    holdings = []
    for table in (table for table in tables if table.section in ("", "Open Positions")):
        with suppress(InputError):
            columns = Columns(table, Source(source.path), broker.columns)
            if columns.of.keys() >= {"symbol", "quantity"} and "date" not in columns.of:
                holdings += _TableReader(table, columns, broker, source, [], Log()).holdings(day)
    return holdings


def _question_dividends(lines: Sequence[Line], columns: Columns, log: Log) -> None:
    """In a ledger, an amount is a share's. Only other rows with sums in that column show that these are sums too."""
    name = columns.names[columns.of["amount"]] if "amount" in columns.of else ""
    with_amounts = [line for line in lines if line.amount]
    if bare(name) == "amount" and {line.kind for line in with_amounts} == {Kind.DIVIDEND}:
        log.warn(
            f"a dividend's {quoted(name)} is taken as the sum paid, and not as an amount a share; to settle it, set"
            f" columns: {{total: {name}}} or columns: {{amount: {name}}}",
            with_amounts[0].place,
        )


def _report_other_tables(tables: Sequence[Table], log: Log) -> None:
    if sections := list(dict.fromkeys(table.section for table in tables if table.section)):
        log.note(f"sections left out: {first_few(sections, 8)}", Place(tables[0].file))
    for table in tables:
        cells = [] if table.section else [cell for row in table.rows for cell in row.filled]
        words = f"a table of {first_few(table.header.filled, 4)} is left out"
        if any(is_date(cell) for cell in cells):
            log.warn(f"{words}, though it has dates; if it lists dealings, save it as a file of its own", table.place)
        elif any(map(is_number, cells)):
            log.note(f"{words}: it has no dealings", table.place)


class _TableReader:
    def __init__(
        self, table: Table, columns: Columns, broker: Broker, source: Source, tables: Sequence[Table], log: Log
    ) -> None:
        self.table, self.columns, self.source, self.log, self.broker = table, columns, source, log, broker
        self.figures = Figures(table, columns, source, log)
        self._by_name = {bare(name): column for column, name in reversed(list(enumerate(columns.names)))}
        facts = (row for own in tables if own.section for row in own.rows if "base" in row.cell(0).lower().split())
        self._base_currency = next(filter(None, (as_currency(row.cell(1)) for row in facts)), None)
        self._kinds: dict[str, Kind | None] = {}
        self._word_columns = columns.actions or self._other_column_of_actions()

    def lines(self) -> list[Line]:
        rows = self._done(self._at_one_level(self._dated(self._joined())))
        places = [Place(self.table.file, row.line) for row in rows]
        days = days_of([self._date(row) for row in rows], places, self.source, self.broker.date_order, self.log)
        lines = [self._lines_of(*own) for own in zip(rows, days, places)]
        steps = Counter(later > earlier for earlier, later in pairwise(days) if later != earlier)
        if steps[False] > steps[True] or (self.broker.newest_first and steps[False] == steps[True]):
            lines.reverse()
        self.columns.leave_out_the_rest(is_known=self.broker is not UNLISTED)
        self.columns.accounting.settle(self.table.place, self.log, self.columns.has_figures, ["fee"])
        return [line for own in lines for line in own]

    def holdings(self, day: int) -> list[Line]:
        """Each as the purchase that would give it."""
        rows = self._at_one_level(self.table.rows)
        lines = (line for row in rows for line in self._lines_of(row, day, Place(self.table.file, row.line)))
        return [line for line in lines if line.kind is Kind.BUY]

    def _other_column_of_actions(self) -> list[int]:
        """One whose cells mostly start with a trade's word, as in "Sold 5 ALDR", whatever it is called."""
        of, accounting = self.columns.of, self.columns.accounting
        described = [of["description"]] if "description" in of else []
        rows = [row for row in self.table.rows if self._text(row, "quantity")]
        # Beside quantities whose signs mark the sales, any other column is only a remark.
        is_signed = any(self._text(row, "quantity").startswith(("-", "(", "−")) for row in rows)
        unknown = list(accounting.unaccounted()) if self.broker is UNLISTED and not is_signed else []
        for column in (*described, *unknown):
            kinds = [kind_of(row.cell(column).partition(" ")[0], {}) for row in rows]
            if 2 * sum(kind in TRADES for kind in kinds) <= len(rows):
                continue
            if column in described:
                return [column]
            if set(kinds) - {Kind.BUY, None}:
                accounting.use(column, "action")
                return [column]
        return []

    def _text(self, row: Row, field: str) -> str:
        text = row.cell(self.columns.of.get(field))
        return "" if text in ("-", "--") else text

    def _date(self, row: Row) -> str:
        return date_in(self._text(row, "date"))

    def _states_figures(self, row: Row) -> bool:
        columns = [self.columns.of.get("quantity"), *(own.column for own in self.columns.money.values())]
        return any(is_number(row.cell(column)) for column in columns)

    def _joined(self) -> list[Row]:
        """A row that has only the end of a long reference or description goes on from the one above."""
        rows: list[Row] = []
        texts = {*self.columns.actions, *(self.columns.of.get(field) for field in ("reference", "name"))}
        for row in self.table.rows:
            if rows and not row.cells[0] and all(n in texts for n, cell in enumerate(row.cells) if cell):
                width = range(max(len(row.cells), len(rows[-1].cells)))
                rows[-1] = rows[-1]._replace(cells=[rows[-1].cell(n) + row.cell(n) for n in width])
            else:
                rows.append(row)
        return rows

    def _dated(self, rows: Sequence[Row]) -> list[Row]:
        dated, others = [], []
        for row in rows:
            is_sum = any(re.search(r"(?i)\btotals?\b", cell) for cell in row.filled[:1])
            if is_dated(self._date(row)):
                dated.append(row)
            elif not self._states_figures(row) or is_sum:
                others.append(row)
            elif self._date(row):
                self.log.error(f"{quoted(self._date(row))} is not a date; correct it", Place(self.table.file, row.line))
            else:
                words = f"the row of {quoted(row.filled[0])} has no date and is left out; record it with its date"
                self.log.warn(words, Place(self.table.file, row.line))
        if others and not self.table.section:
            words = skipped_as_no_data(quoted(others[0].filled[0]), len(others))
            self.log.note(words, Place(self.table.file, others[0].line))
        return dated

    def _at_one_level(self, rows: list[Row]) -> list[Row]:
        levels = [self._text(row, "detail").lower() for row in rows]
        wanted = next((level for level in _DETAILS if level in levels), None)
        return [row for row, level in zip(rows, levels) if not wanted or level in (wanted, "")]

    def _done(self, rows: list[Row]) -> list[Row]:
        done = [row for row in rows if not _NOT_DONE.search(self._text(row, "status").lower())]
        if len(done) < len(rows):
            self.log.note(f"{count(len(rows) - len(done), 'row')} left out as not carried out", self.table.place)
        return done

    def _word(self, row: Row) -> str:
        if word := _SECTIONS.get(self.table.section):
            return word
        words = (row.cell(column) for column in self._word_columns)
        has_quantity = "quantity" in self.columns.of
        return next(filter(None, words), "" if has_quantity else self._text(row, "description"))

    def _kind(self, word: str) -> Kind | None:
        if word not in self._kinds:
            self._kinds[word] = kind_of(word, self.broker.words) if simple(word) else Kind.TRADE
        return self._kinds[word]

    def _lines_of(self, row: Row, day: int, place: Place) -> list[Line]:
        figures, word, of = self.figures, self._word(row), self.columns.of
        stated = stated_kind(word, self.source.actions)
        if stated is Kind.SKIP:
            return [Line(place, day, stated, word)]
        is_option = bool(re.search(r"(?i)opt|fut", self._text(row, "asset_class")))
        price, gross = (figures.money(row, self.columns.money.get(own)) for own in ("price", "gross"))
        line = Line(
            place,
            day,
            stated or (Kind.OPTION if is_option else self._kind(word)),
            word,
            description=self._text(row, "description"),
            symbol=cleaned(self._text(row, "symbol")),
            isin=self._text(row, "isin"),
            name=cleaned(self._text(row, "name")),
            quantity=figures.number(row, of.get("quantity")) or 0.0,
            price=price,
            amount=figures.amount(row),
            gross=gross,
            fees=figures.charges(row, "fee"),
            taxes=figures.charges(row, "tax"),
            accrued_interest=figures.number(row, of.get("accrued")) or 0.0,
            reference=self._text(row, "reference"),
            account=self._text(row, "account"),
            broker="" if self.broker.is_tracker else self.broker.name,
            balance=figures.balance(row),
        )
        lines = self.broker.refine(line, self._cells(row)) if self.broker.refine and not is_option else [line]
        lines = [as_stated(by_its_shape(own, self.broker.cash_funds), self.source.symbols) for own in lines]
        if stated_kind("option", self.source.actions) is Kind.SKIP:
            return [as_money_alone(own) if own.kind is Kind.OPTION else own for own in lines]
        return lines

    def _cells(self, row: Row) -> Cells:
        return Cells(
            lambda name: row.cell(self._by_name.get(name)),
            lambda name: self.figures.number(row, self._by_name.get(name)),
            row.cells,
            self.table.section,
            self._base_currency,
        )
