"""`returns`."""

import calendar
from collections.abc import Iterator
from typing import Any

from indexcalc.analysis.benchmark import Against
from indexcalc.analysis.returns import PERIODS, Drawdown, Year, spans_a_year
from indexcalc.api.views.performance import Measures, Performance
from indexcalc.model.result import details
from indexcalc.render import figures as f
from indexcalc.render.document import Block, Column, Document, Grid, Heading, Words, shortened
from indexcalc.render.summary import kind_name, money_weighted_fields, money_weighted_words


def _measure_fields(measures: Measures) -> dict[str, Any]:
    drawdown = measures.drawdown
    return {
        "return_pct": f.pct(measures.total),
        "cagr_pct": f.pct(measures.annual),
        "volatility_pct": f.pct(measures.volatility),
        "max_drawdown_pct": f.pct(drawdown.depth),
        "drawdown_peak": drawdown.peak,
        "drawdown_trough": drawdown.trough,
        "drawdown_recovery": drawdown.recovery,
    }


def _benchmark_fields(against: Against) -> dict[str, Any]:
    return {
        "name": against.name,
        "from": against.timeline.label(0),
        "to": against.timeline.label(-1),
        "return_pct": f.pct(against.total),
        "excess_pct": f.pct(against.excess),
        "tracking_error_pct": f.pct(against.tracking_error),
        "beta": against.beta,
        "correlation": against.correlation,
    }


def benchmark_figures(against: Against) -> dict[str, str]:
    return {
        "The index's return": f.change(against.own_return),
        "The benchmark's": f.change(against.total),
        "Excess": f.change(against.excess),
        "Tracking error": f.percent(against.tracking_error),
        "Beta": f.fixed(against.beta, 2),
        "Correlation": f.fixed(against.correlation, 2),
    }


def drawdown_words(drawdown: Drawdown) -> str:
    recovery = f"recovered by {drawdown.recovery}" if drawdown.recovery else "not yet recovered"
    return f"from {drawdown.peak or 'the base'} to {drawdown.trough or 'now'}, {recovery}"


def year_rows(years: list[Year]) -> list[list[str]]:
    def cell(value: float | None) -> str:
        return "" if value is None else f.signed(100 * value, 1)

    return [[str(year.year), *map(cell, year.months), cell(year.total)] for year in years]


def performance_document(performance: Performance) -> Document:
    result, timeline, kinds = performance.result, performance.timeline, performance.kinds
    headline_kind, headline = next(iter(kinds.items()))
    span = {"from": timeline.label(0), "to": timeline.label(-1)}

    def fields() -> dict[str, Any]:
        by_kind = {
            kind: _measure_fields(own)
            | {"returns_pct": {period: f.pct(value) for period, value in own.periods.items()}}
            for kind, own in kinds.items()
        }
        return {
            "name": result.name,
            **span,
            "start_level": performance.levels[0],
            "end_level": performance.levels[-1],
            "kind": headline_kind,
            **by_kind[headline_kind],
            "real_return_pct": f.pct(kinds["real"].total) if "real" in kinds else None,
            **money_weighted_fields(performance.money_weighted),
            "benchmark": _benchmark_fields(performance.benchmark) if performance.benchmark else None,
            "periods_a_year": performance.periods_a_year,
            "kinds": by_kind,
            "years": [
                {
                    "year": year.year,
                    "return_pct": f.pct(year.total),
                    "months_pct": [f.pct(month) for month in year.months],
                }
                for year in performance.years
            ],
        }

    against = _benchmark_fields(performance.benchmark) if performance.benchmark else {}
    rows = [[kind, *span.values(), *_measure_fields(own).values()] for kind, own in kinds.items()]
    return Document(
        fields,
        ["kind", *span, *_measure_fields(headline), *(f"benchmark_{name}" for name in against)],
        lambda: [[*rows[0], *against.values()], *([*row, *[None] * len(against)] for row in rows[1:])],
        f.fixed(f.pct(headline.total), details(result).decimals, group=""),
        lambda everything: _blocks(performance, everything),
    )


def _blocks(performance: Performance, everything: bool) -> Iterator[Block]:
    kinds, decimals = performance.kinds, details(performance.result).decimals
    headline, names = next(iter(kinds.values())), f.date_names(performance.timeline.labels())
    first, last = (f.fixed(performance.levels[row], decimals) for row in (0, -1))
    yield Heading(performance.result.name, f"{first} ({names[0]}) to {last} ({names[-1]})")
    titles = [Column("", "label"), *(Column(kind_name(performance.result, kind), "change") for kind in kinds)]
    frequency = f" ({performance.periods_a_year:.0f} a year)" if performance.periods_a_year else ""
    yearly = [["A year (CAGR)", *(f.change(own.annual) for own in kinds.values())]]
    yield Grid(
        "",
        titles,
        [
            ["Return", *(f.change(own.total) for own in kinds.values())],
            *(yearly if spans_a_year(performance.timeline) else []),
            [f"Volatility{frequency}", *(f.percent(own.volatility) for own in kinds.values())],
            ["Largest drawdown", *(f.percent(own.drawdown.depth) for own in kinds.values())],
        ],
    )
    if headline.drawdown.depth:
        yield Words(f"The drawdown ran {drawdown_words(headline.drawdown)}.")
    if money := performance.money_weighted:
        yield Words(money_weighted_words(money) + ".")
    if against := performance.benchmark:
        title = f"Against {against.name}, from {against.timeline.label(0)} to {against.timeline.label(-1)}"
        figures = list(benchmark_figures(against).items())
        yield Grid(title, [Column("", "label"), Column(titles[1].title, "change")], figures)
    if performance.timeline.has_calendar(-1):
        rows = [
            [f.period_name(period), *(f.change(own.periods[period]) for own in kinds.values())] for period in PERIODS
        ]
        yield Grid(f"Periods to {names[-1]}", titles, rows)
    if performance.years:
        rows_shown, caption = shortened(year_rows(performance.years), everything, 10, "latest years", tail=True)
        months = [Column(name, "change") for name in (*calendar.month_abbr[1:], "Year")]
        if not any(cell for row in rows_shown for cell in row[1:-1]):
            yield Grid(
                "By year, %", [Column("", "label"), months[-1]], [[row[0], row[-1]] for row in rows_shown], caption
            )
            return
        # Twelve months and a year do not fit in 80 columns, so the halves go one under the other.
        yield Grid("By month, %", [Column("", "label"), *months[:6]], [row[:7] for row in rows_shown])
        yield Grid("", [Column("", "label"), *months[6:]], [[row[0], *row[7:]] for row in rows_shown], caption)
