"""`report`: one self-contained page, which prints on at most two sheets of A4."""

from importlib.resources import files
from math import ceil
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined

from indexcalc.analysis.returns import spans_a_year
from indexcalc.api.views.factsheet import Factsheet
from indexcalc.api.views.summary import kinds_of
from indexcalc.model.arrays import Floats
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import Log
from indexcalc.model.result import Result, base_level, details, method_of
from indexcalc.model.wording import count
from indexcalc.render import factsheet_tables as tables
from indexcalc.render import figures as f
from indexcalc.render.performance import benchmark_figures, drawdown_words
from indexcalc.render.portfolio import money_figures
from indexcalc.render.summary import heading_of, headline_of
from indexcalc.render.svg import Plot, Series, plot

# The room for warnings on paper.
_WARNING_LINES = 12
_MOST_LINES_A_WARNING = 4
_LETTERS_A_LINE = 110


def factsheet_page(sheet: Factsheet, log: Log) -> str:
    environment = Environment(
        loader=FunctionLoader(lambda name: files(__package__).joinpath(name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_printable,
    )
    environment.globals["count"] = count
    return environment.get_template("factsheet.html").render(_content(sheet), warnings=_on_paper(log.warnings)) + "\n"


def _printable(value: object) -> object:
    """A macro's output is markup already, and keeps its line breaks."""
    return f.printable(value) if isinstance(value, str) and not hasattr(value, "__html__") else value


def _content(sheet: Factsheet) -> dict[str, Any]:
    result, extra = sheet.summary.result, details(sheet.summary.result)
    is_cpi, drawdown = method_of(result).consumer, sheet.performance.kinds["price"].drawdown
    has_history = tables.has_history(result)
    return {
        "is_cpi": is_cpi,
        "heading": heading_of(result),
        "headline": headline_of(sheet.summary),
        "money": money_figures(extra.cash_flows, extra.has_base) if extra.cash_flows else {},
        "key_figures": _key_figures(sheet),
        "levels": _level_plot(sheet) if has_history else None,
        "returns": tables.returns_table(sheet),
        "benchmark": _benchmark(sheet),
        "annual_rates": _percent_plot(result, sheet.annual_rates, "first") if has_history and is_cpi else None,
        "drawdowns": _percent_plot(result, sheet.drawdowns, "loss") if _shows_drawdown(sheet) else None,
        "largest_drawdown": f"The largest, {f.percent(drawdown.depth)}, ran {drawdown_words(drawdown)}.",
        "underlying": tables.underlying_table(extra),
        "groups": tables.groups_table(sheet),
        "holdings": tables.holdings_table(extra),
        "weights": tables.weights_table(sheet),
        "contributions": tables.contributions_table(sheet.explanation),
        "years": tables.years_table(sheet),
        "divisors": tables.divisors_table(extra),
        "base": _base(result),
        "kinds": sheet.summary.returns,
    }


def _shows_drawdown(sheet: Factsheet) -> bool:
    result = sheet.summary.result
    has_fallen = bool(sheet.performance.kinds["price"].drawdown.depth)
    return has_fallen and tables.has_history(result) and not method_of(result).consumer


def _key_figures(sheet: Factsheet) -> dict[str, str]:
    summary, own = sheet.summary, sheet.performance.kinds["price"]
    returns = summary.returns["price"]
    figures = {"Since base": f.change(returns["since_base"])}
    if spans_a_year(sheet.performance.timeline):
        figures |= {"One year": f.change(returns["1y"]), "Annualised": f.change(own.annual)}
    if tables.has_history(summary.result):
        if method_of(summary.result).consumer:
            figures["Latest period"] = f.change(summary.change_rate)
        else:
            figures |= {"Volatility": f.percent(own.volatility), "Largest drawdown": f.percent(own.drawdown.depth)}
    if summary.money_weighted:
        figures["Money-weighted"] = f.change(summary.money_weighted.total)
    return {title: value for title, value in figures.items() if value != f.NOT_AVAILABLE}


def _benchmark(sheet: Factsheet) -> dict[str, Any] | None:
    against = sheet.performance.benchmark
    if against is None:
        return None
    kind = tables.series_name(sheet.summary.result, "price").lower()
    span = f"{kind}, {against.timeline.label(0)} to {against.timeline.label(-1)}"
    return {"name": against.name, "span": span, "figures": benchmark_figures(against)}


def _chart_timeline(result: Result) -> Timeline:
    timeline = details(result).timeline
    return timeline.calendar() if method_of(result).consumer else timeline


def _level_plot(sheet: Factsheet) -> Plot | None:
    result, against = sheet.summary.result, sheet.performance.benchmark
    series = [
        Series(tables.series_name(result, kind), levels, style)
        for (kind, levels), style in zip(kinds_of(result).items(), ("first", "second"))
    ]
    if against and sheet.rebased_benchmark is not None:
        series.append(Series(f"{against.name}, rebased", sheet.rebased_benchmark, "benchmark"))
    return plot(_chart_timeline(result), series)


def _percent_plot(result: Result, fractions: Floats, style: str) -> Plot | None:
    return plot(_chart_timeline(result), [Series("", 100 * fractions, style)], "%", from_zero=True)


def _base(result: Result) -> str:
    extra = details(result)
    if not extra.has_base:
        return ""
    date = extra.timeline.label(0)
    return f.fixed(base_level(result), extra.decimals) + (f" ({date})" if date else "")


def _on_paper(warnings: list[str]) -> list[tuple[str, int]]:
    """Each with the lines that it may take in print, which are none once the room is used up."""
    allotted, used = [], 0
    for warning in warnings:
        lines = min(ceil(len(warning) / _LETTERS_A_LINE), _MOST_LINES_A_WARNING)
        used += lines
        allotted.append((warning, lines if used <= _WARNING_LINES else 0))
    return allotted
