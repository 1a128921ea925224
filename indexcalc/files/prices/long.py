"""A table with a row for each observation, read as far as one file can be: its columns, numbers and dates."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices import labels
from indexcalc.files.prices.currencies import code_in, currencies_of, sign_column
from indexcalc.files.prices.dating import date_texts
from indexcalc.files.prices.downloads import repeats, witnesses
from indexcalc.files.prices.layouts import (
    Layout,
    in_words,
)
from indexcalc.files.prices.long_plan import Meaning, Plan, plan_for
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.spending import divided
from indexcalc.files.table.columns import Coded, Columns, coded
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.table.typed import Typist
from indexcalc.files.text.date_column import Dates
from indexcalc.files.text.units import on_one_scale, unit_in_name
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.columns import ColumnUse
from indexcalc.model.problems import Place


class Files(NamedTuple):
    """The files that some rows came from, in order."""

    names: list[str]
    sizes: list[int]

    def column(self, values: Sequence[str]) -> Coded:
        """A column with one value for each file."""
        distinct = coded(values)
        return Coded(np.repeat(distinct.codes, self.sizes), distinct.values)

    def rows(self) -> list[slice]:
        return [slice(end - size, end) for size, end in zip(self.sizes, np.cumsum(self.sizes).tolist())]


class LongRows(NamedTuple):
    meaning: Meaning
    files: Files
    dates: Dates
    date_codes: Ints
    keys: Coded
    # By role, as in Plan.
    texts: dict[str, Coded]
    numbers: dict[str, Floats]
    place: Callable[[int], Place]
    currencies: frozenset[str]
    reading: Mapping[str, str]
    column_uses: tuple[ColumnUse, ...] = ()
    # How many rows went into others as they were read.
    merged: int = 0


def read_long(sheet: Sheet, layout: Layout, purpose: Purpose) -> LongRows:
    plan = plan_for(sheet, layout, purpose)
    table = _sifted(sheet, plan, purpose) if sheet.content.path else None
    table = table or sheet.read(plan.request)
    files = Files([sheet.name], [table.size])
    keys = keys_in(table, plan, files, [own_symbol(sheet, layout, purpose)], sheet)
    # An error of the dates is reported with those of the rows. If it is the only one, it keeps its type.
    with sheet.log.attempt() if sheet.log.errors else nullcontext():
        when = dates_in(table, plan, files, sheet, purpose)
        dates = sheet.dates(when, table, plan.meaning.vendor.date_order)
    sheet.log.stop_on_errors()
    return long_rows(Parsed(table, files, keys, dates, when.codes), plan, sheet, layout, purpose)


def _sifted(sheet: Sheet, plan: Plan, purpose: Purpose) -> Columns | None:
    """A large file, without the rows that are not needed as rows. None where all of them are."""
    from indexcalc.files.prices.sieves import MembersOnly, UnitValues

    if len(plan.dates) != 1 or len(plan.keys) != 1 or plan.meaning.naming.separator or plan.meaning.rate_label:
        return None
    numbers, has_spending = plan.numbers.keys() - {"spending"}, "spending" in plan.numbers
    if purpose.consumer and numbers == {"close", "quantity"} and plan.texts.keys() <= {"group", "currency"}:
        return sheet.read(plan.request._replace(sieve=partial(UnitValues, has_spending)))
    listed = [row.cell(plan.keys[0]) in purpose.expected for row in sheet.sample_rows]
    if not purpose.ever_members or plan.numbers.keys() != {"close"} or plan.texts or 2 * sum(listed) > len(listed):
        return None
    table = sheet.read(plan.request._replace(sieve=partial(MembersOnly, purpose.ever_members())))
    return table if isinstance(table.sieve, MembersOnly) and table.sieve.has_served else None


def own_symbol(sheet: Sheet, layout: Layout, purpose: Purpose, name: str | None = None) -> str:
    """Whose prices a file holds, if it has no symbol column. `name` is another file with the same header."""
    if layout.symbols:
        return ""
    in_header = next(iter(layout.series))
    return sheet.source.symbol or in_header or labels.symbol_of_file(name or sheet.name, sheet, purpose)


def keys_in(table: Columns, plan: Plan, files: Files, own_symbols: list[str], sheet: Sheet) -> Coded:
    if not plan.keys:
        return files.column(own_symbols)
    keys = labels.row_keys(table, plan.keys)
    if not plan.meaning.vendor.has_distributions:
        labels.require_keys(keys, table, sheet.log)
    return keys


def dates_in(table: Columns, plan: Plan, files: Files, sheet: Sheet, purpose: Purpose) -> Coded:
    if plan.dates:
        return date_texts(sheet, table, plan.dates)
    return files.column([labels.date_in_name(name, purpose) for name in files.names])


class Parsed(NamedTuple):
    table: Columns
    files: Files
    keys: Coded
    dates: Dates
    date_codes: Ints


def _from_spending(numbers: dict[str, Floats], table: Columns, sheet: Sheet) -> None:
    given, found = ("quantity", "close") if "quantity" in numbers else ("close", "quantity")
    numbers[found] = divided(numbers.pop("spending"), numbers[given], given.replace("close", "price"), table, sheet.log)


def _currencies(parsed: Parsed, texts: dict[str, Coded], close: int, purpose: Purpose) -> frozenset[str]:
    """Those that stand beside the members' prices. A column of them that has no other use leaves `texts`."""
    table = parsed.table
    currencies: frozenset[str] = frozenset()
    if "currency" in texts and not purpose.own_currencies:
        currencies |= currencies_of(texts.pop("currency"), parsed.keys, purpose.expected)
    elif "currency" in texts and purpose.one_currency:
        # A portfolio uses the codes. Anything else there, such as a sign, is still taken as one currency.
        shown = currencies_of(texts["currency"], parsed.keys, purpose.expected)
        currencies |= {text for text in shown if not code_in(text)}
    if purpose.one_currency and close in table.signs:
        currencies |= currencies_of(sign_column(table.signs[close]), parsed.keys, purpose.expected)
    return currencies


