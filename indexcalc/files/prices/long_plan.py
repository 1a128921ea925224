"""Which columns of a table with a row for each observation are read, and what each is taken for."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from indexcalc.files.prices import labels
from indexcalc.files.prices.currencies import has_codes
from indexcalc.files.prices.downloads import other_columns, repeats, witnesses
from indexcalc.files.prices.downloads.witnesses import Witness
from indexcalc.files.prices.labels import Naming
from indexcalc.files.prices.layouts import (
    Layout,
    Traits,
    holds_figures,
    traits_of,
    vendor_column,
    volume_column,
)
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.rates import rate_label
from indexcalc.files.prices.spending import spending_column
from indexcalc.files.prices.unused import note_pooled_outlets, warn_of_unused_weights, warn_of_values_as_prices
from indexcalc.files.prices.vendors import NO_VENDOR, Vendor
from indexcalc.files.table.columns import ColumnRequest, present
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import find_decimal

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
    usual = ["dividend", "split"]
    if purpose.consumer:
        usual = [] if "spending" in roles else ["quantity"]
    lacking = [field for field in usual if field not in roles]
    other_columns.account_for_the_rest(sheet, layout.vendor or NO_VENDOR, purpose, lacking)


def _mark_of_any_column(sheet: Sheet, layout: Layout) -> str | None:
    """A close such as 115.592 leaves the mark open, but a change of 0,50% beside it does not."""
    columns = [column for column in range(len(sheet.names)) if column not in layout.dates]
    return find_decimal(cell for column in columns for cell in sheet.cells.sample(column)).mark
