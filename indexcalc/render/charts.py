"""Line charts, in the terminal or as a picture."""

import io
import warnings

import numpy as np

from indexcalc.model.problems import InputError
from indexcalc.render.axes import Tick, date_ticks, positions, value_ticks
from indexcalc.render.document import Chart
from indexcalc.render.figures import printable

_PLOT_ROWS = 16
# The frame's two lines, and the dates.
_OTHER_ROWS = 3
_COLUMNS_A_DATE = 13
_SIGNS = "⣿·+xo*"
_INKS = ("blue+", "orange+", "green+", "magenta+", "cyan+", "red+")
COLOURS = ("#1f4e8c", "#d9822b", "#2e8b6b", "#a23b72", "#6b7280", "#8b6f1f")


def _ticks(chart: Chart, most_dates: int) -> tuple[list[Tick], list[Tick]]:
    dates = date_ticks([line.timeline for line in chart.lines], most_dates)
    return dates, value_ticks([line.values for line in chart.lines])


def _places_and_labels(ticks: list[Tick]) -> tuple[list[float], list[str]]:
    return [tick.position for tick in ticks], [tick.label for tick in ticks]


def terminal_chart(chart: Chart, width: int, colour: bool) -> str:
    import plotext

    width = max(min(width, 140), 40)
    dates, values = _ticks(chart, width // _COLUMNS_A_DATE)
    # The same number of rows for each step, so that a figure stands on the row that it names.
    steps = len(values) - 1
    rows = steps * round(_PLOT_ROWS / steps) + 1
    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear()
    figure.plot_size(width, rows + _OTHER_ROWS)
    figure.theme("simple" if colour else "colorless")
    keys = []
    # The first line is drawn last, on top. Without colour, only the marker tells one line from another.
    for number, line in reversed(list(enumerate(chart.lines))):
        known, ink = np.isfinite(line.values), _INKS[number % len(_INKS)]
        sign = _SIGNS[0 if colour else number % len(_SIGNS)]
        marker = plotext.marker("braille" if sign == _SIGNS[0] else sign, plotext.pixel(ink))
        points = positions(line.timeline)[known].tolist(), line.values[known].tolist()
        figure.draw(figure.signal(*points, marker=marker).lines())
        keys.append(
            f"{plotext.colorize(sign, plotext.pixel(ink)).string(colorless=not colour).strip()} {printable(line.label)}"
        )
    figure.ruler("x").ticks(*_places_and_labels(dates))
    figure.ruler("y").lim(values[0].position, values[-1].position)
    figure.ruler("y").ticks(*_places_and_labels(values))
    text = str(figure.build().string(colorless=not colour)).rstrip("\n") + "\n"
    return text + ("   ".join(reversed(keys)) + "\n") * (len(keys) > 1)


def picture(chart: Chart, kind: str) -> bytes:
    """`kind` is "png" or "svg". The same chart gives the same bytes."""
    try:
        import matplotlib
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("pictures need matplotlib; install it with: pip install matplotlib") from None

    out = io.BytesIO()
    with matplotlib.rc_context({"text.parse_math": False, "svg.hashsalt": "indexcalc"}), warnings.catch_warnings():
        # A name in a script that the font lacks is drawn as boxes, which needs no warning of its own.
        warnings.simplefilter("ignore", UserWarning)
        figure = Figure(figsize=(9, 4.8), dpi=130, layout="constrained")
        axes = figure.subplots()
        drawn = [
            axes.plot(
                positions(line.timeline),
                line.values,
                color=COLOURS[n % len(COLOURS)],
                marker="o" if len(line.values) < 3 else "",
            )[0]
            for n, line in enumerate(chart.lines)
        ]
        axes.set_title(printable(chart.title), loc="left", fontweight="bold")
        dates, values = _ticks(chart, 8)
        axes.set_xticks(*_places_and_labels(dates))
        axes.set_yticks(*_places_and_labels(values))
        axes.grid(axis="y", color="#e5e7eb")
        axes.spines[["top", "right"]].set_visible(False)
        if len(drawn) > 1:
            axes.legend(drawn, [printable(line.label) for line in chart.lines], frameon=False)
        figure.savefig(out, format=kind, metadata={"Date": None} if kind == "svg" else None)
    return out.getvalue()
