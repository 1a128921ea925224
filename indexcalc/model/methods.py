"""The methods that a basket can name, with what readers and renderers need to know about each."""

from typing import NamedTuple


class Method(NamedTuple):
    name: str
    title: str
    # Which calculation it takes; see `api.calculation`.
    kind: str
    # Other words for it, without case, punctuation or an ending such as "weighted".
    spellings: tuple[str, ...] = ()
    # The constituent field that it cannot do without.
    needs: str | None = None
    # Whether it sets its members' weights, which can then be capped.
    sets_weights: bool = False
    # Whether its index shares are free to follow target weights, and when they are reset unless the basket says.
    follows_targets: bool = False
    schedule: str = "never"
    # Whether, without a base value, the first divisor is the number of members.
    is_average: bool = False
    # Whether a member's `factor` is its index shares.
    takes_factors: bool = False
    # Consumer prices have items, formulas and rates of inflation, and no ledger or divisor.
    consumer: bool = False
    # Whether its members come from trades, so that it may start empty or be a file of account values.
    traded: bool = False
    # Whether its level is a product of its members' moves, and so has no divisor.
    is_geometric: bool = False
    # For one that is built on another index: the keys that it takes, and those that it cannot do without.
    own_keys: tuple[str, ...] = ()
    required_keys: tuple[str, ...] = ()
    # What output calls a member, and how much of one is held. None where that is always 1.
    member_noun: str = "member"
    amount_noun: str | None = "index shares"

    @property
    def counts_shares(self) -> bool:
        """Whether a company's shares outstanding size it."""
        return self.needs == "shares"

    @property
    def holds_counts(self) -> bool:
        """Whether the basket gives a number of shares, which describes a date and changes with a split."""
        return self.needs in ("shares", "quantity")

    @property
    def takes_weights(self) -> bool:
        return self.needs == "weight"

    @property
    def is_derived(self) -> bool:
        return self.kind == "derived"

    def __str__(self) -> str:
        return self.name


PRICE = Method("price", "Price-weighted", "stocks", is_average=True, takes_factors=True, amount_noun=None)
MARKET_CAP = Method(
    "market-cap",
    "Market-cap weighted",
    "stocks",
    spellings=(
        *("marketcapitalization", "marketcapitalisation", "marketvalue", "capitalization", "capitalisation"),
        *("cap", "mcap", "value", "freefloat"),
    ),
    needs="shares",
    sets_weights=True,
)
EQUAL = Method(
    "equal",
    "Equal-weighted",
    "stocks",
    spellings=("equally",),
    sets_weights=True,
    follows_targets=True,
    schedule="daily",
)
WEIGHTS = Method(
    "weights",
    "Fixed weights",
    "stocks",
    spellings=("weight", "fixed", "custom"),
    needs="weight",
    sets_weights=True,
    follows_targets=True,
)
GEOMETRIC = Method(
    "geometric",
    "Geometric",
    "stocks",
    spellings=("geometricmean", "geometricaverage"),
    sets_weights=True,
    follows_targets=True,
    schedule="daily",
    is_geometric=True,
    amount_noun=None,
)
# What that becomes when its constituents have weights.
WEIGHTED_GEOMETRIC = GEOMETRIC._replace(needs="weight")
PORTFOLIO = Method(
    "portfolio", "Portfolio", "portfolio", needs="quantity", traded=True, member_noun="holding", amount_noun="quantity"
)
CPI = Method(
    "cpi",
    "Price index",
    "consumer prices",
    spellings=("consumerprice", "consumerprices"),
    consumer=True,
    member_noun="item",
    amount_noun="quantity",
)


def _derived(name: str, title: str, required: str, optional: str, *spellings: str) -> Method:
    keys = tuple(required.split())
    own_keys = (*keys, *optional.split())
    return Method(name, title, "derived", spellings, own_keys=own_keys, required_keys=keys, member_noun="part")


CASH = _derived("cash", "Cash", "rate", "basis")
EXCESS = _derived("excess", "Excess return", "underlying", "rate basis", "excessreturn")
LEVERAGED = _derived("leveraged", "Leveraged", "underlying leverage", "rate basis financing", "leverage")
DECREMENT = _derived("decrement", "Decrement", "underlying", "decrement fee points basis")
RISK_CONTROL = _derived(
    "risk-control", "Risk control", "underlying target", "max_leverage lag volatility rate basis", "volatilitytarget"
)
CURRENCY = _derived("currency", "In another currency", "underlying currency", "fx hedge forwards calendar")
METHODS = {
    method.name: method
    for method in (
        *(PRICE, MARKET_CAP, EQUAL, WEIGHTS, GEOMETRIC, PORTFOLIO, CPI),
        *(CASH, EXCESS, LEVERAGED, DECREMENT, RISK_CONTROL, CURRENCY),
    )
}
# A series that was read from a file. No basket can name it.
LEVELS = Method("levels", "Levels", "levels")
