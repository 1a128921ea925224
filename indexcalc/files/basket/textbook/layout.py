"""Whether a table is a textbook's, and which measure and period each of its columns holds."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.files.basket.members.columns import find, is_vague, names_of
from indexcalc.files.prices.dating import date_columns, period_columns
from indexcalc.files.table.naming import columns_called
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.date_column import DateColumn, is_fiscal_year, parse_dates
from indexcalc.files.text.dates import is_period
from indexcalc.files.text.headings import BASE, CURRENT, Heading, parse_heading
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.words.headings import DIVIDEND, INDEX, PRICE, QUANTITY, RETURN, SHARES, VALUE, WEIGHT, WORKING
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError
from indexcalc.model.wording import quoted

_MOST_COLUMNS = 400
# A table with only these needs no closer look, which saves start-up time.
_PLAIN_LIST = frozenset("symbol name price shares float weight quantity currency group withholding".split())
_FIELDS = {
    "price": Heading(PRICE),
    "base_price": Heading(PRICE, BASE),
    "shares": Heading(SHARES),
    "base_shares": Heading(SHARES, BASE),
    "quantity": Heading(QUANTITY),
    "base_quantity": Heading(QUANTITY, BASE),
    "weight": Heading(WEIGHT),
    "market_value": Heading(VALUE),
}
# A side, a period's number or a date. None where a heading names no period.
Label = str | int | None


class Layout(NamedTuple):
    headings: Mapping[int, Heading]
    # The measure whose columns make the periods.
    leading: str
    # Those periods in order, and their dates or numbers.
    labels: Sequence[Label]
    timeline: Timeline
    # By measure: its column for each period's position, or under None, for no period in particular.
    columns: Mapping[str, Mapping[int | None, int]]


def is_textbook(sheet: Sheet) -> bool:
    return _leading_measure(_headings(sheet), sheet) is not None


def find_layout(sheet: Sheet) -> Layout | None:
    headings = _headings(sheet)
    leading = _leading_measure(headings, sheet)
    if leading is None:
        return None
    own = {column: heading for column, heading in headings.items() if heading.measure == leading}
    if len({heading.stamp for heading in own.values()}) < len(
        {(heading.side, heading.stamp) for heading in own.values()}
    ):
        # As in "Beginning price 2020" and "Ending price 2020".
        headings = {n: own._replace(stamp=None) if own.side else own for n, own in headings.items()}
    written = [_label(headings[column]) for column in own]
    labels, timeline = _in_order(written, sheet)
    columns: dict[str, dict[int | None, int]] = defaultdict(dict)
    for column in sorted(headings, key=lambda column: _rank(sheet, column, headings[column])):
        if not _is_of_another_period(column, headings, labels, leading, sheet):
            _place(column, headings[column], labels, leading, columns, sheet)
    return Layout(headings, leading, labels, timeline, {measure: own for measure, own in columns.items() if own})


def _headings(sheet: Sheet) -> dict[int, Heading]:
    """Nothing for a table that has a row a date, a column a date, or a fund's asset classes."""
    if _PLAIN_LIST.issuperset(sheet.names) and not sheet.source.columns:
        return {}
    if sheet.symbols_row or len(sheet.names) > _MOST_COLUMNS or date_columns(sheet):
        return {}
    if find(sheet, "asset_class") is not None:
        return {}
    stated = _stated(sheet)
    known = {name: heading for field, heading in _FIELDS.items() for name in names_of(field)}
    has_bars = not {"high", "highprice"}.isdisjoint(sheet.plain_names)
    headings = {}
    for column, (name, word) in enumerate(zip(sheet.names, sheet.plain_names)):
        if column in sheet.ignored or (has_bars and word.startswith("open")):
            continue
        parsed = parse_heading(name)
        if column in stated:
            heading = _FIELDS.get(stated[column])
            if heading and parsed and parsed.measure == heading.measure:
                heading = parsed._replace(side=heading.side)
        else:
            heading = parsed or known.get(word)
        if heading and not _holds_words(sheet, column, heading):
            headings[column] = heading
    # Periods across the top, beside at most one count or weight, are a table of prices.
    adds_periods = any(own.has_period and own.measure in (SHARES, QUANTITY) for own in headings.values())
    if len(period_columns(sheet)) > 1 and not (adds_periods or DIVIDEND in (own.measure for own in headings.values())):
        return {}
    return _without_overruled(headings, sheet) | _periods_alone(headings, sheet)


