"""A price index's table of weights: one basket of them, or one from each of several periods."""

from indexcalc.files.prices.dating import date_columns, period_columns
from indexcalc.files.prices.labels import has_date_in_name
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.reader import read_prices
from indexcalc.files.prices.spending import spending_column
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import Sheet
from indexcalc.model.periods import NO_DAYS, Period
from indexcalc.model.problems import Log
from indexcalc.model.weights import Weights
from indexcalc.model.wording import first_few

# The names of a column of periods from which weights hold until the next.
_FROM = ("from", "validfrom", "effectivefrom", "effectivedate", "since", "start")


def read_weights(sheet: Sheet) -> Weights:
    sheet = _itemised(_dated_by_its_from(sheet))
    dates = date_columns(sheet)
    is_dated = bool(dates or period_columns(sheet)) or has_date_in_name(sheet.name)
    date = None if is_dated else Period("step", 1)
    groups, has_namesakes = _groups_in(sheet, dates)
    # As among consumer prices, an item in two groups is then two items.
    table = read_prices(sheet, Purpose("weight", consumer=has_namesakes, date=date))
    if not has_namesakes:
        table = table._replace(groups={item: groups[item] for item in table.symbols if item in groups})
    says_from = len(dates) == 1 and sheet.plain_names[dates[0]] in _FROM
    calendar = table.timeline.calendar()
    is_yearly = is_dated and not says_from and calendar.frequency == "year"
    timeline = calendar if is_yearly else table.timeline
    if not is_dated:
        timeline = NO_DAYS.after_undated(1)
    is_spending = sheet.find("weight") is None and spending_column(sheet) is not None
    return Weights(table._replace(timeline=timeline), is_yearly, is_spending)


def _dated_by_its_from(sheet: Sheet) -> Sheet:
    """Years and plain integers do not look like dates, so only the column's name tells."""
    column = next((n for n, name in enumerate(sheet.plain_names) if name in _FROM and n not in sheet.ignored), None)
    if column is None or date_columns(sheet):
        return sheet
    return _with_column(sheet, "date", column)


def _itemised(sheet: Sheet) -> Sheet:
    """A budget lists categories and what is spent on each, and a pandas Series has labels under no name."""
    known = {sheet.find("weight"), spending_column(sheet), *date_columns(sheet)}
    others = [column for column in range(len(sheet.names)) if column not in known]
    has_figures = sheet.find("weight") is not None or spending_column(sheet) is not None
    if len(others) == 1 and (others[0] == sheet.find("group") or (has_figures and not sheet.names[others[0]])):
        return _with_column(sheet, "symbol", others[0])
    return sheet


def _with_column(sheet: Sheet, field: str, column: int) -> Sheet:
    stated = {**sheet.source.columns, field: sheet.names[column] or str(column + 1)}
    return Sheet(sheet.source._replace(columns=stated), sheet.content, sheet.log)


def _groups_in(sheet: Sheet, dates: tuple[int, ...]) -> tuple[dict[str, str], bool]:
    """Each item's last group, and whether any item is in two on one date."""
    item, group = sheet.find("symbol"), sheet.find("group")
    if item is None or group is None or item == group:
        return {}, False
    columns = [*dates, item, group]
    # Any faults are reported as the weights are read.
    table = Sheet(sheet.source, sheet.content, Log()).read(ColumnRequest(columns, [], ragged=True))
    rows = dict.fromkeys(tuple(table.texts[column].at(row) for column in columns) for row in range(table.size))
    grouped = [row for row in rows if row[-1]]
    groups, has_namesakes = {row[-2]: row[-1] for row in grouped}, len({row[:-1] for row in grouped}) < len(grouped)
    if not has_namesakes:
        _warn_of_moves(sheet, {row[-2] for row in grouped if row[-1] != groups[row[-2]]}, groups)
    return groups, has_namesakes


def _warn_of_moves(sheet: Sheet, items: set[str], groups: dict[str, str]) -> None:
    if items:
        counted = first_few([f"{item} in {groups[item]}" for item in sorted(items)])
        sheet.log.warn(
            f"an item that changes group counts in one for all periods: {counted}; give each a single group,"
            " or list that column in columns: {ignore: [...]}",
            sheet.place,
        )
