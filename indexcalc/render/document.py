"""A command's answer, before it takes a format."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from indexcalc.model.arrays import Floats
from indexcalc.model.periods import Timeline

SCHEMA = 1


class Heading(NamedTuple):
    title: str
    subtitle: str = ""


class Headline(NamedTuple):
    figure: str
    # Coloured by its sign.
    change: str = ""
    remark: str = ""


class Words(NamedTuple):
    text: str
    dim: bool = False


class Column(NamedTuple):
    title: str
    # "text" wraps when room is short. "label", "number" and "change" never do, and "change" is coloured by its sign.
    kind: str = "number"


class Grid(NamedTuple):
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    # What was left out, and how to see it.
    caption: str = ""
    total: Sequence[str] = ()


class Line(NamedTuple):
    label: str
    timeline: Timeline
    values: Floats


class Chart(NamedTuple):
    title: str
    lines: Sequence[Line]


Block = Heading | Headline | Words | Grid | Chart


class Document(NamedTuple):
    """Each format is built only when it is asked for. `blocks` is told whether to show every row."""

    fields: Callable[[], Mapping[str, Any]]
    columns: Sequence[str]
    rows: Callable[[], Iterable[Sequence[Any]]]
    value: str
    blocks: Callable[[bool], Iterable[Block]]
    chart: Chart | None = None


def records(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(columns, row)) for row in rows]


def of_several(names: Sequence[str], documents: Sequence[Document]) -> Document:
    """Documents of one row each, as one with a row for each name."""
    columns = list(dict.fromkeys(["name", *(column for own in documents for column in own.columns)]))

    def rows() -> Iterable[Sequence[Any]]:
        for name, document in zip(names, documents):
            cells = {"name": name, **records(document.columns, document.rows())[0]}
            yield [cells.get(column) for column in columns]

    return Document(
        lambda: {"indices": [{"name": name, **own.fields()} for name, own in zip(names, documents)]},
        columns,
        rows,
        "\n".join(own.value for own in documents),
        lambda everything: (block for own in documents for block in own.blocks(everything)),
    )


def without_empty_columns(grid: Grid) -> Grid:
    kept = [n for n in range(len(grid.columns)) if n == 0 or any(row[n] for row in grid.rows)]
    return grid._replace(
        columns=[grid.columns[n] for n in kept],
        rows=[[row[n] for n in kept] for row in grid.rows],
        total=[grid.total[n] for n in kept] if grid.total else (),
    )


def shortened(
    rows: Sequence[Any], everything: bool, most: int, which: str, tail: bool = False
) -> tuple[Sequence[Any], str]:
    """The first or last rows of a long table, and a caption that says how to see all."""
    if everything or len(rows) <= most + most // 2:
        return rows, ""
    return rows[-most:] if tail else rows[:most], f"The {most} {which} of {len(rows):,}. Add --all to see every one."
