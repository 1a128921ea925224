"""What a broker's file states beside its dealings: the cash at either end, and the tickers of one security."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from indexcalc.files.ledger.brokers.columns import as_currency
from indexcalc.files.ledger.brokers.lines import Kind, Line
from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.text.numbers import number_or_nan
from indexcalc.model.problems import Place

_TWO_CENTS = 0.02
_MOST_DOLLARS_A_UNIT = 2


class Balance(NamedTuple):
    """The cash in one currency. A day's rows may be in any order, so each end may be one of several figures."""

    place: Place
    currency: str | None
    openings: Sequence[float]
    closings: Sequence[float]
    # How much of the cash the broker may have booked elsewhere.
    leeway: float


def balances_in(tables: Sequence[Table], lines: Sequence[Line]) -> list[Balance]:
    """`lines` are in the order in which they were booked. The balances of several accounts are not told apart."""
    reports = [table for table in tables if table.section == "Cash Report"]
    if reports:
        return list(_reported(reports[0], lines)) if len(reports) == 1 else []
    if len({line.account for line in lines if line.balance}) != 1:
        return []
    by_currency = defaultdict(list)
    for line in lines:
        if money := line.cash or line.balance:
            by_currency[money.currency].append(line)
    return [balance for currency, own in by_currency.items() if (balance := _running(currency, own))]


def _reported(report: Table, lines: Sequence[Line]) -> Iterator[Balance]:
    # A conversion's fee is shown in the account's own currency, though it may have been paid in dollars.
    conversion_fees = sum(abs(fee.amount) for line in lines if line.kind is Kind.TRANSFER for fee in line.fees)
    leeway = _MOST_DOLLARS_A_UNIT * conversion_fees
    figures = {(row.cell(0), row.cell(1)): number_or_nan(row.cell(2), ".") for row in report.rows}
    ends = [row for row in report.rows if row.cell(0) == "Ending Cash" and ("Starting Cash", row.cell(1)) in figures]
    in_use = {line.cash.currency for line in lines if line.cash}
    # An account in one currency has only a summary.
    only_currency = in_use.pop() if len(in_use) == len(ends) == 1 else None
    for row in ends:
        label = row.cell(1)
        if currency := as_currency(label) or only_currency:
            opening, closing = figures["Starting Cash", label], figures["Ending Cash", label]
            yield Balance(Place(report.file, row.line), currency, [opening], [closing], leeway)


def _running(currency: str | None, lines: Sequence[Line]) -> Balance | None:
    """None unless the column moves with most rows' money, since it may be a balance of shares or of the whole."""
    stated = [(line, line.balance.amount) for line in lines if line.balance]
    steps = [(moved, after - before) for (_, before), (line, after) in pairwise(stated) if (moved := _moved([line]))]
    if 2 * sum(abs(moved - change) < _TWO_CENTS for moved, change in steps) <= len(steps):
        return None
    first, last = stated[0][0], stated[-1][0]
    first_day = [(line, balance) for line, balance in stated if line.day == first.day]
    openings = [balance - line.cash_moved for line, balance in first_day]
    # Each row may have the balance at the end of its day.
    openings.append(first_day[-1][1] - _moved([line for line, _ in first_day]))
    closings = [balance for line, balance in stated if line.day == last.day]
    # Rows at either end may have no balance, such as those that are not yet settled.
    earlier, later = _moved(lines[: lines.index(first)]), _moved(lines[lines.index(last) + 1 :])
    # A money fund counts as cash, though the broker's balance may be without it.
    in_funds = sum(abs(line.signed_cash) for line in lines if line.kind is Kind.SKIP and line.quantity)
    return Balance(
        last.place, currency, [own - earlier for own in openings], [own + later for own in closings], in_funds
    )


def _moved(lines: Sequence[Line]) -> float:
    return sum(line.cash_moved for line in lines if line.kind is not Kind.SKIP)


def aliases_in(tables: Sequence[Table]) -> list[list[str]]:
    """Interactive Brokers may trade a security under one ticker and pay its dividends under another.

    Each list is one security's tickers, with the usual one first.
    """
    found = []
    for table in (table for table in tables if table.section == "Financial Instrument Information"):
        for row in table.rows:
            cells = dict(zip(table.header.cells, row.cells))
            tickers = cells.get("Symbol", "").split(", ")
            if len(tickers) > 1:
                found.append(sorted(tickers, key=lambda ticker: ticker != cells.get("Underlying")))
    return found
