"""The price, total or net return of a result."""

from dataclasses import replace

import numpy as np

from indexcalc.derived.following import kind_of_levels
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Result, series_by_kind


def series_of(result: Result, kind: str) -> Floats | None:
    series = result.levels if kind == kind_of_levels(result) else series_by_kind(result)[kind]
    return None if np.isnan(series).any() else series


def as_kind(result: Result, kind: str, log: Log | None = None) -> Result:
    """With that series as its levels. With a `log`, a result that has only levels is taken to be of that kind."""
    if (series := series_of(result, kind)) is not None:
        return replace(result, levels=series)
    if log is None:
        raise InputError(f"{result.name} has no {kind} return; leave --kind out")
    log.note(f"{result.name} has only its levels, which are taken as its {kind} return")
    return result
