"""One table of prices, in any layout."""

from indexcalc.files.prices.layouts import Layout, find_layout, in_words, traits_of
from indexcalc.files.prices.long import LongRows, read_long
from indexcalc.files.prices.merging import tables_from
from indexcalc.files.prices.offices.recognition import is_statistical
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.rates import without_named_members
from indexcalc.files.prices.spending import spending_column
from indexcalc.files.prices.unlabelled_rates import warn_of_unlabelled_rates
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.currency_signs import warn_of_mixed_currencies
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError


def read_as_written(sheet: Sheet, purpose: Purpose) -> PriceTable:
    """Rates stay rates."""
    found = read_for_joining(sheet, purpose)
    return found if isinstance(found, PriceTable) else tables_from([found], sheet.name, purpose, sheet.log)[0]


def read_prices(sheet: Sheet, purpose: Purpose) -> PriceTable:
    table = read_as_written(sheet, purpose)
    if not sheet.source.rates:
        return table
    from indexcalc.files.prices.compounding import compounded

    return compounded([table], sheet.log)


def read_for_joining(sheet: Sheet, purpose: Purpose) -> PriceTable | LongRows:
    """A long table stays as rows, because other files may have more of them."""
    if not sheet.sample_rows:
        raise InputError("the table has a header but no rows; check the download", sheet.place)
    if sheet.labelled:
        from indexcalc.files.prices.offices.labelled import labelled_layout

        layout = labelled_layout(sheet)
    elif is_statistical(sheet) and (rows := _observations(sheet, purpose)):
        return rows
    else:
        takes_spending = purpose.field == "weight" or (purpose.consumer and sheet.find("quantity") is not None)
        layout = find_layout(sheet, purpose.field, spending_column(sheet) if takes_spending else None)
    if sheet.units and purpose.one_currency and not purpose.own_currencies and layout.form == "wide":
        _warn_of_currencies_in_units(sheet, layout, purpose)
    if purpose.field == "close" and not purpose.expected:
        warn_of_unlabelled_rates(sheet, layout)
    if layout.form == "long":
        return read_long(sheet, layout, purpose)
    if layout.form == "wide":
        from indexcalc.files.prices.wide import read_wide

        table = read_wide(sheet, layout, purpose)
    else:
        from indexcalc.files.prices.across import read_across

        table = read_across(sheet, layout, purpose)
    sheet.log.stop_on_errors()
    if layout.form == "wide" and not sheet.source.rates:
        table = without_named_members(table, purpose.expected)
    return table._replace(reading=in_words(sheet, layout), **traits_of(sheet, layout)._asdict())


def _observations(sheet: Sheet, purpose: Purpose) -> LongRows | None:
    from indexcalc.files.prices.offices.dimensions import dimensions_of
    from indexcalc.files.prices.offices.observations import read_observations

    dimensions = dimensions_of(sheet)
    return read_observations(sheet, dimensions, purpose) if dimensions else None


def _warn_of_currencies_in_units(sheet: Sheet, layout: Layout, purpose: Purpose) -> None:
    assert sheet.units
    members = [own[0] for symbol, own in layout.series.items() if symbol in purpose.expected or not purpose.listed]
    units = {sheet.units.cell(column).strip("()[]") for column in members}
    warn_of_mixed_currencies(units & CURRENCY_CODES, sheet.place, sheet.log)
