"""The price, total or net return of a result."""

from dataclasses import replace

import numpy as np

from indexcalc.model.arrays import Floats
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Result, series_by_kind


def series_of(result: Result, kind: str) -> Floats | None:
    series = series_by_kind(result)[kind]
    return None if np.isnan(series).any() else series


def required_series(result: Result, kind: str) -> Floats:
    if (series := series_of(result, kind)) is None:
        raise InputError(f"{result.name} has no {kind} return; leave --kind out")
    return series


def as_kind(result: Result, kind: str, log: Log | None = None) -> Result:
    """With that series as its levels. With a `log`, a result that has only levels is taken to be of that kind."""
    if log and series_of(result, kind) is None:
        log.note(f"{result.name} has only its levels, which are taken as its {kind} return")
        return result
    return replace(result, levels=required_series(result, kind))
