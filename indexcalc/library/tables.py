"""A result's series and members as Arrow tables and as a pandas frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from indexcalc.files.table.arrow import float_array, text_array
from indexcalc.model.arrays import Floats
from indexcalc.model.problems import InputError
from indexcalc.model.result import Result, details, method_of
from indexcalc.render.membership import ROSTER_COLUMNS

_PANDAS_PERIODS = {"month": "M", "quarter": "Q", "year": "Y"}


def series_table(result: Result) -> Any:
    series = _series(result)
    return pa.Table.from_arrays([_dates(result, result.dates), *map(float_array, series.values())], ["date", *series])


def series_frame(result: Result) -> Any:
    try:
        import pandas as pd
    except ModuleNotFoundError:
        raise ModuleNotFoundError(
            "to_pandas needs pandas; pip install pandas, or use to_arrow", name="pandas"
        ) from None

    frequency = details(result).timeline.frequency
    if frequency == "day":
        dates = pd.DatetimeIndex(result.dates)
    elif frequency in _PANDAS_PERIODS:
        dates = pd.PeriodIndex(result.dates, freq=_PANDAS_PERIODS[frequency])
    else:
        dates = pd.Index(result.dates)
    return pd.DataFrame(_series(result), index=dates.rename("date"), copy=True)


def members_table(result: Result) -> Any:
    extra, method = details(result), method_of(result)
    is_account = extra.cash_flows is not None and extra.cash_flows.income is None
    if method.consumer or method.is_derived or is_account:
        raise InputError(f"constituents needs an index of shares, and {result.name} holds none; see its weights")
    members = extra.members
    figures = np.array([(own.price, own.fx, own.index_shares, own.weight) for own in members], float).reshape(-1, 4)
    prices, rates, index_shares, weights = figures.T
    labels = [_dates(result, result.dates[-1:] * len(members)), text_array([own.symbol for own in members])]
    return pa.Table.from_arrays(
        [*labels, *map(float_array, (prices, rates, index_shares, 100 * weights))], ROSTER_COLUMNS
    )


def _series(result: Result) -> dict[str, Floats]:
    return {
        "level": result.levels,
        "divisor": result.divisors,
        "total_return": result.total_returns,
        "net_return": result.net_returns,
    }


def _dates(result: Result, labels: Sequence[str | None]) -> Any:
    texts = text_array(labels)
    return texts.cast(pa.date32()) if details(result).timeline.frequency == "day" else texts
