"""A pandas frame or Series as an Arrow table. Imported only once the caller has passed one."""

from typing import Any

import pandas as pd
import pyarrow as pa

from indexcalc.files.text.dates import is_date, is_period
from indexcalc.files.text.vocabulary import KEYS, plain
from indexcalc.model.problems import InputError, Place

# Periods whose label means to pandas what it means to a reader. A fiscal 2024Q1 may lie in 2023.
_CALENDAR_PERIODS = ("D", "M", "Q-DEC", "Y-DEC", "A-DEC")


def table_from(data: Any, place: Place) -> tuple[Any, list[str] | None]:
    """With the index as the first columns. Under two levels of columns, also the names of the upper level."""
    frame = data.to_frame(_name_of(data, place)) if isinstance(data, pd.Series) else data
    depth = frame.columns.nlevels
    if depth > 2:
        raise InputError(f"its columns have {depth} levels; select or drop all but a field and a symbol", place)
    names = [_labels(frame.columns.get_level_values(level)) for level in range(depth)]
    index = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    index = [level for level in index if not _only_counts_rows(level, frame, names[0])]
    arrays = [_array(values) for values in (*index, *(column for _, column in frame.items()))]
    index_names = _index_names(index)
    if depth == 1:
        return pa.Table.from_arrays(arrays, names=[*index_names, *names[0]]), None
    upper, lower = [*index_names, *names[0]], [*[""] * len(index), *names[1]]
    if lower and not lower[0]:
        # The dates have no name there, since either row may be that of the symbols.
        upper[0] = ""
    return pa.Table.from_arrays(arrays, names=lower), upper


def _name_of(series: Any, place: Place) -> Any:
    if series.name is not None:
        return series.name
    if series.index.nlevels == 1 and _holds_words(series.index):
        raise InputError('the Series has no name; say what it holds, as in rename("weight") or rename("shares")', place)
    # Beside symbols, a "value" would be taken for a member's market value.
    return "value" if series.index.nlevels == 1 else "close"


def _index_names(index: list[Any]) -> list[str]:
    names = ["" if level.name is None else str(level.name) for level in index]
    # As stack() leaves them: dates, and then the names of the columns.
    if len(index) == 2 and _holds_words(index[1]) and _holds_dates(index[0]):
        return [names[0] or "date", names[1] or "symbol"]
    return names


def _holds_dates(level: Any) -> bool:
    return any(is_date(str(label)) for label in level[:1])


def _holds_words(level: Any) -> bool:
    return any(isinstance(label, str) and not is_period(label) for label in level[:1])


def _only_counts_rows(level: Any, frame: Any, names: list[str]) -> bool:
    """Unnamed whole numbers are years or codes only where no column could say which row is which."""
    if level.name is not None or not pd.api.types.is_integer_dtype(level.dtype):
        return False
    has_key = not KEYS.isdisjoint(map(plain, names))
    return has_key or not all(map(pd.api.types.is_numeric_dtype, frame.dtypes))


def _labels(level: Any) -> list[str]:
    return [_text(label) or "" for label in level]


def _array(values: Any) -> Any:
    kind = values.dtype
    if isinstance(kind, pd.CategoricalDtype):
        return _decoded(values.array.codes, _array(kind.categories))
    if isinstance(kind, pd.PeriodDtype):
        codes, periods = pd.factorize(values)
        return _decoded(codes, pa.array(map(_text, periods), pa.string()))
    if isinstance(kind, pd.SparseDtype):
        return _array(pd.Series(values.to_numpy()))
    # Arrow would put objects of several types, or times of several zones, into the terms of the first.
    if not pd.api.types.is_object_dtype(kind) or pd.api.types.infer_dtype(values) in ("string", "floating", "date"):
        try:
            return pa.array(values, from_pandas=True)
        except (pa.ArrowException, UnicodeError):
            pass
    return pa.array(map(_text, values), pa.string())


def _decoded(codes: Any, values: Any) -> Any:
    values = values.combine_chunks() if isinstance(values, pa.ChunkedArray) else values
    return pa.DictionaryArray.from_arrays(pa.array(codes, mask=codes < 0), values)


def _text(value: Any) -> str | None:
    if pd.isna(value) is True:
        return None
    if isinstance(value, pd.Period) and value.freqstr not in _CALENDAR_PERIODS:
        return str(value.end_time.date())
    # pandas makes floats of whole numbers, such as the ticker 7203, once their column has a gap.
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return text.encode(errors="backslashreplace").decode()
