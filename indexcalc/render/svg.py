"""The geometry of a factsheet's charts. Lines stretch with the page, and the labels are text around them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.periods import Timeline
from indexcalc.render.axes import Tick, date_ticks, positions, value_ticks

_MOST_POINTS = 1200
_MOST_DATES = 7


class Series(NamedTuple):
    label: str
    # One for each row of the timeline. The line passes over a NaN.
    values: Floats
    # Its class in the style sheet.
    style: str


class Plot(NamedTuple):
    """Coordinates are percentages of the plot's width and height."""

    # Each with its path.
    lines: list[tuple[Series, str]]
    # Under the first line.
    area: str
    y_ticks: list[Tick]
    x_ticks: list[Tick]


def plot(timeline: Timeline, series: Sequence[Series], unit: str = "", from_zero: bool = False) -> Plot | None:
    """None where the first series has not two points to join."""
    known = np.flatnonzero(np.isfinite(series[0].values))
    if len(known) < 2:
        return None
    shown = slice(known[0], known[-1] + 1)
    timeline = timeline.take(shown)
    places = positions(timeline)
    ticks = value_ticks([own.values[shown] for own in series] + [np.zeros(1)] * from_zero, unit)

    def x(place: float) -> float:
        return round(float(100 * (place - places[0]) / (places[-1] - places[0])), 2)

    def y(value: float) -> float:
        return round(float(100 * (ticks[-1].position - value) / (ticks[-1].position - ticks[0].position)), 2)

    def path(values: Floats) -> str:
        rows = _thinned(np.flatnonzero(np.isfinite(values)), values)
        return "M" + "L".join(f"{x(places[row]):g},{y(values[row]):g}" for row in rows)

    lines = [(own, path(own.values[shown])) for own in series]
    base = y(0.0) if from_zero else 100.0
    return Plot(
        lines,
        f"{lines[0][1]}L100,{base:g}L0,{base:g}Z",
        [Tick(y(value), label) for value, label in ticks],
        [Tick(x(place), label) for place, label in date_ticks([timeline], _MOST_DATES)],
    )


def _thinned(rows: Ints, values: Floats) -> list[int]:
    """Each short run keeps its highest and lowest point, so no peak or trough is lost."""
    if len(rows) <= _MOST_POINTS:
        return rows.tolist()
    runs = np.array_split(rows, _MOST_POINTS // 2)
    return sorted({rows[0], rows[-1], *(run[pick(values[run])] for run in runs for pick in (np.argmin, np.argmax))})
