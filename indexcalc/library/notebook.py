"""How a result shows itself at a prompt and in a notebook."""

from collections.abc import Iterable
from html import escape

import numpy as np

from indexcalc.model.result import Result, details
from indexcalc.model.wording import count
from indexcalc.render import figures as f

_ROWS_AT_EACH_END = 5


def one_line(result: Result) -> str:
    return f"<Result {result.name!r}: {_summary(result)}>"


def html_table(result: Result) -> str:
    """The first and last dates, and under them every warning."""
    decimals, dates = details(result).decimals, f.date_names(result.dates)
    series = {"Level": result.levels, "Total return": result.total_returns, "Net return": result.net_returns}
    series = {title: values for title, values in series.items() if not np.isnan(values).all()}

    def row(n: int) -> str:
        return _row("td", [dates[n], *(f.fixed(values[n], decimals) for values in series.values())])

    numbers = range(len(dates))
    if len(numbers) > 2 * _ROWS_AT_EACH_END + 1:
        gap = _row("td", ["…"] * (len(series) + 1))
        rows = [*map(row, numbers[:_ROWS_AT_EACH_END]), gap, *map(row, numbers[-_ROWS_AT_EACH_END:])]
    else:
        rows = list(map(row, numbers))
    heading = f"<p><strong>{_safe(result.name)}</strong>: {_safe(_summary(result))}</p>"
    table = f"<table><thead>{_row('th', ['Date', *series])}</thead><tbody>{''.join(rows)}</tbody></table>"
    warnings = "".join(f"<p><strong>Warning:</strong> {_safe(text)}</p>" for text in result.warnings)
    # These classes keep a notebook from setting the text between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{table}{warnings}</div>'


def _summary(result: Result) -> str:
    level, last = f.fixed(result.level, details(result).decimals), result.dates[-1]
    parts = [result.method, f"{level} at {last}" if last else level]
    if result.provisional:
        parts.append("provisional")
    if result.warnings:
        parts.append(count(len(result.warnings), "warning"))
    return ", ".join(parts)


def _row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_safe(cell)}</{tag}>" for cell in cells) + "</tr>"


def _safe(text: str) -> str:
    return escape(f.printable(text))
