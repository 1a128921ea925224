"""An index against its published series."""

from contextlib import suppress

import numpy as np

from indexcalc.analysis.reconcile import Reconciliation, likely_cause, line_up
from indexcalc.api.calculation import Calculation
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result, details


def reconcile(calculation: Calculation, official: Result, tolerance: float | None) -> tuple[Result, Reconciliation]:
    """Without a tolerance, one unit in the last displayed decimal is allowed."""
    result = calculation.result(None)
    allowed = 10.0 ** -details(result).decimals if tolerance is None else tolerance
    found = line_up(result, details(official).timeline, official.levels, allowed, calculation.log)
    if not len(found.mismatches):
        return result, found
    first, points = int(found.mismatches[0]), {}
    # Some indices have no members' points to go by.
    with suppress(InputError):
        step = found.rows[np.array([max(first - 1, 0), first])].tolist()
        points = {member.symbol: member.points for member in calculation.contributions(*step)}
    return result, found._replace(cause=likely_cause(found, result, points))
