"""Who the members are, why, and what each review did."""

from indexcalc.analysis.spans import row_or_last, rows_within
from indexcalc.api.calculation import require_holdings
from indexcalc.equity.run.stock_index import StockIndex
from indexcalc.model.calculation import Calculation
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Place
from indexcalc.model.rulebook.reviews import Review, Roster, Verdicts


def rosters(
    calculation: Calculation, date: Period | None, start: Period | None, end: Period | None, as_next_opens: bool
) -> list[Roster]:
    """On one date, by default the last, or between two."""
    holdings = require_holdings(calculation)
    if start or end:
        rows = rows_within(calculation.timeline, start, end)
        first, last = rows.start, rows.stop - 1
    else:
        first = last = row_or_last(calculation.timeline, date, calculation.log)
    # For its checks and warnings.
    calculation.result(last)
    return holdings.rosters(list(range(first, last + 1)), as_next_opens)


def verdicts(calculation: Calculation, date: Period | None) -> Verdicts:
    index, last = _stock_index(calculation), row_or_last(calculation.timeline, date, calculation.log)
    index.result(last)
    return index.verdicts(last)


def reviews(calculation: Calculation) -> list[Review]:
    index = _stock_index(calculation)
    index.result(None)
    return index.reviews()


def _stock_index(calculation: Calculation) -> StockIndex:
    if not isinstance(calculation, StockIndex):
        basket = calculation.inputs.basket
        raise InputError(f"only a stock index has reviews, and this is {basket.method}", Place(basket.path))
    return calculation
