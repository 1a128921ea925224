"""A column of money spent. It is a weight, and beside a quantity or a price it gives the other."""

import numpy as np

from indexcalc.files.table.columns import Columns
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.words.headings import SPENDING
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import MOST_ERRORS, Log

_NAMES = (*sorted(SPENDING), "turnover", "revenue", "umsatz")


def spending_column(sheet: Sheet) -> int | None:
    return sheet.find("spending", names=_NAMES)


def divided(spending: Floats, by: Floats, noun: str, table: Columns, log: Log) -> Floats:
    """A price from a quantity, or a quantity from a price. `noun` is the one that is given."""
    for row in np.flatnonzero((np.abs(spending) > 0) & ~(np.abs(by) > 0))[:MOST_ERRORS].tolist():
        log.error(f"money was spent here, but the {noun} is 0 or missing; give it", table.place(row))
    log.stop_on_errors()
    return np.divide(spending, by, out=np.full(len(by), np.nan), where=by != 0)
