"""What the reader of prices is told by its caller."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from indexcalc.files.system.paths import shown_name
from indexcalc.model.basket import Basket
from indexcalc.model.periods import Period
from indexcalc.model.rulebook.fields import needs_volumes
from indexcalc.model.rulebook.rules import Field


class Purpose(NamedTuple):
    field: str = "close"
    # Consumer prices: quantities, groups and outlets count.
    consumer: bool = False
    # In a hierarchy, a quote is an item in a group.
    by_group: bool = False
    # Whether an item's sales in each outlet are an item of their own.
    outlets_apart: bool = False
    # For a table without dates.
    date: Period | None = None
    # Symbols that a file's name may stand for.
    expected: frozenset[str] = frozenset()
    # Whether the basket lists its items, whose names must then stay as they are.
    listed: bool = False
    # Whether the basket takes all prices to be in one currency.
    one_currency: bool = False
    # Whether a symbol's currency may come from its prices.
    own_currencies: bool = False
    # Whether the table is the basket too, so that whatever it names is a member.
    is_basket: bool = False
    # The constituent field that the basket's method rests on.
    needs: str | None = None
    # Whether adjusted closes beside the closes are wanted too.
    with_adjusted: bool = False
    # Whether any shares and float beside the closes are wanted, and any volumes.
    with_shares: bool = False
    with_volumes: bool = False
    # Gives every symbol that is ever in the index, if the others' prices are of no use.
    ever_members: Callable[[], Collection[str]] | None = None


def purpose_of(basket: Basket) -> Purpose:
    members = basket.constituents or ()
    consumer = basket.method.consumer
    is_own_table = any(shown_name(source.path) == shown_name(basket.path) for source in basket.prices)
    has_currencies = basket.listings is not None and "currency" in basket.listings.columns
    return Purpose(
        consumer=consumer,
        by_group=bool(basket.groups and not members),
        outlets_apart=basket.outlets_apart,
        expected=basket.symbols,
        listed=bool(members),
        one_currency=not (consumer or any(member.currency for member in members) or has_currencies),
        own_currencies=basket.method.traded,
        is_basket=is_own_table and not (members or basket.weights or basket.groups),
        needs=basket.method.needs,
        with_shares=basket.needs_shares and all(member.shares is None for member in members),
        with_volumes=traded_value_field(basket) is not None,
    )


def traded_value_field(basket: Basket) -> Field | None:
    """One that a rule names, such as traded_value_20d."""
    worked_out = {key: own for key, own in basket.named_fields.items() if key not in basket.data_fields}
    return next((own for key, own in worked_out.items() if needs_volumes(key)), None)
