"""Whether a table is a textbook's, and which measure and period each of its columns holds."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.files.basket.members.columns import is_vague, names_of
from indexcalc.files.basket.textbook.columns import headings_of, stated_fields
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.date_column import DateColumn, is_fiscal_year, parse_dates
from indexcalc.files.text.dates import is_period
from indexcalc.files.text.headings import BASE, CURRENT, Heading
from indexcalc.files.text.words.headings import DIVIDEND, INDEX, PRICE, QUANTITY, RETURN, SHARES, VALUE, WEIGHT, WORKING
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError
from indexcalc.model.wording import quoted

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
    return _leading_measure(headings_of(sheet), sheet) is not None


def find_layout(sheet: Sheet) -> Layout | None:
    headings = headings_of(sheet)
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
    if column in stated_fields(sheet):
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