def _stated(sheet: Sheet) -> dict[int, str]:
    """The field of each column that the user has named."""
    return {
        column: field for field, name in sheet.source.columns.items() for column in columns_called(name, sheet.names)
    }


def _periods_alone(headings: Mapping[int, Heading], sheet: Sheet) -> dict[int, Heading]:
    """In a table that has no other prices, headings such as "Day 1" or "Base year" stand over them."""
    measures = {heading.measure for heading in headings.values()}
    if measures & {PRICE, VALUE, RETURN, INDEX}:
        return {}
    found = {}
    for column, name in enumerate(sheet.names):
        # Beside a quantity, a cost may be that of one unit or of all.
        period = name if QUANTITY in measures else re.sub(r"(?i)\bcosts?\b", "", name)
        heading = parse_heading(f"price {period}") if column and column not in (*headings, *sheet.ignored) else None
        if heading and heading.measure == PRICE and heading.has_period and sheet.cells.has(is_number, column):
            found[column] = heading
    return found if len(found) > 1 else {}


def _holds_words(sheet: Sheet, column: int, heading: Heading) -> bool:
    """A column called "Units", "Index" or "Basket" may hold names, and the first one mostly does."""
    may_be_names = column == 0 or (not heading.has_period and heading.measure in (QUANTITY, INDEX, VALUE, WORKING))
    is_plain = sheet.plain_names[column] in ("quantity", "qty")
    return may_be_names and not is_plain and not sheet.cells.has(is_number, column)


def _without_overruled(headings: dict[int, Heading], sheet: Sheet) -> dict[int, Heading]:
    """Prices that the user has named are the only ones, but for a base price beside a named price."""
    named = {column for column, field in _stated(sheet).items() if field in ("price", "base_price")}
    if "price" not in sheet.source.columns:
        return headings

    def stands(column: int, heading: Heading) -> bool:
        is_base = sheet.plain_names[column] in names_of("base_price") and len(named) == 1
        return heading.measure != PRICE or column in named or is_base

    return {column: heading for column, heading in headings.items() if stands(column, heading)}


def _label(heading: Heading) -> Label:
    return heading.side if heading.stamp is None else heading.stamp


def _leading_measure(headings: Mapping[int, Heading], sheet: Sheet) -> str | None:
    periods = defaultdict(set)
    for heading in headings.values():
        periods[heading.measure].add((heading.side, heading.stamp))
    if len(periods[PRICE]) > 1:
        return PRICE
    has_base_price = any(side == BASE or stamp == 0 for side, stamp in periods[PRICE])
    if len(periods[VALUE]) > 1:
        return VALUE
    if periods[PRICE] and not has_base_price:
        return None
    if periods[RETURN]:
        return RETURN
    # Beside tickers alone, "Index" may number the rows.
    may_number_rows = "index" in sheet.plain_names and sheet.find("symbol") is not None
    if periods[INDEX] and (periods[WEIGHT] or periods[VALUE] or periods[PRICE] or not may_number_rows):
        return INDEX
    has_other_sizes = periods[PRICE] or periods[SHARES] or periods[QUANTITY] or periods[WEIGHT]
    is_unclear = any(is_vague(sheet, column) for column in headings)
    return VALUE if periods[VALUE] and not (has_other_sizes or is_unclear) else None


