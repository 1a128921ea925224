"""Which column a name means: one that the user gave, or one that a statistical office uses in its own sense."""

import re
from collections.abc import Iterable, Mapping, Sequence

from indexcalc.files.text.vocabulary import KNOWN, NAMES, plain
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import count, quoted, unknown

# Only a statistical office's table of observations has one of these.
_OFFICE_MARKS = frozenset(
    "uom unitedemesure dguid valueunit zeitcode timecode flagcodes powercode structurename seriesreference".split()
)
_NEVER_TICKERS = ("date", "symbol", "ticker", "permno", "item", "close", "price", "level", "p0")
# What these names mean in such a table, where that is not what they mean elsewhere.
_OFFICE_SENSE = {
    "symbol": "",
    "symbole": "",
    "action": "",
    "zeit": "time",
    "periodedereference": "refdate",
    "seriesreference": "symbol",
    "datavalue": "value",
    "units": "unit",
}


def columns_called(name: str, names: Sequence[str]) -> list[int]:
    """By the closest spelling that any has, or else by position, from 1."""
    for spelling in (str, str.casefold, plain):
        if columns := [n for n, own in enumerate(names) if own and spelling(name) and spelling(own) == spelling(name)]:
            return columns
    return [int(name) - 1] if is_position(name) and int(name) <= len(names) else []


def is_position(name: str) -> bool:
    return name.isascii() and name.isdecimal() and len(name) < 4 and int(name) > 0


def stated_columns(stated: Mapping[str, str], names: Sequence[str], place: Place) -> dict[str, list[int]]:
    return {field: required_columns(field, name, names, place) for field, name in stated.items()}


def required_columns(key: str, name: str, names: Sequence[str], place: Place) -> list[int]:
    if columns := columns_called(name, names):
        return columns
    if is_position(name):
        cause = f"there is no column {quoted(name)}; the table has {count(len(names), 'column')}, counted from 1"
        raise InputError(f"for {key}: {cause}", place)
    raise InputError(f"for {key}: {unknown('column', name, filter(None, names))}", place)


def is_office_table(plain_names: Sequence[str]) -> bool:
    """SDMX needs no more than its key to be read, unless its unit stands apart or its names have labels."""
    values = [column for column, name in enumerate(plain_names) if name.startswith("obsvalue")]
    if values and "key" not in plain_names:
        unit_is_apart = any(name.startswith("unitmeasure") for name in plain_names[values[0] :])
        if unit_is_apart or "action" in plain_names or "timeperiodtimeperiod" in plain_names:
            return True
    return not _OFFICE_MARKS.isdisjoint(plain_names)


def in_an_offices_sense(names: Sequence[str], plain_names: Sequence[str]) -> list[str]:
    """A flag called SYMBOL is no symbol, and the label "Time" after the code "TIME" is no second date."""
    codes = (plain(name.partition(": ")[0]) for name in names)
    meant = [_OFFICE_SENSE.get(code, code) for code in codes]
    for column in range(1, len(names)):
        if plain_names[column] == plain_names[column - 1] and names[column - 1].isupper():
            meant[column] = ""
    return meant


def is_lone_ticker(names: Sequence[str], cells: Iterable[str]) -> bool:
    """As KOD is in "Date,KOD", though it is also a word for a code. `cells` are under it, and no code has decimals."""
    if len(names) != 2 or names[0].isupper() or not names[1].isupper() or plain(names[1]) not in NAMES["symbol"]:
        return False
    return any(re.fullmatch(r"\d+\.\d+", cell) for cell in cells)


def are_tickers(names: Sequence[str]) -> bool:
    """Whether all names but the first are tickers, so that DIA, GOOD or NAV among them is no column name."""
    others = [name for name in names[1:] if name]
    is_first_in_capitals = names[0].isupper() and len(names[0]) > 1
    if is_first_in_capitals or not all(re.fullmatch(r"[A-Z\d.^=-]{1,8}", name) for name in others):
        return False
    words = set(map(plain, others))
    return bool(words - KNOWN) and words.isdisjoint(_NEVER_TICKERS)
