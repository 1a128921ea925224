"""What each column of a table of observations is: its date, its value, or something that tells its series apart."""

import re
from typing import NamedTuple

from indexcalc.files.prices.dating import date_columns
from indexcalc.files.prices.offices.measures import ANOTHER_MEASURE, wanted_series
from indexcalc.files.prices.offices.recognition import VALUE_NAMES
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.dates import is_date
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.rate_words import marks_a_rate
from indexcalc.files.text.vocabulary import plain
from indexcalc.model.problems import InputError
from indexcalc.model.wording import first_few, quoted

# These are about one observation or the table as a whole, and never about which series a row is in.
_REMARKS = (
    r"^(?:obs|conf|flag|status|statut|symbole?$|termin|decimal|scalar|facteurscalaire|identificateur|uomid|powercode"
    r"|unitmult|structure|dataflow|action|lastupdate|footnote|notes?$|comment|source|statisti[ck]|(?:time|zeit)(?:code|label)"
    r"|\d+(?:variable|merkmal)(?:code|label)|valueq$|valuevariablecode|referenceperiod|baseper"
    r"|dguid|coordinate$|coordonnees$)"
)
# These repeat in code what other columns say in words.
_CODES = r"^(?:vector|vecteur|\d+(?:variableattribute|auspraegung)code)$"
_UNITS = ("uom", "unitedemesure", "valueunit", "unit", "unitcode", "valuevariablelabel")


class Dimensions(NamedTuple):
    dates: tuple[int, ...]
    value: int
    # Together, these name a series.
    naming: list[int]
    # These say more about a series: its unit, or a code or words for what `naming` says.
    describing: list[int]


def dimensions_of(sheet: Sheet) -> Dimensions | None:
    """None for a table that turns out to be an ordinary one."""
    dates = date_columns(sheet)
    value = _value_column(sheet) if dates else None
    if value is None:
        return None
    others = [n for n, name in enumerate(sheet.names) if name and n not in (*dates, value) and n not in sheet.ignored]
    if sheet.from_an_office:
        dates = _with_part_of_the_year(sheet, dates, others)
    elif sheet.cells.columns_with(is_number, others) or not _dates_repeat(sheet, dates):
        return None
    found = Dimensions(dates, value, [], [])
    for column in others:
        if column not in dates:
            _place(sheet, column, found)
    if (stated := sheet.find("symbol")) is not None and _is_named_by(sheet, stated):
        found = found._replace(naming=[stated], describing=[n for n in found.naming + found.describing if n != stated])
    return found if found.naming else None


def _is_named_by(sheet: Sheet, symbol: int) -> bool:
    """The user's choice, or the series' own number where no flag is called SYMBOL."""
    return "symbol" in sheet.source.columns or not any(plain(name) in ("symbol", "symbole") for name in sheet.names)


def _dates_repeat(sheet: Sheet, dates: tuple[int, ...]) -> bool:
    return len(dates) > 1 or sheet.cells.repeats(dates[0])


def _value_column(sheet: Sheet) -> int | None:
    if (value := sheet.find("close", names=VALUE_NAMES)) is not None:
        return value
    # Destatis's older files give each measure a column, named CODE__label__unit.
    measures = [n for n, name in enumerate(sheet.names) if "__" in name and not name.endswith("__q")]
    labels = {n: next(filter(marks_a_rate, [sheet.names[n], *sheet.names[n].split("__")]), None) for n in measures}
    wanted = wanted_series(sheet, {n: label for n, label in labels.items() if n not in sheet.ignored})
    if len(wanted) > 1:
        names = first_few([quoted(sheet.names[column]) for column in wanted])
        raise InputError(f"it holds several measures ({names}); choose with columns: {{close: NAME}}", sheet.place)
    return wanted[0] if wanted else None


def _with_part_of_the_year(sheet: Sheet, dates: tuple[int, ...], others: list[int]) -> tuple[int, ...]:
    """The month or quarter may be one dimension among the rest, beside a time that is only the year."""
    first = sheet.sample_rows[0]
    year = first.cell(dates[0])
    if len(dates) > 1 or not re.fullmatch(r"\d{4}", year):
        return dates
    labels = (n for n in others if sheet.plain_names[n].endswith("label") and not first.cell(n).isdecimal())
    parts = (n for n in labels if all(is_date(f"{year}-{cell}") for cell in sheet.cells.sample(n) or [""]))
    part = next(parts, None)
    return dates if part is None else (*dates, part)


def _place(sheet: Sheet, column: int, found: Dimensions) -> None:
    name, before = plain(sheet.names[column].partition(": ")[0]), column - 1
    # In SDMX, only the columns before the value make the key.
    is_attribute = column > found.value and sheet.plain_names[found.value] == "obsvalue"
    # A code in capitals is followed by the same in words.
    is_wording = column > 0 and sheet.names[before].isupper() and not sheet.names[column].partition(": ")[0].isupper()
    is_wording &= any(plain(own) in ("structurename", "powercode") for own in sheet.names)
    if "__" in sheet.names[column]:
        sheet.accounting.leave_out(column, ANOTHER_MEASURE)
    elif re.search(_REMARKS, name) or (is_wording and before not in found.naming + found.describing):
        sheet.accounting.leave_out(column, "a flag or a remark")
    elif is_attribute and name == "unitmeasure":
        found.describing.append(column)
    elif is_attribute:
        sheet.accounting.leave_out(column, "a flag or a remark")
    elif re.search(_CODES, name) and column + 1 in found.dates and len(found.dates) > 1:
        sheet.accounting.leave_out(column, "a code for the date")
    elif is_wording or re.search(_CODES, name) or name in _UNITS:
        found.describing.append(column)
    else:
        found.naming.append(column)
