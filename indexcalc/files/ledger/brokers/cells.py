"""The dates and figures of a broker's table."""

import re
from collections.abc import Sequence
from functools import lru_cache
from math import inf, isnan

from indexcalc.files.ledger.brokers.columns import Columns, MoneyColumn, as_currency
from indexcalc.files.ledger.brokers.lines import Money
from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.text.date_column import DateColumn, parse_dates
from indexcalc.files.text.dates import is_date
from indexcalc.files.text.numbers import find_decimal, mark_in, parse_number, unclear
from indexcalc.files.text.rows import Row
from indexcalc.model.basket import Source
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import quoted

_TIME = re.compile(r"(T|[,;]? +|;)\d\d?:?\d\d.*$")
_NO_CHARGE = ("free",)
_MARK = re.compile(r"[A-Z]{3}|[A-Z]{0,2}[$€£₹]")
_SIGNS = {"$": "USD", "US$": "USD", "C$": "CAD", "CA$": "CAD", "A$": "AUD", "€": "EUR", "£": "GBP", "₹": "INR"}


def date_in(cell: str) -> str:
    """Without its time. Of "07/15/2024 as of 07/12/2024", the second is when it happened."""
    text = re.split(r"(?i) as of ", cell)[-1]
    if is_date(text) and not _TIME.search(text[8:]):
        return text
    return text[:8] + _TIME.sub("", text[8:])


def is_dated(text: str) -> bool:
    return is_date(text) or bool(re.fullmatch(r"[2-7]\d{4}(\.\d+)?|(19|20)\d{6}", text))


def days_of(texts: Sequence[str], places: Sequence[Place], source: Source, order: str | None, log: Log) -> list[int]:
    """A file may have dates that start with the year among others."""
    first_places = dict(reversed(list(zip(texts, places))))
    forms: dict[tuple[bool, bool], list[str]] = {}
    for text in first_places:
        forms.setdefault((text[:4].isdecimal(), text.isdecimal()), []).append(text)
    days: dict[str, int] = {}
    for own in forms.values():
        column = DateColumn(own, [first_places[text] for text in own].__getitem__, source.date_format, order)
        dates = parse_dates(column, log, keep_coarse=True)
        days |= {text: Period(dates.frequency, n).first_day for text, n in zip(own, dates.ordinals.tolist())}
    return [days[text] for text in texts]


@lru_cache(maxsize=1 << 12)
def _parsed(text: str, decimal: str) -> float:
    # Robinhood marks shares that leave with an S.
    text = f"-{text[:-1]}" if re.fullmatch(r"[\d.,]+S", text) else text
    return parse_number(text, mark_in(text, decimal))


def _mark_on(cell: str) -> str:
    match = _MARK.search(cell)
    return match[0] if match else ""


def _currencies_by_mark(cells: Sequence[str]) -> dict[str, str]:
    """One mark throughout says nothing, as many currencies are written $. Several have to be told apart."""
    marked = {mark: code for mark in set(map(_mark_on, cells)) if (code := _SIGNS.get(mark) or as_currency(mark))}
    return marked if len(set(marked.values())) > 1 else {}


class Figures:
    """Parses a table's figures. Its errors go to the log."""

    def __init__(self, table: Table, columns: Columns, source: Source, log: Log) -> None:
        self._table, self._columns, self._log = table, columns, log
        self._charges = [own for listed in columns.charges.values() for own in listed]
        numeric = [own.column for own in (*columns.money.values(), *self._charges)]
        numeric += [columns.of[field] for field in ("quantity", "accrued") if field in columns.of]
        cells = list(dict.fromkeys(row.cell(n) for row in table.rows for n in numeric))
        self.decimal = source.decimal or self._decimal_in(cells)
        self._marked = _currencies_by_mark(cells)
        # By column: whether it writes a cost as a negative figure.
        self._is_negative = {own.column: self._is_mostly_negative(own.column) for own in self._charges}

    def number(self, row: Row, column: int | None) -> float | None:
        text = row.cell(column)
        if column is None or not text or text.lower() in _NO_CHARGE:
            return None
        try:
            value = _parsed(text, self.decimal)
        except ValueError as error:
            self._log.error(f"{quoted(self._columns.names[column])}: {error}", Place(self._table.file, row.line))
            return None
        return None if isnan(value) else value

    def money(self, row: Row, column: MoneyColumn | None) -> Money | None:
        if column is None or (amount := self.number(row, column.column)) is None:
            return None
        stated = as_currency(row.cell(column.currency_column)) or as_currency(
            row.cell(self._columns.of.get("currency"))
        )
        return Money(amount, column.currency or stated or self._marked.get(_mark_on(row.cell(column.column))))

    def amount(self, row: Row) -> Money | None:
        """The cash that moved, from its one column or its two."""
        amount, debit, credit = (self.money(row, self._columns.money.get(own)) for own in ("amount", "debit", "credit"))
        either = credit or debit
        if amount or not either:
            return amount
        return either._replace(amount=(credit.amount if credit else 0.0) - (abs(debit.amount) if debit else 0.0))

    def balance(self, row: Row) -> Money | None:
        """It is only a check, so what is no figure is no error. A row that is not yet settled has a word there."""
        if not (column := self._columns.balance):
            return None
        try:
            _parsed(row.cell(column.column), self.decimal)
        except ValueError:
            return None
        return self.money(row, column)

    def charges(self, row: Row, field: str) -> tuple[Money, ...]:
        found = ((own, self.money(row, own)) for own in self._columns.charges[field])
        return tuple(
            money._replace(amount=-money.amount) if self._is_negative[own.column] else money
            for own, money in found
            if money and money.amount
        )

    def _is_mostly_negative(self, column: int) -> bool:
        cells = [cell for row in self._table.rows if re.search("[1-9]", cell := row.cell(column))]
        return 2 * sum(bool(re.match(r"\D*[-(−]", cell)) for cell in cells) > len(cells)

    def _decimal_in(self, cells: Sequence[str]) -> str:
        mark, doubtful = find_decimal(cells, enough=inf)
        if doubtful and not mark and self._table.delimiter != ",":
            raise InputError(unclear(doubtful), self._table.place)
        return mark or "."
