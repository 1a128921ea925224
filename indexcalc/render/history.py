"""`history`: the series."""

from collections.abc import Iterator
from typing import Any

from indexcalc.api.views.history import History
from indexcalc.model.result import details, method_of
from indexcalc.render import figures as f
from indexcalc.render.document import (
    Block,
    Chart,
    Column,
    Document,
    Grid,
    Line,
    records,
    shortened,
    without_empty_columns,
)
from indexcalc.render.summary import heading_of

_TITLES = {
    "level": "Level",
    "divisor": "Divisor",
    "total_return": "Total return",
    "net_return": "Net return",
    "exposure_pct": "Exposure",
    "change_pct": "On the period",
    "annual_pct": "On the year",
}


def history_document(history: History, draw: bool) -> Document:
    result, timeline, decimals = history.result, history.timeline, details(history.result).decimals
    columns, levels = ["date", *history.columns], history.columns["level"]
    shown = _telling_columns(history)
    lines = [
        Line(_TITLES[name], timeline, history.columns[name]) for name in shown if name in ("level", "total_return")
    ]
    chart = Chart(result.name, lines)
    held_from = timeline.size if history.provisional_from is None else history.provisional_from

    def rows() -> Iterator[tuple[Any, ...]]:
        return zip(timeline.labels(), *(values.tolist() for values in history.columns.values()))

    def fields() -> dict[str, Any]:
        marked = [(*row, number >= held_from) for number, row in enumerate(rows())]
        named = {"name": result.name, "method": result.method, "rule": details(result).rule}
        return named | {"history": records([*columns, "provisional"], marked)}

    def cell(name: str, value: float) -> str:
        if name == "exposure_pct":
            return f.percent(value / 100)
        if name.endswith("_pct"):
            return f.change(value / 100) if f.is_known(value) else ""
        return f.significant(value) if name == "divisor" else f.fixed(value, decimals)

    def blocks(everything: bool) -> Iterator[Block]:
        yield heading_of(result)
        if draw:
            yield chart
        numbers, caption = shortened(range(timeline.size), everything, 5 if draw else 30, "latest", tail=True)
        names = f.date_names(timeline.labels())
        table = [
            [
                names[n],
                *(cell(name, history.columns[name][n]) for name in shown),
                "provisional" if n >= held_from else "",
            ]
            for n in numbers
        ]
        titles = [
            Column("Period" if method_of(result).consumer else "Date", "label"),
            *(Column(_TITLES[name]) for name in shown),
        ]
        yield without_empty_columns(Grid("", [*titles, Column("", "label")], table, caption))

    return Document(fields, columns, rows, f.fixed(levels[-1], decimals, group=""), blocks, chart)


def _telling_columns(history: History) -> list[str]:
    """Without those that are empty, or that only repeat another."""
    columns = history.columns
    repeats = {"total_return": "level", "net_return": "total_return"}
    return [
        name
        for name, values in columns.items()
        if (values == values).any() and not (name in repeats and (values == columns[repeats[name]]).all())
    ]
