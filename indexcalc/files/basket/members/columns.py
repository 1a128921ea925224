"""Which column of a table of members is which, and what became of the others."""

from collections.abc import Collection, Mapping

from indexcalc.files.basket.constituents import FIELDS
from indexcalc.files.prices.dating import starts_with_row_numbers
from indexcalc.files.prices.downloads.other_columns import has_high_and_low
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.fields import TEXT_FIELDS
from indexcalc.files.text.headings import BASE, parse_heading
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.vocabulary import KNOWN, MISSING, NAMES
from indexcalc.files.text.words import headings, lists
from indexcalc.model.problems import InputError
from indexcalc.model.rulebook.fields import field_key
from indexcalc.model.wording import first_few, quoted

_MEASURES = {
    "price": headings.PRICE,
    "shares": headings.SHARES,
    "quantity": headings.QUANTITY,
    "weight": headings.WEIGHT,
    "market_value": headings.VALUE,
}


def names_of(field: str) -> tuple[str, ...]:
    """The best first."""
    surest = lists.TICKERS if field == "symbol" else ()
    return (*surest, *NAMES.get(field, ()), *lists.LIST_NAMES.get(field, ()))


def find(sheet: Sheet, field: str) -> int | None:
    return sheet.find(field, names=names_of(field))


def find_in_other_words(sheet: Sheet, field: str, taken: Collection[int]) -> int | None:
    """The only column of a measure, under a name such as "Price per share" or "No. of shares (millions)"."""
    fitting = []
    for column, name in enumerate(sheet.names):
        is_open = column not in taken and sheet.plain_names[column] and name.lower() not in KNOWN
        heading = parse_heading(name) if is_open else None
        if heading and heading.measure == _MEASURES.get(field) and heading.side != BASE:
            # Q1 is a quarter, unless there are prices of several periods.
            is_quarter = field == "quantity" and isinstance(heading.stamp, int)
            if not (is_quarter or is_vague(sheet, column)) and sheet.cells.has(is_number, column):
                fitting.append(column)
    return fitting[0] if len(fitting) == 1 else None


def is_vague(sheet: Sheet, column: int) -> bool:
    """A bare "Value" may be a price, a market value or an index."""
    return sheet.plain_names[column] in ("value", "values", "v")


def with_symbols(sheet: Sheet, columns: Mapping[str, int], taken: Collection[int] = ()) -> dict[str, int]:
    """Where no column is named as the symbols, the names stand in, or else the first column."""
    columns, first = dict(columns), int(starts_with_row_numbers(sheet))
    if "symbol" in columns:
        return columns
    is_free = first < len(sheet.names) and first not in (*taken, *columns.values(), *sheet.ignored)
    if "name" not in columns and has_high_and_low(sheet.plain_names) and not sheet.cells.texts(0):
        raise InputError("column 1 is empty, so the prices have no dates or symbols; fill it in", sheet.place)
    if "name" in columns:
        columns["symbol"] = columns.pop("name")
    elif (columns or taken) and is_free and sheet.plain_names[first] not in KNOWN and _holds_names(sheet, first):
        sheet.log.note(f"column {first + 1} is read as the symbols", sheet.place)
        columns["symbol"] = first
    elif "group" in columns and (taken or len(columns) > 1) and not sheet.cells.repeats(columns["group"]):
        columns["symbol"] = columns.pop("group")
    else:
        sheet.require("symbol")
    return columns


def _holds_names(sheet: Sheet, column: int) -> bool:
    """Some tickers are numbers, such as 7203."""
    texts = sheet.cells.texts(column)
    return 2 * sum(map(is_number, texts)) < len(texts) or not texts


def account_for(
    sheet: Sheet, columns: Mapping[str, int], fields: Collection[str] = (), named: Collection[str] = ()
) -> tuple[str, ...]:
    """Say what is used and report the rest. `fields` are those that the table has besides `columns`, and `named`
    are the keys of those that a rule reads.

    Returns the names of the columns of figures that were not understood.
    """
    accounting = sheet.accounting
    for field, column in columns.items():
        accounting.use(column, field.replace("market_value", "market value"))
    _use_named(sheet, named)
    if starts_with_row_numbers(sheet):
        accounting.leave_out(0, "row numbers")
    rivals = {name: field for field in columns for name in names_of(field)}
    beside = {name: why for why, names in lists.BESIDE_MEMBERS.items() for name in names}
    for column in accounting.unaccounted():
        name = sheet.plain_names[column]
        if name in beside:
            accounting.leave_out(column, beside[name])
        elif name in rivals:
            why = f"{quoted(sheet.names[columns[rivals[name]]])} is the {rivals[name]}"
            accounting.leave_out(column, why)
            if rivals[name] in _MEASURES:
                sheet.log.note(f"{quoted(sheet.names[column])} is left out, since {why}", sheet.place)
        elif name in (*NAMES["location"], *NAMES["date"]):
            accounting.leave_out(column, "describes the security")
    if "currency" not in columns:
        _warn_of_unread_currencies(sheet)
    lacking = [field for field in FIELDS if field not in (*columns, *fields, *TEXT_FIELDS, "factor")]
    sheet.warn_of_misspelt_columns([sheet.names[column] for column in accounting.unaccounted()], lacking)

    def has_figures(column: int) -> bool:
        # A ratio such as 2:1 is a figure too.
        return sheet.cells.has(lambda text: text[:1].isdigit() or is_number(text), column)

    unknown = tuple(sheet.names[column] for column in accounting.unaccounted() if has_figures(column))
    words = " ".join(unknown).lower()
    likely = [field for field in ("price", "shares", "weight", "base_price") if field in lacking]
    likely.sort(key=lambda field: field.removeprefix("base_") not in words)
    accounting.settle(sheet.place, sheet.log, has_figures, likely)
    return unknown


def _use_named(sheet: Sheet, named: Collection[str]) -> None:
    for column in sheet.accounting.unaccounted():
        if field_key(sheet.names[column]) in named:
            sheet.accounting.use(column, "a field of a rule")


def _warn_of_unread_currencies(sheet: Sheet) -> None:
    """Whatever its name, a column of several currencies' codes says that the prices may not add up."""
    for column in sheet.accounting.unaccounted():
        if not sheet.cells.has(CURRENCY_CODES.__contains__, column):
            continue
        codes = set(sheet.cells.texts(column)) - MISSING
        if len(codes) > 1 and codes <= CURRENCY_CODES:
            name = sheet.names[column]
            sheet.accounting.leave_out(column, "not known to be the currency of the prices")
            sheet.log.warn(
                f"{quoted(name)} holds several currencies ({first_few(sorted(codes))}) and is left out; if the prices"
                f" are in them, set columns: {{currency: {name}}}, or else columns: {{ignore: [{name}]}}",
                sheet.place,
            )
