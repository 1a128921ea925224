"""The factsheet's tables. Each has a limit on its rows, so that all fit on two pages, and says what it leaves out."""

import calendar
from collections.abc import Sequence
from typing import NamedTuple

from indexcalc.api.views.explaining import Explanation
from indexcalc.api.views.factsheet import Factsheet, Group
from indexcalc.model.result import Details, Result, details, method_of
from indexcalc.model.wording import count
from indexcalc.render import figures as f
from indexcalc.render.derived import derived_grids
from indexcalc.render.divisors import divisor_cells
from indexcalc.render.document import Column, Grid, without_empty_columns
from indexcalc.render.explanation import largest_parts, share_of
from indexcalc.render.performance import year_rows
from indexcalc.render.portfolio import holdings_grid
from indexcalc.render.summary import by_weight, kind_name

# `make browser` shows whether these still fit.
_MOST_MEMBERS = 10
_MOST_GROUPS = 12
_MOST_YEARS = 10
_MOST_DIVISORS = 5
_MOST_STAGES = 5
_DIVISOR_DIGITS = 8
_PERIODS = ("1m", "3m", "ytd", "1y", "3y", "5y", "since_base")


class Table(NamedTuple):
    # Its caption stands beside the title.
    grid: Grid
    # Its class in the style sheet.
    style: str
    # For each row: words after its first cell, and the length of a bar, as a percentage with the figure's sign.
    names: Sequence[str] = ()
    bars: Sequence[float] = ()
    footnote: str = ""

    @property
    def longest_figure(self) -> int:
        """In letters. It decides how many figures a phone shows side by side."""
        return max((len(cell) for row in self.grid.rows for cell in row[1:]), default=0)


def has_history(result: Result) -> bool:
    """A snapshot's two prices say nothing of the time between them."""
    return int(details(result).timeline.dated.sum()) > 2


def series_name(result: Result, kind: str) -> str:
    return "Index" if method_of(result).consumer else f"{kind_name(result, kind)} return"


def returns_table(sheet: Factsheet) -> Table | None:
    """None where it would only repeat the change since the base."""
    result, returns = sheet.summary.result, sheet.summary.returns
    periods = _PERIODS if details(result).timeline.has_calendar(-1) and has_history(result) else ("since_base",)
    if len(periods) == len(returns) == 1:
        return None
    columns = [Column("", "label"), *(_change_column(result, f.period_name(period)) for period in periods)]
    rows = [[series_name(result, kind), *(f.change(own[p]) for p in periods)] for kind, own in returns.items()]
    title = "Inflation" if method_of(result).consumer else "Returns"
    return Table(Grid(title, columns, rows, "not annualised"), "returns folds")


def holdings_table(extra: Details) -> Table | None:
    if not (extra.cash_flows and extra.members):
        return None
    caption = _part("largest", _MOST_MEMBERS, len(extra.members))
    return Table(holdings_grid(extra, by_weight(extra)[:_MOST_MEMBERS], caption), "holdings folds")


def underlying_table(extra: Details) -> Table | None:
    if not extra.chain:
        return None
    grid = next(derived_grids(extra))
    caption = _part("nearest", _MOST_STAGES, len(grid.rows))
    return Table(grid._replace(rows=grid.rows[:_MOST_STAGES], caption=caption), "underlying folds")


def weights_table(sheet: Factsheet) -> Table | None:
    result, extra = sheet.summary.result, details(sheet.summary.result)
    members = [member for member in by_weight(extra)[:_MOST_MEMBERS] if member.weight and f.is_known(member.weight)]
    if extra.cash_flows or not members:
        return None
    columns = [Column(_noun(result), "text"), Column("Weight")]
    rows = [[member.symbol, f.percent(member.weight)] for member in members]
    footnote = ""
    if sheet.concentration and len(extra.members) > 5:
        footnote = f"The five largest make up {f.percent(sheet.concentration.top_five)}."
    grid = Grid("Weights", columns, rows, _part("largest", len(members), len(extra.members)))
    names, bars = [member.name or "" for member in members], _bars([member.weight or 0.0 for member in members])
    return Table(grid, "weights", names, bars, footnote)


