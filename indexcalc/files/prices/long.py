"""A table with a row for each observation, read as far as one file can be: its columns, numbers and dates."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np

from indexcalc.files.prices import labels
from indexcalc.files.prices.currencies import code_in, currencies_of, has_codes, sign_column
from indexcalc.files.prices.dating import date_texts
from indexcalc.files.prices.downloads import other_columns, repeats, witnesses
from indexcalc.files.prices.downloads.witnesses import Witness
from indexcalc.files.prices.labels import Naming
from indexcalc.files.prices.layouts import (
    Layout,
    Traits,
    holds_figures,
    in_words,
    traits_of,
    vendor_column,
    volume_column,
)
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.rates import rate_label
from indexcalc.files.prices.spending import divided, spending_column
from indexcalc.files.prices.unused import note_pooled_outlets, warn_of_unused_weights, warn_of_values_as_prices
from indexcalc.files.prices.vendors import NO_VENDOR, Vendor
from indexcalc.files.table.columns import Coded, ColumnRequest, Columns, coded, present
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.table.typed import Typist
from indexcalc.files.text.date_column import Dates
from indexcalc.files.text.numbers import find_decimal
from indexcalc.files.text.units import on_one_scale, unit_in_name
from indexcalc.model.arrays import Floats, Ints
from indexcalc.model.columns import ColumnUse
from indexcalc.model.problems import Place

QUOTE_FIELDS = ("weight", "base_price")
_TEXT_ROLES = ("series", "identity", "payout_code")
_DISTRIBUTION_ROLES = ("price_factor", "share_factor", "other_payout")


class Meaning(NamedTuple):
    """What a table's rows say. Rows with one meaning are joined as if they stood in one file."""

    traits: Traits
    vendor: Vendor
    naming: Naming
    rate_label: str | None
    # Whether the symbol comes from the file's name or a note in it.
    file_per_symbol: bool
    witness: Witness | None = None


class Plan(NamedTuple):
    """Every choice that is made before a table is parsed."""

    meaning: Meaning
    dates: tuple[int, ...]
    keys: tuple[int, ...]
    # The other columns by role: group, outlet, series, identity, payout_code, currency, coded_close, time, return,
    # shares and float.
    texts: Mapping[str, int]
    # The roles close, quantity, dividend, split, gain and volume, the witness's, and those of a vendor's distributions.
    numbers: Mapping[str, int]
    request: ColumnRequest
    decimal: str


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


def plan_for(sheet: Sheet, layout: Layout, purpose: Purpose) -> Plan:
    close, dividend, split = next(iter(layout.series.values()))
    assert close is not None
    vendor = layout.vendor or NO_VENDOR
    quantity = _quantity_column(sheet) if purpose.consumer else None
    spending = spending_column(sheet) if purpose.consumer else None
    if spending != close and (quantity is not None or purpose.by_group):
        spending = None
    has_sales = quantity is not None or spending is not None
    figures = {"close": close, "quantity": quantity, "spending": spending, "dividend": dividend, "split": split}
    figures |= _quote_columns(sheet, close) if purpose.by_group and not has_sales else {}
    numbers = _found(figures | {"gain": sheet.named("capitalgains")})
    texts = _found(_label_columns(sheet, layout, purpose, has_sales)) | _vendor_columns(sheet, vendor, _TEXT_ROLES)
    numbers |= _vendor_columns(sheet, vendor, _DISTRIBUTION_ROLES)
    witness = None if purpose.consumer else _add_witness(sheet, layout, texts, numbers)
    beside = _beside_columns(sheet, purpose, close)
    numbers |= {role: column for role, column in beside.items() if role == "volume"}
    texts |= {role: column for role, column in beside.items() if role != "volume"}
    if purpose.consumer and not (purpose.listed or has_sales or "weight" in numbers):
        warn_of_unused_weights(sheet, layout)
    if has_sales:
        note_pooled_outlets(sheet, purpose, is_read="outlet" in texts)
    warn_of_values_as_prices(sheet, close)
    _account(sheet, layout, purpose, {**texts, **numbers})
    if purpose.own_currencies and has_codes(sheet, close):
        texts["coded_close"] = close
    if vendor.local_decimals and vendor.date_order and not sheet.decimal:
        sheet.decimal = _mark_of_any_column(sheet, layout)
    label = rate_label(sheet, close)
    request = ColumnRequest(
        present([*layout.dates, *layout.symbols, *texts.values()]),
        present(numbers.values()),
        percents=bool(label) or purpose.field == "weight" or "weight" in numbers,
    )
    file_per_symbol = not (layout.symbols or sheet.symbols_row)
    naming = labels.naming_of(sheet, layout.symbols)
    meaning = Meaning(traits_of(sheet, layout), vendor, naming, label, file_per_symbol, witness)
    decimal = sheet.decimal_mark(present([*request.numbers, *beside.values()]))
    return Plan(meaning, layout.dates, layout.symbols, texts, numbers, request, decimal)


