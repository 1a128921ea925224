"""A textbook's header of two rows, such as 2020 and 2021 over Price and Quantity, as one row of names."""

import re
from collections.abc import Sequence

from indexcalc.files.text.dates import is_date
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rows import Row

_MOST_TITLES, _MOST_COLUMNS = 6, 60
_YEAR = r"(?:1[89]|20)\d\d"


def joined_names(rows: Sequence[Row]) -> tuple[Row, int] | None:
    """The names, and how many rows come before the data."""
    for position in range(min(len(rows) - 2, _MOST_TITLES)):
        upper, lower, below = rows[position : position + 3]
        if any(row.cells == lower.cells for row in rows[:position]):
            # The header comes again, so the rows above it are data.
            break
        if not _may_be_two_rows(upper, lower, below):
            continue
        names, size = _joined(upper.cells, lower.cells), position + 2
        if not below.cells[0] and not any(map(is_number, below.cells)):
            # A third row gives letters or units, such as (p0) and (Rs).
            names = [
                f"{name} ({below.cell(n).strip('()')})".removesuffix(" ()").strip() for n, name in enumerate(names)
            ]
            size += 1
        if _name_periods(names) and not (_name_periods(upper.cells) or _name_periods(lower.cells, or_none=True)):
            return lower._replace(cells=names), size
    return None


def _may_be_two_rows(upper: Row, lower: Row, below: Row) -> bool:
    if not 3 <= len(lower.cells) <= _MOST_COLUMNS or not any(upper.cells[1:]):
        return False
    if is_date(below.cells[0]) or re.fullmatch(_YEAR, below.cells[0]) or _is_a_note(upper, lower):
        return False
    numbers = [cell for cell in lower.cells if is_number(cell)]
    if not numbers:
        return True
    # Figures under a header are data, unless they are periods under a name that spans them.
    spans = len(set(upper.filled)) < len(lower.cells) - (not upper.cells[0])
    is_period = _YEAR if lower.cells[0] else rf"{_YEAR}|\d"
    return spans and all(re.fullmatch(is_period, cell) for cell in numbers)


def _is_a_note(upper: Row, lower: Row) -> bool:
    """A caption and its value, such as "Measure,Price", over a row that names the first column itself."""
    return upper.filled == upper.cells[:2] and lower.cells[0] not in ("", upper.cells[0])


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """A name in the upper row spans the columns up to the next one."""
    width = max(len(upper), len(lower))
    upper, lower = ([*row, *[""] * (width - len(row))] for row in (upper, lower))
    names, spanning = [lower[0] or upper[0]], ""
    for above, own in zip(upper[1:], lower[1:]):
        spanning = (above or spanning) if own else ""
        names.append(f"{above or spanning} {own}".strip())
    return names


def _name_periods(names: Sequence[str], or_none: bool = False) -> bool:
    """Whether there are prices or values of several periods. With `or_none`, a bare "price" is one of them."""
    from indexcalc.files.text.headings import parse_heading
    from indexcalc.files.text.words.headings import PRICE, VALUE

    headings = [own for own in map(parse_heading, names) if own and (or_none or own.has_period)]
    periods = {(own.measure, own.side, own.stamp) for own in headings}
    return any(sum(own == measure for own, *_ in periods) > 1 for measure in (PRICE, VALUE))
