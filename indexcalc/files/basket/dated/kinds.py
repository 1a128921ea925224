"""Whether a file that `update` is given holds closes, data or constituents."""

from collections.abc import Collection

from indexcalc.files.basket.dated.dates import dating_columns
from indexcalc.files.basket.dated.listing_tables import has_members_alone, has_whole_weights, symbol_column
from indexcalc.files.basket.dated.stores import CLOSES, CONSTITUENTS, DATA
from indexcalc.files.table.sheet import Sheet
from indexcalc.model.basket import Basket
from indexcalc.model.rulebook.fields import field_key


def kind_of(sheet: Sheet, basket: Basket, data_keys: Collection[str]) -> str | None:
    """None if its columns cannot tell. `data_keys` are those of the basket's data."""
    symbol, dates = symbol_column(sheet), dating_columns(sheet)
    if symbol is None:
        has_weights = basket.listings is not None and "weight" in basket.listings.columns
        return None if has_weights and has_whole_weights(sheet) else CLOSES
    keys = {field_key(name) for n, name in enumerate(sheet.names) if name and n not in (*dates, symbol, *sheet.ignored)}
    if keys and keys <= set(data_keys):
        return DATA
    has_closes = sheet.find("close") is not None or sheet.find("adjusted_close") is not None
    # A fund's holdings have closes too, which is what a basket with one list of members wants of them.
    if has_members_alone(sheet) and (basket.listings or not has_closes):
        return CONSTITUENTS
    return DATA if not has_closes and keys & {*data_keys, *basket.named_fields} else CLOSES
