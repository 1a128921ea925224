"""Each derived method: from its setting to its course, its terms on each date, and its rule in words."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from indexcalc.derived import currency, decrement, financed, volatility
from indexcalc.derived.course import Course
from indexcalc.derived.exchange import Market
from indexcalc.derived.setting import Setting
from indexcalc.model import methods
from indexcalc.model.arrays import Floats
from indexcalc.model.minor_units import major
from indexcalc.model.periods import first_days_of, months_of
from indexcalc.model.problems import InputError
from indexcalc.model.result import details
from indexcalc.model.wording import count, first_few, format_number, percent_text

_CALENDAR_YEAR = 365
# Closes that are usually further apart are not daily ones.
_LONGEST_USUAL_STEP = 4
# A yearly charge of this much is more likely a percentage that lacks its sign.
_IMPLAUSIBLE_CHARGE = 0.2
# A hedge is renewed at a month's end. Even weekly closes come within this many days of it.
_EARLIEST_RENEWAL = 10


class Outcome(NamedTuple):
    course: Course
    rule: str
    # By name. One that belongs to a day's step has no figure for the base.
    terms: Mapping[str, Floats]


def _cash(setting: Setting) -> Outcome:
    return Outcome(financed.cash(setting.base_value, setting.interest()), "", _interest_terms(setting))


def _excess(setting: Setting) -> Outcome:
    course = financed.excess(setting.base_value, setting.growth, setting.interest())
    return Outcome(course, "", _interest_terms(setting))


def _leveraged(setting: Setting) -> Outcome:
    leverage, stated = setting.rules.leverage, setting.rules.financing
    financing = 1 - leverage if stated is None else stated
    interest = setting.interest() if financing else np.zeros(len(setting.growth))
    course = financed.leveraged(setting.base_value, setting.growth, interest, leverage=leverage, financing=financing)
    return Outcome(course, f"{format_number(leverage)} times each move", _interest_terms(setting) if financing else {})


def _interest_terms(setting: Setting) -> dict[str, Floats]:
    if setting.rules.rate is None:
        return {}
    return {"days": np.diff(setting.days).astype(float), "rate_pct": 100 * setting.rates}


def _decrement(setting: Setting) -> Outcome:
    rules, start = setting.rules, (setting.base_value, setting.growth)
    years = setting.years(rules.basis or _CALENDAR_YEAR)
    if (charge := rules.fee or rules.decrement or 0.0) >= _IMPLAUSIBLE_CHARGE:
        words = f"{percent_text(charge)} a year is taken off; if you mean {format_number(charge)}%, write the sign"
        setting.log.warn(words, setting.basket.place("fee" if rules.fee else "decrement"))
    if rules.points is not None:
        course, rule = decrement.less_points(*start, years, rules.points), f"{format_number(rules.points)} points"
    elif rules.fee is not None:
        course, rule = decrement.less_a_fee(*start, years, rules.fee), f"a fee of {percent_text(rules.fee)}"
    else:
        rate = rules.decrement or 0.0
        course, rule = decrement.less_a_rate(*start, years, rate), percent_text(rate)
    return Outcome(course, f"{rule} a year", {"days": np.diff(setting.days).astype(float)})


def _risk_control(setting: Setting) -> Outcome:
    rules = setting.rules
    _move_base_to_first_exposure(setting)
    if np.median(np.diff(setting.whole.days)) > _LONGEST_USUAL_STEP:
        words = f"risk control takes a year as 252 closes, and those of {setting.underlying.result.name} are not daily"
        setting.log.warn(f"{words}; give daily levels", setting.basket.place("underlying"))
    measured = volatility.lagged(volatility.volatilities(setting.underlying.growth, rules.volatility), rules.lag)
    exposures = volatility.exposures(measured, rules.target, rules.max_leverage)[setting.base :]
    course = financed.risk_controlled(setting.base_value, setting.growth, setting.interest(), exposures)
    terms = {"leverage_pct": 100 * exposures[:-1], **_interest_terms(setting)}
    terms |= {"volatility_pct": 100 * measured[setting.base :], "exposure_pct": 100 * exposures}
    return Outcome(
        course, f"a target of {percent_text(rules.target)}, at most {percent_text(rules.max_leverage)} held", terms
    )


def _move_base_to_first_exposure(setting: Setting) -> None:
    first, whole = volatility.returns_needed(setting.rules.volatility) + setting.rules.lag, setting.whole
    if first >= whole.size:
        raise InputError(
            f"the first exposure needs {count(first + 1, 'close')}, and {setting.underlying.result.name} has"
            f" {whole.size:,}; add earlier levels, or shorten volatility",
            setting.basket.place("underlying"),
        )
    if setting.basket.base_date and setting.base < first:
        words = f"the first close with enough history for an exposure is that of {whole.label(first)}"
        raise InputError(f"{words}; set base_date to it or later", setting.basket.place("base_date"))
    setting.base = max(setting.base, first)


def _currency(setting: Setting) -> Outcome:
    basket, own = setting.basket, setting.underlying.currency
    assert basket.currency
    if own is None:
        raise InputError(
            f"the currency of {setting.underlying.result.name} is not known; state it, as in"
            " underlying: {path: FILE, currency: USD}",
            basket.place("underlying"),
        )
    market = Market(setting.inputs, basket.currency, setting.days, setting.log)
    spot = market.spot(own)
    forwards = _forwards(setting, market, own, basket.currency) if setting.rules.hedge else {}
    terms = {"spot": spot, "spot_pct": 100 * (spot[1:] / spot[:-1] - 1)} if major(own) != major(basket.currency) else {}
    if not (terms or forwards):
        words = f"{setting.underlying.result.name} is in {own} already, so its moves are unchanged"
        setting.log.warn(f"{words}; check the two currencies", basket.place("currency"))
    if not forwards:
        return Outcome(currency.converted(setting.base_value, setting.growth, spot), f"from {own}, unhedged", terms)
    _warn_of_missing_month_ends(setting)
    left = currency.parts_left(setting.days, setting.inputs.calendar)
    course = currency.hedged(setting.base_value, setting.growth, spot, setting.days, left, list(forwards.values()))
    terms |= {"forward": forwards[major(own)].forward} if major(own) in forwards else {}
    return Outcome(course, f"from {own}, with {', '.join(forwards)} hedged monthly", terms)


def _warn_of_missing_month_ends(setting: Setting) -> None:
    days = setting.days
    days_early = first_days_of(months_of(days[1:])) - days[:-1]
    if len(rows := np.flatnonzero(days_early > _EARLIEST_RENEWAL)):
        dates = first_few([str(setting.timeline.label(row)) for row in rows.tolist()], 3)
        setting.log.warn(
            f"the hedge is renewed at each month's end, and there is no level near the one after {dates}; add those"
            " levels, or date each month's at its end",
            setting.basket.place("underlying"),
            about=int(days[rows[-1] + 1]),
        )


def _forwards(setting: Setting, market: Market, own: str, home: str) -> dict[str, currency.Forward]:
    """By currency. An underlying without members is all in its own."""
    months = currency.months_in(setting.days)
    stated: Mapping[str | None, Floats] = {own: np.ones(len(months))}
    if setting.currency_weights:
        stated = setting.currency_weights([int(setting.days[month.sized]) for month in months])
    elif details(setting.underlying.result).chain:
        setting.log.note(f"only {own} is hedged, whatever the currencies behind {setting.underlying.result.name}")
    weights: dict[str, Floats] = {}
    for code, part in stated.items():
        weights[major(code or own)] = weights.get(major(code or own), 0.0) + part
    forwards = {}
    for code in sorted(code for code, part in weights.items() if code != major(home) and part.any()):
        first = months[int(np.flatnonzero(weights[code])[0])]
        forwards[code] = currency.Forward(
            market.spot(code, first.sized), market.forward(code, first.sold), weights[code]
        )
    return forwards


DERIVATIONS: dict[methods.Method, Callable[[Setting], Outcome]] = {
    methods.CASH: _cash,
    methods.EXCESS: _excess,
    methods.LEVERAGED: _leveraged,
    methods.DECREMENT: _decrement,
    methods.RISK_CONTROL: _risk_control,
    methods.CURRENCY: _currency,
}
