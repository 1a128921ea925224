"""An index against its published series."""

from contextlib import suppress

from indexcalc.analysis.causes import Suspect, likely_cause
from indexcalc.analysis.reconcile import Reconciliation, line_up
from indexcalc.api.calculation import calculate
from indexcalc.api.views.kinds import as_kind, series_of
from indexcalc.model.calculation import Calculation
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result, details


def reconcile(
    calculation: Calculation, official: Result, tolerance: float | None, kind: str
) -> tuple[Result, Reconciliation]:
    """Without a tolerance, one unit in the last displayed decimal is allowed."""
    result = calculation.result(None)
    allowed = 10.0 ** -details(result).decimals if tolerance is None else tolerance
    published = official.levels if (own := series_of(official, kind)) is None else own
    found = line_up(as_kind(result, kind), details(official).timeline, published, allowed, calculation.log)
    if not len(found.mismatches):
        return result, found
    return result, found._replace(cause=likely_cause(found, result, kind, _suspects(calculation, found, result)))


def _suspects(calculation: Calculation, found: Reconciliation, result: Result) -> list[Suspect]:
    """The members, with what they did on the step onto the first mismatch."""
    first = int(found.mismatches[0])
    before, row = int(found.rows[max(first - 1, 0)]), int(found.rows[first])
    weights, level = calculate(calculation.inputs).result(before).weights, float(result.levels[before])
    # Some indices have no members' points to go by.
    with suppress(InputError):
        parts = (own for own in calculation.contributions(before, row) if level * weights.get(own.symbol, 0.0) > 0)
        return [
            Suspect(own.symbol, own.points, own.points / level, own.points / level / weights[own.symbol])
            for own in parts
        ]
    return []
