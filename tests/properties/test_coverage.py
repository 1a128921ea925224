"""The other properties are worth only as much as their scenarios draw."""

from tests.support.scenario.derived import DERIVED_METHODS, draw_derived
from tests.support.scenario.features import features_of, features_of_rulebook
from tests.support.scenario.geometric import WEIGHTINGS, draw_geometric
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.rulebook import CHILD_METHODS, TURNS, any_method, draw_child, draw_rulebook
from tests.support.scenario.setup import DEFAULT_SEEDS, METHODS

CORPORATE_ACTIONS = (
    *"split bonus dividend special-dividend rights spinoff merger remove shares reprice rename".split(),
    "spinoff at 0",
)
ACCOUNT_FEATURES = (
    *"transfer-in transfer-out deposit withdraw interest fee special-dividend rights merger remove".split(),
    *("an empty start", "an empty spell", "several trades in one symbol"),
    *(
        f"{action} with {detail},"
        for action in ("buy", "sell")
        for detail in ("price", "total", "fee", "tax", "closed_date", "a price of 0", "another currency")
    ),
    *(f"dividend with {detail}," for detail in ("total", "shares", "tax", "another currency")),
    *(f"{action} with another currency," for action in ("deposit", "withdraw", "interest", "fee")),
    "transfer-in with price,",
)
FEATURES = {
    *(f"{feature} {kind}" for feature in ACCOUNT_FEATURES for kind in ("with cash", "without cash")),
    "a dividend after a sale",
    "a sale above the purchase that it needs",
    *(f"{action} in {kind}" for action in CORPORATE_ACTIONS for kind in ("an index", "a portfolio")),
    "add in an index",
    "weight in an index",
    "buy in a portfolio",
    "sell in a portfolio",
    "a holding merged across currencies",
    "floats change the ranking",
    "a member is dropped for not trading",
    "the buffer keeps a member",
    "weights set from earlier prices",
    "a group cap binds",
    "as_of before the base",
    "as_of after the base",
    *(
        f"{file} naming: {naming}"
        for file in ("basket", "prices", "ledger")
        for naming in ("old", "new", "at the time")
    ),
    "a given-up symbol taken",
    *(f"{action} under adjusted: splits" for action in ("split", "bonus", "dividend", "rename")),
    *(f"{action} under adjusted: all" for action in ("split", "dividend", "special-dividend", "rename")),
    *(f"a member in {currency}" for currency in ("USD", "GBP", "GBp")),
    *(f"add with a {field}" for field in ("currency", "group", "weight", "price")),
    "buy with a currency",
    *(f"{action} in another currency" for action in ("dividend", "special-dividend", "rights", "remove", "merger")),
    "dividend with its own withholding",
    "special-dividend with its own withholding",
    "a replace beside another leaver",
    "a member re-added",
    "a capped member re-added",
    "a reverse split",
    "a gap",
    "a bad tick",
    "a close of 0",
}
RULEBOOK_FEATURES = {
    *"stay ascending enter buffer per_group select_months caps_by_rank large floor group_cap".split(),
    *"reference reference_days selection selection_days has_calendar has_listings has_classes has_factors".split(),
    *(f"by {field}" for field in "score price market_cap float_cap return_3d volatility_3d traded_value_3d".split()),
    *(f"weight_by {field}" for field in "score 1/score 1/volatility_3d dividend_yield rank".split()),
    *(f"where {operator}" for operator in ("<", "<=", ">", ">=", "!=", "in", "not in")),
    "a day from the start",
    "a day from the end",
    "a selection before the base",
    "a better rank is passed over",
    "a bound binds",
    "two lines share a weight",
    "a parent's joiner joins at once",
    "a member stays by the lower bar",
    "a review keeps the members",
    "a missing value fails",
    "a tie in rank",
}
DERIVED_OPTIONS = {
    "depth": (1, 2, 3),
    "kind": (None, "price", "total", "net"),
    "a later base": (False, True),
    "rate": ("none", "percentage", "file"),
    "basis": (None, 365),
    "rate lag": (None, 1, 3),
    "rate basis": (None, 365),
    "leverage": (3, 2, 0.5, -1, -2),
    "financing": (None, 0, 1),
    "decrement": ("decrement", "fee", "points"),
    "decrement basis": (None, 360),
    "volatility": ("default", "days", "decay"),
    "lag": (None, 0, 1, 3),
    "max_leverage": (None, "3/2"),
    "exchange rates": ("one table", "a file each"),
    "quote": ("direct", "inverse"),
    "calendar": (False, True),
    "blend": ("equal", "weights"),
    "rebalance": ("never", "daily", "weekly", "monthly"),
    "member": ("cash", "a file", "the bottom"),
}
DERIVED_FEATURES = {
    *"cash excess leveraged decrement risk_control unhedged hedged blend".split(),
    *(f"{key}: {option}" for key, options in DERIVED_OPTIONS.items() for option in options),
    *(f"over {bottom}" for bottom in ("a file", "stocks", "a rulebook", "a geometric mean")),
    *(
        f"a hedge {detail}"
        for detail in ("of several currencies", "in the underlying's own currency", "that is rolled")
    ),
    *(f"a hedge from {base}" for base in ("inside a month", "a month's end")),
    *(f"a blend of {members}" for members in ("price returns", "taxed dividends", "kind total", "kind net")),
    *(f"a blend with {count} foreign currencies" for count in (0, 1, 2)),
    "a capped exposure",
    "a free exposure",
    "a level of 0",
}
GEOMETRIC_FEATURES = {
    *(f"{action} in an index" for action in (*CORPORATE_ACTIONS, "add", "weight") if action != "spinoff at 0"),
    *(f"a member in {currency}" for currency in ("USD", "GBP", "GBp")),
    *("as_of before the base", "as_of after the base", "dividend in another currency", "a gap", "a bad tick"),
}


def test_the_default_seeds_draw_every_feature_of_a_derived_index():
    chains = [draw_derived(seed, method) for seed in range(DEFAULT_SEEDS) for method in DERIVED_METHODS]
    assert DERIVED_FEATURES - {feature for chain in chains for feature in chain.seen} == set()


def test_the_default_seeds_draw_every_feature_of_a_geometric_mean():
    scenarios = [draw_geometric(seed, weighting) for seed in range(DEFAULT_SEEDS) for weighting in WEIGHTINGS]
    assert GEOMETRIC_FEATURES - {feature for scenario in scenarios for feature in features_of(scenario)} == set()
    assert any(draw_geometric(seed, "dated").listings for seed in range(DEFAULT_SEEDS))


def test_the_default_seeds_draw_every_feature_of_a_rulebook():
    scenarios = [draw_rulebook(seed, any_method(seed + turn)) for seed in range(DEFAULT_SEEDS) for turn in TURNS]
    scenarios += [draw_child(seed, any_method(seed, CHILD_METHODS)) for seed in range(DEFAULT_SEEDS)]
    drawn = {feature for scenario in scenarios for feature in features_of_rulebook(scenario)}
    assert RULEBOOK_FEATURES - drawn == set()


def test_the_default_seeds_draw_every_feature():
    scenarios = [draw_scenario(seed, method) for seed in range(DEFAULT_SEEDS) for method in METHODS]
    drawn = {feature for scenario in scenarios for feature in features_of(scenario)}
    assert FEATURES - drawn == set()
