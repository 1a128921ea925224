"""A stored table's rows as a command writes them, whatever a spreadsheet has made of them."""

from collections.abc import Callable

from indexcalc.files.prices.stored import read_stored
from indexcalc.files.table.columns import ColumnRequest
from indexcalc.files.table.sheet import open_sheet
from indexcalc.files.text.numbers import parse_number
from indexcalc.files.text.rows import as_text, number_text
from indexcalc.model.basket import Basket, Source
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place


def plain_rows(source: Source, basket: Basket, is_figure: Callable[[str], bool]) -> list[list[str]]:
    """With the header first. `is_figure` is asked of each column's name. Other columns stay as they are."""

    def read(candidate: Source, log: Log) -> list[list[str]]:
        sheet = open_sheet(candidate, log)
        table = sheet.read(ColumnRequest(range(len(sheet.names)), [], ragged=True))
        figures, date = [n for n, name in enumerate(sheet.names) if is_figure(name)], sheet.require("date")
        decimal, columns = sheet.decimal_mark(figures), []
        for column, cells in table.texts.items():
            if column == date:
                dates = sheet.dates(cells, table)
                texts = [str(Period(dates.frequency, ordinal)) for ordinal in dates.ordinals.tolist()]
            else:
                texts = [
                    _figure(text, decimal, sheet.place) if column in figures else as_text(text) for text in cells.values
                ]
            columns.append([texts[code] for code in cells.codes.tolist()])
        log.stop_on_errors()
        return [sheet.names, *map(list, zip(*columns))]

    return read_stored(source, basket, read, Log())


def _figure(text: str, decimal: str, place: Place) -> str:
    try:
        return number_text(parse_number(text, decimal))
    except ValueError as error:
        raise InputError(str(error), Place(place.file)) from None
