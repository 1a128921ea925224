"""A price index's table of weights: one basket of them, or one from each of several periods."""

from indexcalc.files.prices.dating import date_columns, period_columns
from indexcalc.files.prices.labels import has_date_in_name
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.reader import read_prices
from indexcalc.files.prices.spending import spending_column
from indexcalc.files.table.sheet import Sheet
from indexcalc.model.periods import NO_DAYS, Period
from indexcalc.model.weights import Weights


def read_weights(sheet: Sheet) -> Weights:
    dates = date_columns(sheet)
    is_dated = bool(dates or period_columns(sheet)) or has_date_in_name(sheet.name)
    table = read_prices(sheet, Purpose("weight", date=None if is_dated else Period("step", 1)))
    says_from = len(dates) == 1 and sheet.plain_names[dates[0]] == "from"
    calendar = table.timeline.calendar()
    is_yearly = is_dated and not says_from and calendar.frequency == "year"
    timeline = calendar if is_yearly else table.timeline
    if not is_dated:
        timeline = NO_DAYS.after_undated(1)
    is_spending = sheet.find("weight") is None and spending_column(sheet) is not None
    return Weights(table._replace(timeline=timeline), is_yearly, is_spending)