def long_rows(parsed: Parsed, plan: Plan, sheet: Sheet, layout: Layout, purpose: Purpose) -> LongRows:
    table, close = parsed.table, plan.numbers["close"]
    texts = {role: table.texts[column] for role, column in plan.texts.items()}
    numbers = {role: table.numbers[column] for role, column in plan.numbers.items()}
    if not purpose.consumer:
        when = table.texts[plan.dates[0]] if len(plan.dates) == 1 else None
        rows = repeats.Rows(parsed.keys, parsed.dates, parsed.date_codes, numbers["close"], table.place)
        repeats.refuse_several_a_day(rows, when, texts.pop("time", None))
        if plan.dates and not plan.keys and len(parsed.files.names) == 1:
            repeats.refuse_unnamed_symbols(sheet, rows, plan.dates)
    for field in ("shares", "float"):
        if field in texts:
            unit = unit_in_name(field, sheet.names[plan.texts[field]])
            typist = Typist(parsed.keys, table.place, plan.decimal, sheet.log)
            numbers[field] = typist.figures(field, texts.pop(field), unit)
            sheet.log.stop_on_errors()
    if "spending" in numbers:
        _from_spending(numbers, table, sheet)
    if "return" in texts:
        numbers["return"] = witnesses.returns_in(texts.pop("return"))
    if purpose.field == "weight":
        numbers["close"] = on_one_scale(
            numbers["close"], table.is_percent(close), parsed.date_codes, sheet.place, sheet.log
        )
    currencies = _currencies(parsed, texts, close, purpose)
    return LongRows(
        meaning=plan.meaning,
        files=parsed.files,
        dates=parsed.dates,
        date_codes=parsed.date_codes,
        keys=parsed.keys,
        texts=texts,
        numbers=numbers,
        place=table.place,
        currencies=currencies,
        reading=in_words(sheet, layout),
        column_uses=sheet.accounting.uses(),
        merged=table.sieve.merged if table.sieve else 0,
    )
