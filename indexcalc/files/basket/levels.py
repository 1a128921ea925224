"""A file of index levels, and how to tell one from a table that is a basket."""

import numpy as np

from indexcalc.files.basket.table_kinds import amounts_beside_prices, has_dealings, has_flows, is_dated
from indexcalc.files.basket.textbook.layout import is_textbook
from indexcalc.files.prices.downloads.bars import refuse_bars
from indexcalc.files.prices.downloads.other_columns import has_high_and_low
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.reader import read_prices
from indexcalc.files.system.content import load as load_content
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.vocabulary import plain
from indexcalc.model.arrays import Floats
from indexcalc.model.basket import Source
from indexcalc.model.prices import LevelFile
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import first_few, unknown


def is_a_basket(source: Source, has_method: bool) -> bool:
    """Whether a table is a basket. With a method, one of several columns of prices is too."""
    content = load_content(source, Log())
    if has_dealings(source, content):
        return True
    sheet = Sheet(source, content, Log())
    if is_textbook(sheet):
        return True
    has_quantities = sheet.find("quantity") is not None and sheet.find("symbol") is not None
    if has_flows(sheet) or has_quantities or amounts_beside_prices(sheet):
        return True
    return not is_dated(sheet) or (has_method and len(sheet.names) > 2 and sheet.find("close") is None)


def read_level_file(source: Source, name: str | None, option: str, log: Log, likely: str = "level") -> LevelFile:
    """`name` picks one of several series, as `option` does for a user. Without it, one that is called `likely` does."""
    sheet = open_sheet(source, log)
    table = read_prices(sheet, Purpose(listed=True, with_adjusted=True))
    if name is None and len(table.symbols) > 1:
        name = next((symbol for symbol in table.symbols if symbol.lower() in ("level", likely.lower())), None)
        if name is None:
            refuse_bars(sheet, [column for column, own in enumerate(sheet.names) if own in table.symbols])
            raise InputError(
                f"it holds several series ({first_few(table.symbols)}); choose one with {option}", Place(sheet.name)
            )
    if name is not None and name not in table.symbols:
        raise InputError(unknown("series", name, table.symbols), Place(sheet.name))
    is_alone = len(table.symbols) == 1
    table = table.select([name or table.symbols[0]])
    table.refuse_rates()
    table = table._replace(quoted_in={table.symbols[0]: _stated_currencies(sheet)})
    rows = np.flatnonzero(~np.isnan(table.closes[:, 0]))
    if not len(rows):
        raise InputError(f"{table.symbols[0]} has no levels; choose another series", Place(sheet.name))
    # One series among several may well start later or end earlier than its file.
    span = np.arange(table.timeline.size) if is_alone else np.arange(rows[0], rows[-1])
    empty = [str(table.timeline.label(row)) for row in np.setdiff1d(span, rows, True)]
    if empty:
        log.note(f"no level for {first_few(empty)}", Place(sheet.name))
    if table.is_more_than_closes or table.adjusted or has_high_and_low(sheet.plain_names):
        unknown_yet = np.full(len(rows), np.nan)
        return LevelFile(table, rows, unknown_yet, unknown_yet, is_download=True)
    gross, net = (_beside_the_level(sheet, name, table.timeline.size)[rows] for name in ("total_return", "net_return"))
    return LevelFile(table, rows, gross, net, is_download=False)


def _stated_currencies(sheet: Sheet) -> frozenset[str]:
    """In a column, or as MSCI has it, in a row above the header."""
    texts = [cell for row in sheet.above if plain(row.cell(0)) == "currency" for cell in row.cells[1:]]
    if (column := sheet.find("currency")) is not None:
        texts = list(sheet.cells.texts(column))
    codes = frozenset(filter(None, texts))
    return codes if codes <= CURRENCY_CODES else frozenset()


def _beside_the_level(sheet: Sheet, name: str, size: int) -> Floats:
    """A published file has its total and net return too."""
    is_published = {name, "level"} <= set(sheet.names) and not sheet.source.columns
    if not (is_published and sheet.cells.has(is_number, sheet.names.index(name))):
        return np.full(size, np.nan)
    other = Sheet(sheet.source._replace(columns={"close": name}), sheet.content, Log())
    return read_prices(other, Purpose()).closes[:, 0]
