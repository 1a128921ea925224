"""A table that a Python caller passes in place of a path."""

import sys
from collections.abc import Sized
from typing import Any

from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Place

# What stands for the path of a basket that is a mapping or a frame.
NO_FILE = "<basket>"


class NamedTable(str):
    """The name that messages use, such as <prices>. It passes among settings as a path does, and brings its rows."""

    source: Source
    header_lines: int

    @classmethod
    def of(cls, source: Source, header_lines: int = 1) -> "NamedTable":
        named = cls(source.path)
        named.source, named.header_lines = source, header_lines
        return named


def has_no_file(path: str) -> bool:
    """Whether it is the name of an argument, beside which there is no ledger or store."""
    return path.startswith("<") and path.endswith(">")


def is_table(value: object) -> bool:
    is_arrow = any(hasattr(type(value), name) for name in ("__arrow_c_stream__", "__arrow_c_array__"))
    return is_arrow or _is_from(value, "pandas", "DataFrame", "Series") or _is_from(value, "polars", "LazyFrame")


def named_table(value: Any, name: str) -> NamedTable:
    """A stream is read here, once."""
    if _is_from(value, "pandas", "DataFrame", "Series"):
        from indexcalc.files.table.from_pandas import table_from

        table, upper_names = table_from(value, Place(name))
    else:
        table, upper_names = _streamed(value, Place(name)), None
    # A frame of no events is in order, but a stream that has been read already must not pass for one.
    if not (table.num_columns and (table.num_rows or isinstance(value, Sized))):
        raise InputError("the table is empty; pass one with rows, or a stream that has not been read", Place(name))
    if upper_names:
        return NamedTable.of(as_csv(name, table, upper_names), header_lines=2)
    return NamedTable.of(Source(name, data=table))


def as_csv(name: str, table: Any, upper_names: list[str] | None = None) -> Source:
    """For the layouts that are known only as text: a header of two rows, and a broker's history."""
    import pyarrow as pa
    import pyarrow.csv

    from indexcalc.files.table.frames import is_numeric, without_views
    from indexcalc.files.text.rows import join_rows

    written = pa.BufferOutputStream()
    written.write(join_rows(filter(None, [upper_names, table.column_names])).encode())
    try:
        pyarrow.csv.write_csv(without_views(table), written, pyarrow.csv.WriteOptions(include_header=False))
    except pa.ArrowException as error:
        raise InputError(f"a column holds no plain values ({error}); drop it", Place(name)) from None
    has_fractions = any(is_numeric(kind) and not pa.types.is_integer(kind) for kind in table.schema.types)
    return Source(name, decimal="." if has_fractions else None, encoding="utf-8", data=written.getvalue().to_pybytes())


def _is_from(value: object, library: str, *classes: str) -> bool:
    """A library that the caller has not imported has made nothing."""
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in classes))


def _streamed(value: Any, place: Place) -> Any:
    import pyarrow as pa

    if _is_from(value, "polars", "LazyFrame"):
        raise InputError("this is a query, which has no rows yet; pass its collect()", place)
    try:
        if hasattr(value, "__arrow_c_stream__"):
            return pa.RecordBatchReader.from_stream(value).read_all()
        return pa.Table.from_batches([pa.record_batch(value)])
    except (pa.ArrowException, OSError) as error:
        words = f"cannot read it as a table: {str(error).splitlines()[0]}; pass a frame with named columns"
        raise InputError(words, place) from None
