"""Figures beside consumer prices that are not read, and may have been meant to weight them."""

from indexcalc.files.prices.layouts import Layout
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.vocabulary import NAMES
from indexcalc.files.text.words.prices import VALUE
from indexcalc.model.wording import quoted


def warn_of_unused_weights(sheet: Sheet, layout: Layout) -> None:
    used = {*layout.dates, *layout.symbols, *(column for columns in layout.series.values() for column in columns)}
    for field in ("weight", "quantity"):
        column = sheet.find(field)
        if column is not None and column not in used and sheet.cells.has(is_number, column):
            sheet.log.warn(
                f"{quoted(sheet.names[column])} is left out; give each item's {field} in constituents", sheet.place
            )
            sheet.accounting.leave_out(column, f"an item's {field} comes from the constituents")


def note_pooled_outlets(sheet: Sheet, purpose: Purpose, is_read: bool) -> None:
    outlet = None if is_read else sheet.find("outlet")
    if outlet is not None and sheet.cells.varies(outlet):
        remedy = "set outlets_apart: true"
        if purpose.listed:
            remedy = f"leave the constituents unlisted and {remedy}"
        words = f"an item's sales in every {quoted(sheet.names[outlet])} are pooled into one unit value"
        sheet.log.note(f"{words}; to keep them apart, {remedy}", sheet.place)


def warn_of_values_as_prices(sheet: Sheet, close: int) -> None:
    """Beside a quantity, a value is as often price × quantity as it is the price."""
    if "close" in sheet.source.columns or sheet.plain_names[close] not in VALUE.split():
        return
    counts = [column for column, name in enumerate(sheet.plain_names) if name in (*NAMES["quantity"], *NAMES["shares"])]
    if filled := sheet.cells.columns_with(is_number, counts):
        value, quantity = sheet.names[close], sheet.names[filled[0]]
        sheet.log.warn(
            f"{quoted(value)} is read as the price of one unit, but beside {quoted(quantity)} it may be the total; if"
            f" so, set columns: {{spending: {value}}} for consumer prices or add a price column, and if not,"
            f" set columns: {{close: {value}}}",
            sheet.place,
        )