def _found(columns: Mapping[str, int | None]) -> dict[str, int]:
    return {role: column for role, column in columns.items() if column is not None}


def _beside_columns(sheet: Sheet, purpose: Purpose, close: int) -> dict[str, int]:
    """The figures beside the closes that the basket has a use for."""
    shares = sheet.find("shares", but=[close]) if purpose.with_shares else None
    volume = volume_column(sheet) if purpose.with_volumes else None
    return _found({"shares": shares, "float": None if shares is None else sheet.find("float"), "volume": volume})


def _quantity_column(sheet: Sheet) -> int | None:
    """A column called Units may say what a series is measured in."""
    column = sheet.find("quantity")
    is_measure = column is not None and sheet.plain_names[column] == "units" and not holds_figures(sheet, column)
    return None if is_measure else column


def _quote_columns(sheet: Sheet, close: int) -> dict[str, int | None]:
    """What a quote in a hierarchy may have beside its price."""
    found = {field: sheet.find(field, but=[close]) for field in QUOTE_FIELDS}
    return found | {"weight": spending_column(sheet)} if found["weight"] is None else found


def _label_columns(sheet: Sheet, layout: Layout, purpose: Purpose, has_sales: bool) -> dict[str, int | None]:
    # An item's sales in all outlets make one unit value, unless the basket says.
    outlets_apart = purpose.consumer and (purpose.outlets_apart or not has_sales) and not purpose.listed
    reads_currency = purpose.one_currency or purpose.own_currencies
    return {
        "group": sheet.find("group") if purpose.consumer else None,
        "outlet": sheet.find("outlet") if outlets_apart else None,
        "currency": sheet.find("currency", but=layout.symbols) if reads_currency else None,
        "time": None if purpose.consumer else repeats.time_column(sheet, layout.dates),
    }


def _vendor_columns(sheet: Sheet, vendor: Vendor, roles: Sequence[str]) -> dict[str, int]:
    return _found({role: vendor_column(sheet, vendor, role) for role in roles})


def _add_witness(sheet: Sheet, layout: Layout, texts: dict[str, int], numbers: dict[str, int]) -> Witness | None:
    """Find the column that says most about the closes' events, and ask for it to be parsed."""
    vendor = layout.vendor or NO_VENDOR
    lists_factors = vendor.has_distributions and not numbers.keys().isdisjoint(
        ("split", "price_factor", "share_factor")
    )
    if layout.only_adjusted or lists_factors:
        return None
    for role in witnesses.ROLES:
        column = vendor_column(sheet, vendor, role)
        if column is not None and column != numbers["close"]:
            # A column of returns has letters in it, as codes for those that are missing.
            (texts if role == "return" else numbers)[role] = column
            numbers |= _vendor_columns(sheet, vendor, ["cumulative_share_factor"])
            return Witness(role, sheet.names[column])
    return None


def _account(sheet: Sheet, layout: Layout, purpose: Purpose, roles: Mapping[str, int]) -> None:
    for column in layout.dates:
        sheet.accounting.use(column, "date")
    for column in layout.symbols:
        sheet.accounting.use(column, "symbol")
    for role, column in roles.items():
        words = "a check on the close" if role in witnesses.ROLES else role.replace("_", " ")
        sheet.accounting.use(column, purpose.field if role == "close" else words)
    usual = ["dividend", "split"] if not purpose.consumer else [] if "spending" in roles else ["quantity"]
    lacking = [field for field in usual if field not in roles]
    other_columns.account_for_the_rest(sheet, layout.vendor or NO_VENDOR, purpose, lacking)


def _mark_of_any_column(sheet: Sheet, layout: Layout) -> str | None:
    """A close such as 115.592 leaves the mark open, but a change of 0,50% beside it does not."""
    columns = [column for column in range(len(sheet.names)) if column not in layout.dates]
    return find_decimal(cell for column in columns for cell in sheet.cells.sample(column)).mark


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