def contributions_table(explanation: Explanation | None) -> Table | None:
    if explanation is None or not explanation.members or not details(explanation.result).has_base:
        return None
    result, parts = explanation.result, largest_parts(explanation.members, _MOST_MEMBERS)
    columns = [Column(_noun(result), "text"), Column("Points"), Column("Of the index")]
    rows = [[part.symbol, *_points_cells(part.points, explanation)] for part in parts]
    total = ["Total", *_points_cells(result.level - explanation.start_level, explanation)]
    grid = Grid("Contributions", columns, rows, _since(explanation), total)
    return Table(grid, "contributions", bars=_bars([part.points for part in parts]))


def groups_table(sheet: Factsheet) -> Table | None:
    if not sheet.groups:
        return None
    result, extra = sheet.summary.result, details(sheet.summary.result)
    groups = _with_the_rest_as_one(sheet.groups)
    columns = [Column("Group", "text"), Column("Weight"), Column(f"{_noun(result)}s")]
    rows = [[group.name or "(no group)", f.percent(group.weight), f"{group.members:,}"] for group in groups]
    remarks = ["cash has no group"] if extra.cash_flows and extra.cash_flows.cash else []
    if (explanation := sheet.explanation) and explanation.members and extra.has_base:
        columns += [_change_column(result, "Points"), _change_column(result, "Of the index")]
        rows = [[*row, *_points_cells(group.points, explanation)] for row, group in zip(rows, groups)]
        remarks.insert(0, f"points {_since(explanation)}")
    grid = Grid("By group", columns, rows, "; ".join(remarks))
    return Table(grid, "groups folds", bars=_bars([group.weight for group in groups]))


def years_table(sheet: Factsheet) -> Table | None:
    result, years = sheet.summary.result, sheet.performance.years
    if not years or not has_history(result):
        return None
    titles = (*calendar.month_abbr[1:], "Year")
    columns = [Column("", "label"), *(_change_column(result, title) for title in titles)]
    caption = "; ".join(filter(None, ["change in the level, %", _part("latest", _MOST_YEARS, len(years), " years")]))
    grid = Grid("By month", columns, year_rows(years[-_MOST_YEARS:]), caption)
    if any(cell for row in grid.rows for cell in row[1:-1]):
        return Table(grid, "months folds")
    return Table(without_empty_columns(grid._replace(title="By year")), "years")


def divisors_table(extra: Details) -> Table | None:
    if extra.cash_flows or not extra.divisor_history:
        return None
    rows = []
    for change in extra.divisor_history[-_MOST_DIVISORS:]:
        date, _, reason = divisor_cells(change, brief=True)
        rows.append([date, f.significant(change.divisor, _DIVISOR_DIGITS), reason])
    columns = [Column("Date", "label"), Column("Divisor"), Column("Reason", "text")]
    caption = "; ".join(filter(None, ["rounded", _part("latest", _MOST_DIVISORS, len(extra.divisor_history))]))
    return Table(Grid("Divisor history", columns, rows, caption), "divisors folds")


def _with_the_rest_as_one(groups: list[Group]) -> list[Group]:
    if len(groups) <= _MOST_GROUPS:
        return groups
    rest = groups[_MOST_GROUPS - 1 :]
    _, members, weights, points = zip(*rest)
    others = Group(count(len(rest), "other group"), sum(members), sum(weights), sum(points))
    return [*groups[: _MOST_GROUPS - 1], others]


def _part(which: str, shown: int, whole: int, noun: str = "") -> str:
    return f"{which} {shown} of {whole:,}{noun}" if whole > shown else ""


def _noun(result: Result) -> str:
    return method_of(result).member_noun.capitalize()


def _change_column(result: Result, title: str) -> Column:
    """Rising consumer prices are no gain, so they get no colour."""
    return Column(title, "number" if method_of(result).consumer else "change")


def _since(explanation: Explanation) -> str:
    return f"since {details(explanation.result).timeline.label(explanation.first) or 'the base'}"


def _points_cells(points: float, explanation: Explanation) -> list[str]:
    return [f.signed(points, details(explanation.result).decimals), f.change(share_of(points, explanation))]


def _bars(values: Sequence[float]) -> list[float]:
    known = [value if f.is_known(value) else 0.0 for value in values]
    longest = max(map(abs, known)) or 1.0
    return [round(100 * value / longest, 1) for value in known]