def _in_order(written: Sequence[Label], sheet: Sheet) -> tuple[list[Label], Timeline]:
    """`written` is in the order of the columns."""
    labels = list(dict.fromkeys(written))
    stamps = [label for label in labels if label not in (BASE, CURRENT, None)]
    timeline = _timeline_of(stamps, sheet)
    if timeline:
        stamps = [stamps[position] for position in timeline.ordinals.argsort().tolist()]
    # "Price" is the earlier one before "New price", and the later one beside any other.
    comes_first = BASE not in labels and None in labels and CURRENT in labels[labels.index(None) :]
    first, last = ([None], [CURRENT]) if comes_first else ([BASE], [CURRENT if CURRENT in labels else None])
    ordered = [label for label in (*first, *stamps, *last) if label in labels]
    if timeline and len(stamps) == len(ordered) and (timeline.frequency != "step" or timeline.ordinals.min() >= 0):
        return ordered, timeline._replace(ordinals=np.sort(timeline.ordinals))
    return ordered, Timeline("step", np.arange(len(ordered)))


def _timeline_of(stamps: Sequence[Label], sheet: Sheet) -> Timeline | None:
    """In the order of `stamps`. None for names such as "june", which keep the order of their columns."""
    if stamps and all(isinstance(stamp, int) for stamp in stamps):
        return Timeline("step", np.array(stamps))
    texts = [str(stamp) for stamp in stamps]
    if all(map(is_fiscal_year, texts)):
        texts = [text[:4] for text in texts]
    if not texts or not all(isinstance(stamp, str) for stamp in stamps) or not all(map(is_period, texts)):
        return None
    dates = parse_dates(DateColumn(texts, lambda code: sheet.place, sheet.source.date_format), sheet.log)
    sheet.log.stop_on_errors()
    return Timeline(dates.frequency, dates.ordinals) if len(set(dates.ordinals.tolist())) == len(texts) else None


def _rank(sheet: Sheet, column: int, heading: Heading) -> int:
    """Of two columns for one figure, the one that the user named comes first, and then the better-known name."""
    word, names = sheet.plain_names[column], names_of(heading.measure)
    if column in _stated(sheet):
        return -1
    return names.index(word) if word in names else len(names)


def _is_of_another_period(
    column: int, headings: Mapping[int, Heading], labels: Sequence[Label], leading: str, sheet: Sheet
) -> bool:
    """A lone column of counts or weights holds for every period, whichever it is from."""
    heading = headings[column]
    if heading.stamp is None or heading.measure == WORKING or _position(heading, labels, leading) is not None:
        return False
    is_alone = sum(own.measure == heading.measure for own in headings.values()) == 1
    if is_alone and heading.measure != DIVIDEND:
        return False
    if heading.measure in (SHARES, QUANTITY, WEIGHT, DIVIDEND):
        why = f"no {leading} column has its period"
        sheet.accounting.leave_out(column, why)
        name = sheet.names[column]
        sheet.log.warn(f"{quoted(name)} is left out, since {why}; add one, or delete this column", sheet.place)
    return True


def _place(
    column: int,
    heading: Heading,
    labels: Sequence[Label],
    leading: str,
    columns: dict[str, dict[int | None, int]],
    sheet: Sheet,
) -> None:
    if heading.measure == WORKING:
        return
    position = _position(heading, labels, leading)
    rival = columns[heading.measure].setdefault(position, column)
    if rival == column or (heading.measure in (RETURN, INDEX, VALUE) and heading.measure != leading):
        return
    names = [quoted(sheet.names[own]) for own in (rival, column)]
    if _rank(sheet, rival, heading) == _rank(sheet, column, heading):
        raise InputError(
            f"{names[0]} and {names[1]} could each be the {heading.measure} column;"
            " rename or delete one, or list it under columns: {ignore: [NAME]}",
            sheet.place,
        )
    sheet.accounting.leave_out(column, f"{names[0]} is the {heading.measure}")
    sheet.log.note(f"{names[1]} is left out, since {names[0]} is the {heading.measure}", sheet.place)


def _position(heading: Heading, labels: Sequence[Label], leading: str) -> int | None:
    label = _label(heading)
    if label in labels and (label is not None or heading.measure == leading):
        return labels.index(label)
    if heading.side or (label is None and heading.measure == leading):
        return 0 if heading.side == BASE else len(labels) - 1
    is_numbered = any(isinstance(own, int) for own in labels)
    return label if isinstance(label, int) and not is_numbered and 0 <= label < len(labels) else None
