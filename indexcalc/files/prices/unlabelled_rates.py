"""Rates that no label gives away. They are small, and jump from row to row as no price or index does."""

from itertools import pairwise

from indexcalc.files.prices.layouts import Layout
from indexcalc.files.prices.rates import USUAL_LEVEL, rate_label
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import numbers_among
from indexcalc.files.text.vocabulary import SURE_CLOSES
from indexcalc.model.wording import first_few, quoted

_FEWEST_ROWS = 8
# A table with more columns is one of members.
_MOST_SERIES = 3
# Half of a rate's steps are at least this share of its size.
_USUAL_JUMP = 0.2


def warn_of_unlabelled_rates(sheet: Sheet, layout: Layout) -> None:
    is_stated = sheet.source.rates or "close" in sheet.source.columns
    if is_stated or layout.symbols or layout.form == "across" or len(layout.series) > _MOST_SERIES:
        return
    columns = [own[0] or 0 for own in layout.series.values()]
    doubtful = [n for n in columns if not _is_named_as_a_price(sheet, n) and _jumps_like_a_rate(sheet, n)]
    if doubtful := [column for column in doubtful if not rate_label(sheet, column)]:
        names = [quoted(sheet.names[n]) if sheet.header.line else f"column {n + 1}" for n in doubtful]
        levels = f"{{close: {doubtful[0] + 1}}}" if sheet.header.line else "{date: 1, close: 2}"
        remedy = f"set columns: {levels}"
        if len(columns) > 1:
            remedy += ", or list the constituents"
        sheet.log.warn(
            f"{first_few(names)} is read as levels, but jumps as rates do; to compound percentages, set rates: true"
            f" (--set rates=true); if these are levels, {remedy}",
            sheet.place,
        )


def _is_named_as_a_price(sheet: Sheet, column: int) -> bool:
    return bool(sheet.header.line) and sheet.plain_names[column] in SURE_CLOSES | {"price", "adjclose"}


def _jumps_like_a_rate(sheet: Sheet, column: int) -> bool:
    values = numbers_among(row.cell(column) for row in sheet.sample_rows)
    if len(values) < _FEWEST_ROWS or max(values) >= USUAL_LEVEL:
        return False
    jumps = [abs(later - earlier) / max(abs(earlier), abs(later)) for earlier, later in pairwise(values) if earlier]
    # statistics.median would cost every run 5 ms to import.
    ordered = sorted(jumps)
    return bool(jumps) and (ordered[len(jumps) // 2] + ordered[(len(jumps) - 1) // 2]) / 2 >= _USUAL_JUMP
