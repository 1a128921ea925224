"""A row an observation, in a table whose series are told apart by several columns."""

from collections.abc import Sequence

import numpy as np

from indexcalc.files.prices.downloads.other_columns import is_beside_a_close
from indexcalc.files.prices.labels import Naming, symbols_from
from indexcalc.files.prices.layouts import Layout
from indexcalc.files.prices.long import LongRows, read_long
from indexcalc.files.prices.offices.dimensions import Dimensions
from indexcalc.files.prices.offices.measures import wanted_series
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.table.columns import coded
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.rate_words import marks_a_rate, marks_a_rate_in_a_key, names_only_a_rate, rate_among
from indexcalc.files.text.vocabulary import SURE_CLOSES, plain
from indexcalc.model.arrays import Ints
from indexcalc.model.wording import first_few, quoted

_Key = Sequence[str]


def read_observations(sheet: Sheet, found: Dimensions, purpose: Purpose) -> LongRows:
    columns = (*found.naming, *found.describing)
    for column in found.describing:
        sheet.accounting.use(column, "what the series is")
    layout = Layout("long", "a row an observation", found.dates, columns, {"": (found.value, None, None)})
    rows = read_long(sheet, layout, purpose)
    keys = {code: key.split("\n") for code, key in enumerate(rows.keys.values)}
    marks = marks_a_rate_in_a_key if sheet.from_an_office else marks_a_rate
    labels = {code: rate_among(key, marks) for code, key in keys.items()}
    wanted = wanted_series(sheet, labels)
    names = _names({code: keys[code] for code in wanted}, len(found.naming), purpose)
    if len(wanted) < len(keys) and _is_bare_sdmx(sheet):
        every_name = symbols_from(coded("\n".join(key[: len(found.naming)]) for key in keys.values()), Naming("\n"))
        if len(set(map(every_name.at, wanted))) == len(wanted):
            names = {code: every_name.at(code) for code in wanted}
    if not (sheet.from_an_office or purpose.listed):
        _warn_of_measures_as_series(sheet, [keys[code] for code in wanted if not labels[code]])
    if len(wanted) < len(keys):
        rows = _take(rows, np.flatnonzero(np.isin(rows.keys.codes, wanted)))
    meaning = rows.meaning._replace(naming=Naming("\n", stated_symbol=sheet.source.symbol, close_is_stated=True))
    said = list(dict.fromkeys(label for code in wanted if (label := labels[code])))
    if said and (sheet.source.rates or "close" not in sheet.source.columns):
        meaning = meaning._replace(rate_label=first_few(said, separator="; "))
    renamed = rows.keys.renamed(names.get(code, "") for code in keys).compacted()
    return rows._replace(meaning=meaning, keys=renamed)


def _warn_of_measures_as_series(sheet: Sheet, keys: Sequence[_Key]) -> None:
    """A table may have a row for each figure of one series, such as its open, close and change."""
    differing = [own for parts in zip(*keys) if len(own := dict.fromkeys(parts)) > 1]
    if measures := [quoted(part) for parts in differing for part in parts if _names_a_measure(part)]:
        sheet.log.warn(
            f"{first_few(measures)} is read as a symbol; if it is none, delete its rows or list the constituents",
            sheet.place,
        )


def _names_a_measure(part: str) -> bool:
    """Most words in capitals are tickers."""
    is_another_figure = is_beside_a_close(plain(part)) or names_only_a_rate(part)
    return plain(part) in SURE_CLOSES or (is_another_figure and not part.isupper())


def _is_bare_sdmx(sheet: Sheet) -> bool:
    """Its series go by the codes that differ among all of them, whether those are read or not."""
    return (
        "obsvalue" in sheet.plain_names
        and "structurename" not in sheet.plain_names
        and ": " not in "".join(sheet.names)
    )


def _names(keys: dict[int, _Key], naming: int, purpose: Purpose) -> dict[int, str]:
    """The first `naming` parts, and any others that it takes to tell the series apart.

    If one part alone does that and holds the basket's own symbols, the series go by it.
    """
    width, series = len(next(iter(keys.values()))), len(keys)

    def named_by(parts: Sequence[int]) -> dict[int, str]:
        return {code: "\n".join(key[part] for part in parts) for code, key in keys.items()}

    for part in range(width):
        names = named_by([part])
        if len(set(names.values())) == series and not purpose.expected.isdisjoint(names.values()):
            return names
    parts = list(range(naming))
    # Words come after codes, and make the better names.
    for part in reversed(range(naming, width)):
        if len(set(named_by([*parts, part]).values())) > len(set(named_by(parts).values())):
            parts.append(part)
    return named_by(parts)


def _take(rows: LongRows, kept: Ints) -> LongRows:
    dates, date_codes = rows.dates.compacted(rows.date_codes[kept])
    return rows._replace(
        files=rows.files._replace(sizes=[len(kept)]),
        dates=dates,
        date_codes=date_codes,
        keys=rows.keys.take(kept),
        texts={role: column.take(kept) for role, column in rows.texts.items()},
        numbers={role: column[kept] for role, column in rows.numbers.items()},
        place=lambda row: rows.place(int(kept[row])),
    )
