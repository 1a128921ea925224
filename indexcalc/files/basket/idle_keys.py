"""Keys that a basket may have, but that its method or the table they are set for does not take."""

from collections.abc import Iterator

from indexcalc.model.basket import Basket
from indexcalc.model.problems import Log, Place

# The tables that each option is for. Weights and exchange rates are read like prices, so they may be about one symbol.
_SOURCE_OPTIONS = {
    "adjusted": ("prices", "underlying"),
    "rates": ("prices", "underlying"),
    "symbol": ("prices", "weights", "fx", "forwards", "underlying"),
    "actions": ("events",),
    "symbols": ("events",),
    "quote": ("fx", "forwards"),
}


def warn_of_idle_keys(basket: Basket, log: Log) -> None:
    # A key that the basket's own method takes is no mistake under another that a flag has put in its place.
    is_overridden = "method" in basket.places and not basket.place("method").line
    for message, place in _idle_settings(basket):
        report = log.note if is_overridden and place.line else log.warn
        report(message, place)
    _warn_of_source_options(basket, log)


def _idle_settings(basket: Basket) -> Iterator[tuple[str, Place]]:
    method, schedule = basket.method, basket.rebalance
    if schedule and schedule.every != "never" and not basket.can_rebalance:
        remedy = "delete it, or set a cap" if method.sets_weights else "delete it"
        yield f"rebalance is left out: this {method} index has no weights to reset; {remedy}", basket.place("rebalance")
    if schedule and schedule.has_selection and not (basket.select or basket.weight_by or basket.data or basket.parent):
        words = "the selection date is left out: no rule reads a field on it; delete it, or set select or weight_by"
        yield words, basket.place("rebalance")
    if basket.select and basket.select.is_ascending and not basket.ranked_by:
        yield "order is left out: nothing is ranked; delete it, or give top", basket.place("select")
    if basket.cash and not method.traded:
        yield f"cash is left out: it is for a portfolio, not a {method} index; delete it", basket.place("cash")
    if "as_of" not in basket.places or not (basket.as_of and basket.prices):
        return
    if method.consumer:
        yield "as_of is left out: a price index has no events; set base_date or weight_period", basket.place("as_of")
    elif basket.constituents is None:
        yield "as_of is left out: it dates the constituents, and none are listed; list them", basket.place("as_of")


def _warn_of_source_options(basket: Basket, log: Log) -> None:
    for source in basket.prices:
        if basket.method.consumer and source.adjusted in ("splits", "all"):
            log.warn("adjusted is left out: consumer prices have no splits or dividends; delete it", source.place)
    tables = [("prices", basket.prices), ("events", basket.events), ("fx", basket.fx), ("data", basket.data)]
    tables += [(key, (table,)) for key in ("weights", "groups") if (table := getattr(basket, key))]
    if rules := basket.derivation:
        files = {"underlying": rules.underlying, "rate": rules.rate}
        tables += [
            ("forwards", rules.forwards),
            *((key, (own.source,)) for key, own in files.items() if own and own.source),
        ]
    for key, sources in tables:
        for option, keys in _SOURCE_OPTIONS.items():
            for source in sources:
                if getattr(source, option) and key not in keys:
                    log.warn(f"{option} is left out: it is for {keys[0]}, not for {key}; delete it", source.place)
