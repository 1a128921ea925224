"""`compute`, and the result that it gives to a Python caller."""

import datetime
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from indexcalc.api import index as api
from indexcalc.api.arguments import Arguments
from indexcalc.files.table.in_memory import is_table
from indexcalc.model import result as model
from indexcalc.model.problems import Log


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Result(model.Result):
    """An index's series, one value a date. An undefined value is NaN."""

    def to_arrow(self) -> Any:
        """A pyarrow.Table of date, level, divisor, total_return and net_return."""
        from indexcalc.library.tables import series_table

        return series_table(self)

    def to_pandas(self) -> Any:
        """A pandas.DataFrame of level, divisor, total_return and net_return, indexed by date."""
        from indexcalc.library.tables import series_frame

        return series_frame(self)

    def constituents(self) -> Any:
        """A pyarrow.Table of the members at the last date, with the fields of `indexcalc constituents`."""
        from indexcalc.library.tables import members_table

        return members_table(self)

    def returns(self, benchmark: object = None) -> dict[str, Any]:
        """The fields of `indexcalc returns -f json`. The benchmark is a Result, an Index, or what `load` takes."""
        from indexcalc.api.views.performance import measure
        from indexcalc.render.formats import to_json
        from indexcalc.render.performance import performance_document

        log = Log(self.warnings, self.notes)
        other = None if benchmark is None else _benchmark(benchmark, log)
        return json.loads(to_json(performance_document(measure(self, None, None, log, benchmark=other)), log))

    def __repr__(self) -> str:
        from indexcalc.library.notebook import one_line

        return one_line(self)

    def _repr_html_(self) -> str:
        from indexcalc.library.notebook import html_table

        return html_table(self)


def compute(index: api.Index, /, *, date: str | datetime.date | None = None, group: str | None = None) -> Result:
    """The series up to `date`, or to the last price. `group` picks one part of a price index. Raises InputError."""
    if not isinstance(index, api.Index):
        raise TypeError(f"compute takes an Index, not {type(index).__name__}; write compute(load(...))")
    found = api.compute(index, date=date, group=group)
    return Result(**{field.name: getattr(found, field.name) for field in fields(found)})


def _benchmark(given: object, log: Log) -> model.Result:
    if isinstance(given, Mapping):
        given = api.load(given)
    if isinstance(given, api.Index):
        given = api.compute(given)
    result = given if isinstance(given, model.Result) else _read_series(given)
    log.absorb(result.warnings, result.notes, "the benchmark: ")
    return result


def _read_series(given: object) -> model.Result:
    """A basket or levels, with all that the reading had to say."""
    from indexcalc.api.series import load_series

    if not (is_table(given) or isinstance(given, str | os.PathLike)):
        raise TypeError(f"a benchmark is a Result, an Index, a path or a frame, not {type(given).__name__}")
    arguments, said = Arguments(), Log()
    with arguments.errors_by_row():
        path = os.fspath(given) if isinstance(given, str | os.PathLike) else arguments.basket(given, "<benchmark>")
        result = load_series(path, {}, None, said)[0]
    return arguments.result_by_row(replace(result, warnings=tuple(said.warnings), notes=tuple(said.notes)))
