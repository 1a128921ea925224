"""`report`: one self-contained page."""

import calendar
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from indexcalc.api.views.explaining import Explanation
from indexcalc.api.views.factsheet import Factsheet
from indexcalc.api.views.summary import kinds_of
from indexcalc.model.problems import Log
from indexcalc.model.result import base_level, details, method_of
from indexcalc.render import figures as f
from indexcalc.render.derived import derived_grids
from indexcalc.render.divisors import divisor_cells
from indexcalc.render.explanation import largest_parts, share_of
from indexcalc.render.performance import drawdown_words, year_rows
from indexcalc.render.portfolio import holdings_grid, money_figures
from indexcalc.render.summary import by_weight, heading_of, headline_of, kind_name
from indexcalc.render.svg import plot

_TOP = 10
_PERIODS = ("1m", "3m", "ytd", "1y", "3y", "5y", "since_base")


def factsheet_page(sheet: Factsheet, log: Log) -> str:
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.finalize = lambda value: f.printable(value) if type(value) is str else value
    template = environment.from_string(files(__package__).joinpath("factsheet.html").read_text(encoding="utf-8"))
    return template.render(_content(sheet) | {"warnings": log.warnings}) + "\n"


def _content(sheet: Factsheet) -> dict[str, Any]:
    result, extra = sheet.summary.result, details(sheet.summary.result)
    is_cpi, timeline = method_of(result).consumer, extra.timeline
    names = {kind: "Index" if is_cpi else f"{kind_name(result, kind)} return" for kind in f.KIND_NAMES}
    periods = _PERIODS if timeline.has_calendar(-1) else ("since_base",)
    second = sheet.annual_rates if is_cpi else sheet.drawdowns
    drawdown = sheet.performance.kinds["price"].drawdown
    members = [member for member in by_weight(extra)[:_TOP] if member.weight and f.is_known(member.weight)]
    members = [] if extra.cash_flows else members
    flows = extra.cash_flows
    changes = [] if flows else extra.divisor_history[-_TOP:]
    return {
        "is_cpi": is_cpi,
        "noun": method_of(result).member_noun.capitalize() if not flows else "Member",
        "grids": [*derived_grids(extra)][:1] if extra.chain else [],
        "heading": heading_of(result),
        "headline": headline_of(sheet.summary),
        "figures": _key_figures(sheet),
        "money": money_figures(flows, extra.has_base).items() if flows else (),
        "holdings": holdings_grid(extra, by_weight(extra)[:_TOP]) if flows and extra.members else None,
        "levels": plot(timeline, [(names[kind], own) for kind, own in list(kinds_of(result).items())[:2]], f.fixed),
        "second": plot(
            timeline, [("", 100 * second)], lambda value, decimals: f.fixed(value, decimals) + "%", from_zero=True
        ),
        "drawdown": f"The largest, {f.percent(drawdown.depth)}, ran {drawdown_words(drawdown)}."
        if drawdown.depth
        else "",
        "periods": [f.period_name(period) for period in periods],
        "returns": [
            (names[kind], [f.change(own[period]) for period in periods]) for kind, own in sheet.summary.returns.items()
        ],
        "months": [*calendar.month_abbr[1:], "Year"],
        "years": year_rows(sheet.performance.years)[-_TOP:],
        "members": [
            (m.symbol, m.name, f.percent(m.weight), 100 * (m.weight or 0) / (members[0].weight or 1)) for m in members
        ],
        "member_count": len(extra.members),
        "top_five": f.percent(sheet.concentration.top_five) if sheet.concentration and len(extra.members) > 5 else "",
        "movers": _movers(sheet.explanation) if sheet.explanation else None,
        "divisors": [divisor_cells(change, brief=True) for change in changes],
        "divisor_count": len(extra.divisor_history),
        "base": f"{f.fixed(base_level(result), extra.decimals)} ({f.date_names(timeline.labels())[0]})",
    }


def _key_figures(sheet: Factsheet) -> list[tuple[str, str]]:
    summary, own = sheet.summary, sheet.performance.kinds["price"]
    returns = summary.returns["price"]
    figures = {"Since base": f.change(returns["since_base"])}
    # A part of a year, annualised, would mislead a reader.
    if returns["1y"] is not None:
        figures |= {"One year": f.change(returns["1y"]), "Annualised": f.change(own.annual)}
    if method_of(summary.result).consumer:
        figures["Latest period"] = f.change(summary.change_rate)
    else:
        figures |= {"Volatility": f.percent(own.volatility), "Largest drawdown": f.percent(own.drawdown.depth)}
    if summary.money_weighted:
        figures["Money-weighted"] = f.change(summary.money_weighted.total)
    return [(title, value) for title, value in figures.items() if value != f.NOT_AVAILABLE]


def _movers(explanation: Explanation) -> dict[str, Any]:
    extra = details(explanation.result)
    parts = [(part.symbol, part.points) for part in largest_parts(explanation.members, _TOP)]
    largest = max((abs(points) for _, points in parts), default=0.0) or 1.0
    moved = explanation.result.level - explanation.start_level
    return {
        "since": f.date_names(extra.timeline.labels())[explanation.first],
        "rows": [
            (
                name,
                f.signed(points, extra.decimals),
                f.change(share_of(points, explanation)),
                100 * abs(points) / largest,
            )
            for name, points in parts
        ],
        "total": (f.signed(moved, extra.decimals), f.change(share_of(moved, explanation))),
    }
