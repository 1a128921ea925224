"""Draw the rules of a rulebook, and what its files have."""

import datetime
from dataclasses import replace
from fractions import Fraction

from tests.support.exact.terms import Condition, Rules
from tests.support.scenario.setup import draw_setup

RULEBOOK_DAYS = 28
COUNTRIES = ("US", "CA", "DE", "JP")
_RANKED_FIELDS = (
    *("score", "score", "price", "market_cap", "float_cap"),
    *("return_3d", "volatility_3d", "traded_value_3d", None, None),
)
_WEIGHTS_BY = (
    *("score", "1/score", "float_cap", "1/volatility_3d", "traded_value_3d", "dividend_yield"),
    (Fraction(3, 10), Fraction(1, 5), Fraction(1, 10)),
)
# Each is a condition for joining, and a lower bar for staying.
_SCREENS = (
    (Condition("score", ">", 3), Condition("score", ">=", 2)),
    (Condition("score", "<=", 8), Condition("score", "!=", 10)),
    (Condition("price", ">=", 55.555), Condition("price", ">=", 22.222)),
    (Condition("float_cap", ">", 16000), Condition("market_cap", ">", 16000)),
    (Condition("return_2d", ">", -0.03123), Condition("return_2d", ">", -0.08123)),
    (Condition("volatility_3d", "<", 0.8), Condition("volatility_3d", "<", 1)),
    (Condition("dividend_yield", "<", 0.0051234), Condition("dividend_yield", "<", 0.0101234)),
    (Condition("country", "in", ("US", "CA", "DE")), Condition("country", "in", COUNTRIES)),
    (Condition("country", "not in", ("JP",)), Condition("score", ">", 1)),
    (Condition("group", "!=", "Mills"), Condition("country", "=", "US")),
)
NO_BOUNDS = {"caps_by_rank": (), **dict.fromkeys(("cap", "group_cap", "large", "large_total", "floor"))}
BOUNDS = (
    {"cap": Fraction(27, 100)},
    {"caps_by_rank": (Fraction(33, 100), Fraction(26, 100), Fraction(21, 100))},
    {"cap": Fraction(3, 10), "large": Fraction(18, 100), "large_total": Fraction(52, 100)},
    {"floor": Fraction(7, 100)},
    {"cap": Fraction(27, 100), "floor": Fraction(7, 100)},
    {"cap": Fraction(3, 10), "group_cap": Fraction(11, 20)},
)


def draw_rulebook_setup(random, method, dates):
    base_day = random.randint(6, 8)
    has_calendar = random.random() < 0.5
    rules = draw_rulebook_rules(random, method, dates, has_calendar)
    as_of_day = random.choice([0, 0, base_day])
    setup = draw_setup(random, method)
    return replace(
        setup,
        rules=rules,
        days=RULEBOOK_DAYS,
        base_day=base_day,
        as_of_day=as_of_day,
        # A vendor that adjusts closes may or may not adjust volumes.
        adjusted="none" if reads(rules, "traded_value_3d") else setup.adjusted,
        favoured=("dividend",) if rules.weight_by == "dividend_yield" else (),
        has_calendar=has_calendar,
        # Whether dated constituents start a review under `weight_by` is open.
        has_listings=random.random() < 0.35 and (rules.selects or not rules.weight_by),
        # Constituents of a later date say neither of these about a company that left and comes back.
        has_classes=not as_of_day and random.random() < 0.5,
        has_factors=not as_of_day and method == "price",
    )


def reads(rules, field):
    return field in (rules.by, rules.weight_by)


def draw_rulebook_rules(random, method, dates, has_calendar):
    terms = _draw_schedule(random, dates, has_calendar)
    if random.random() < 0.7:
        terms |= _draw_selection(random)
    if method == "weights" and random.random() < 0.7:
        terms["weight_by"] = random.choice(_WEIGHTS_BY)
    if method != "price" and random.random() < 0.6:
        terms |= random.choice(BOUNDS)
    return Rules(method, **terms)


def _draw_schedule(random, dates, has_calendar):
    kind = random.choice(["period", "dates", "dates", "numbered", "named"])
    if kind == "period":
        return {"schedule": random.choice(["weekly", "weekly", "monthly"])}
    if kind == "named":
        return {
            "schedule": random.choice(["third-friday", "last-wednesday"]),
            "reference": random.choice([None, "second-friday", 2]),
            "selection": random.choice([None, "previous-month-end", "first-friday", 1]),
        }
    reference_days = random.choice([0, 0, 1, 2])
    lags = {"reference_days": reference_days, "selection_days": random.choice([None, reference_days + 1, 3])}
    if kind == "numbered":
        return lags | {"schedule": random.choice([-1, -2, -3] if has_calendar else [1, 2, 4])}
    days = dates[random.randint(5, 9) : RULEBOOK_DAYS : 4]
    # Some of these are closed days.
    return lags | {"schedule": tuple(day + datetime.timedelta(random.randint(0, 1)) for day in days)}


def _draw_selection(random):
    screens = random.sample(_SCREENS, random.choice([0, 1, 1, 2]))
    terms = {"where": tuple(joining for joining, _ in screens), "by": random.choice(_RANKED_FIELDS)}
    terms["ascending"] = terms["by"] is not None and random.random() < 0.4
    if screens and random.random() < 0.5:
        terms["stay"] = tuple(staying for _, staying in screens)
    if not screens or random.random() < 0.7:
        terms |= {"top": random.randint(5, 6), "buffer": random.randint(0, 3), "enter": random.choice([0, 2, 4])}
    if random.random() < 0.3:
        terms["per_group"] = 2
    if random.random() < 0.2:
        terms["select_months"] = (1, 3)
    return terms
