"""What sets a fund's holdings apart from other lists: rows that are no members, shared tickers, and a date."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from math import isnan

from indexcalc.files.basket.members.columns import find
from indexcalc.files.basket.members.rows import MemberRow
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import parse_period
from indexcalc.files.text.numbers import number_or_nan
from indexcalc.files.text.vocabulary import plain
from indexcalc.files.text.words import lists
from indexcalc.model.basket import Constituent
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import count, first_few

_NO_TICKER = ("", "-", "--", "---")
_IDENTIFIERS = frozenset(lists.BESIDE_MEMBERS["an identifier"])
# ARK, Invesco and other American funds, who write the month first.
_AMERICAN_COLUMNS = ({"fund", "company", "cusip"}, {"fundticker", "holdingticker"}, {"stockticker", "cusip"})
# BSE's letters for bonds, debentures and preference shares.
_BSE_DEBT = ("B", "D", "P")
# Schwab's "as of 07:22 AM ET, 2024/01/16".
_TIME_FIRST = r"^\d\d?:\d\d [AP]M ET,? "
_AMOUNTS = ("shares", "quantity", "weight", "market_value")
# Holdings without a ticker move the level noticeably once they are this much of a fund.
_NOTICEABLE = 0.005
_FEWEST_UNDER_AN_INDEX = 6


def is_fund(sheet: Sheet) -> bool:
    if find(sheet, "asset_class") is not None or "sharesheld" in sheet.plain_names:
        return True
    if find(sheet, "weight") is None:
        return False
    if not lists.FUND_COLUMNS.isdisjoint(sheet.plain_names):
        return True
    amounts = sum(find(sheet, field) is not None for field in ("shares", "market_value"))
    is_published = not _IDENTIFIERS.isdisjoint(sheet.plain_names) or any(_dated_lines(sheet))
    return (amounts > 0 and is_published) or (amounts == 2 and find(sheet, "price") is None)


def securities_among(
    rows: Sequence[MemberRow], sheet: Sheet, columns: Mapping[str, int], decimal: str
) -> list[MemberRow]:
    asset_class, security_type = find(sheet, "asset_class"), find(sheet, "security_type")
    sheet.accounting.use(asset_class, "asset class")
    sheet.accounting.use(security_type, "asset class")
    kept, cash, placeholders, unnamed = [], [], [], []
    for row in rows:
        amounts = [row.cell(columns[field]) for field in _AMOUNTS if field in columns]
        kind = plain(row.cell(security_type if asset_class is None else asset_class))
        if re.search(lists.NOT_SECURITIES, kind) or (asset_class is None and _is_cash(row, kind, columns, decimal)):
            cash.append(row)
        elif amounts and all(text.strip("-") == "" or text.startswith("<") for text in amounts) and any(amounts):
            placeholders.append(row)
        elif asset_class is None and row.cell(columns["symbol"]) in _NO_TICKER:
            unnamed.append(row)
        else:
            kept.append(row)
    for left_out, noun in ((cash, "cash or derivatives row"), (placeholders, "placeholder row")):
        if left_out:
            sheet.log.note(f"{count(len(left_out), noun)} left out: {_names(left_out, columns)}", Place(sheet.name))
    if unnamed:
        _report_unnamed(unnamed, rows, sheet, columns, decimal)
    return kept


def _is_cash(row: MemberRow, kind: str, columns: Mapping[str, int], decimal: str) -> bool:
    """Cash and money funds are held in units that are worth exactly 1."""
    symbol, name = row.cell(columns["symbol"]), row.cell(columns.get("name"))
    if re.fullmatch(r"CASH_\w*|-CASH-|[A-Z]{3}XX", symbol) or re.search(lists.NOT_SECURITY_NAMES, name.lower()):
        return True
    if any(re.fullmatch(lists.CASH_SECTOR, cell) for cell in row.cells):
        return True
    shares, value = (number_or_nan(row.cell(columns.get(field)), decimal) for field in ("shares", "market_value"))
    return shares != 0 and abs(value - shares) < 1 and not re.search("stock|equity|share", kind)


def _names(rows: Sequence[MemberRow], columns: Mapping[str, int]) -> str:
    return first_few([row.cell(columns.get("name")) or row.cell(columns["symbol"]) or str(row.place) for row in rows])


def _report_unnamed(
    unnamed: Sequence[MemberRow], rows: Sequence[MemberRow], sheet: Sheet, columns: Mapping[str, int], decimal: str
) -> None:
    def weight(some: Sequence[MemberRow]) -> float:
        weights = (number_or_nan(row.cell(columns.get("weight")), decimal) for row in some)
        return sum(abs(own) for own in weights if not isnan(own))

    words = f"{count(len(unnamed), 'row')} without a ticker left out: {_names(unnamed, columns)}"
    if weight(unnamed) > _NOTICEABLE * weight(rows):
        share = weight(unnamed) / weight(rows)
        sheet.log.warn(
            f"{words}; that is {share:.1%} of the fund, so type in a ticker or delete the row", unnamed[0].place
        )
    else:
        sheet.log.note(words, Place(sheet.name))


def without_debt(rows: Sequence[MemberRow], sheet: Sheet, columns: Mapping[str, int]) -> list[MemberRow]:
    """BSE's list of the day's prices has bonds among its shares."""
    column = sheet.named("sctype")
    sheet.accounting.use(column, "asset class")
    if debt := [row for row in rows if row.cell(column) in _BSE_DEBT]:
        what = count(len(debt), "row")
        sheet.log.note(f"{what} of bonds or preference shares left out: {_names(debt, columns)}", Place(sheet.name))
    return [row for row in rows if row.cell(column) not in _BSE_DEBT]


def without_index_row(rows: list[MemberRow], sheet: Sheet, symbol: int) -> list[MemberRow]:
    """An exchange may put the index above its members. It has words for a ticker, and the volume of them all."""
    volume = sheet.named("volume")
    if volume is None or len(rows) < _FEWEST_UNDER_AN_INDEX:
        return rows
    first, *members = rows
    # "BRK B" is a class of shares.
    if not re.search(r" \w\w", first.cells[symbol]) or any(" " in row.cells[symbol] for row in members):
        return rows
    own, *others = (number_or_nan(row.cells[volume], ".") for row in rows)
    if not own >= 0.999 * sum(other for other in others if other > 0) > 0:
        return rows
    sheet.log.note(f"{first.cells[symbol]} is left out, as the index of the rows under it", first.place)
    return members


def kept_apart(members: Sequence[Constituent], rows: Sequence[MemberRow], sheet: Sheet) -> list[Constituent]:
    """Two companies on different exchanges can share a ticker. Each then gets its name, or its place, after it."""
    location = sheet.find("location")
    times = Counter(member.symbol for member in members)
    times_with_name = Counter((member.symbol, member.name) for member in members)
    apart = []
    for member, row in zip(members, rows):
        is_shared = times[member.symbol] > 1 or member.symbol in _NO_TICKER
        mark = member.name if times_with_name[member.symbol, member.name] == 1 else row.cell(location)
        apart.append(member._replace(symbol=f"{member.symbol} ({mark})") if is_shared and mark else member)
    if renamed := [new.symbol for new, old in zip(apart, members) if new is not old]:
        sheet.log.warn(f"companies that share a ticker are kept apart, as {first_few(renamed)}", Place(sheet.name))
    return apart


def _dated_lines(sheet: Sheet) -> list[tuple[str, Place]]:
    """What follows words such as "as of" above the header."""
    lines = []
    for row in sheet.above:
        *label, rest = re.split(lists.HOLDINGS_DATE, " ".join(row.filled), maxsplit=1, flags=re.IGNORECASE)
        if label and row.line != sheet.header.line:
            lines.append((re.sub(_TIME_FIRST, "", rest.strip(" :")), Place(sheet.name, row.line)))
    return lines


def own_date(sheet: Sheet, fund_rows: Sequence[MemberRow]) -> Period | None:
    """From a line above the header, or from a fund's column of dates."""
    is_american = any(names <= set(sheet.plain_names) for names in _AMERICAN_COLUMNS)
    date_format = sheet.source.date_format or ("MM/DD/YYYY" if is_american else None)
    for text, place in [*_date_of_rows(sheet, fund_rows), *_dated_lines(sheet)]:
        try:
            if (period := parse_period(text, date_format)).frequency == "day":
                return period
        except ValueError:
            sheet.log.note("this line's date could not be read; set as_of if it matters", place)
    return None


def _date_of_rows(sheet: Sheet, rows: Sequence[MemberRow]) -> list[tuple[str, Place]]:
    column = sheet.find("date", names=("date", "asofdate", "asof")) if rows else None
    sheet.accounting.use(column, "as_of")
    dates = {row.cell(column): row.place for row in reversed(rows) if row.cell(column)}
    if len(dates) > 1:
        raise InputError(
            f"the rows are holdings of {count(len(dates), 'date')} ({first_few(sorted(dates))}); keep those of one",
            max(dates.values()),
        )
    return list(dates.items())
