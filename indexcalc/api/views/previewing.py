"""What a rebalance would do."""

from indexcalc.analysis.spans import row_or_last
from indexcalc.api.calculation import require_holdings
from indexcalc.model.calculation import Calculation
from indexcalc.model.periods import Period
from indexcalc.model.rulebook.reviews import Preview


def preview(calculation: Calculation, date: Period | None) -> Preview:
    last = row_or_last(calculation.timeline, date, calculation.log)
    # For its checks and warnings: a preview rests on the same prices.
    calculation.result(last)
    return require_holdings(calculation).preview(last)
