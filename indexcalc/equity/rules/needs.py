"""What a method and its rules need from a basket."""

from indexcalc.model.basket import Basket
from indexcalc.model.methods import METHODS
from indexcalc.model.problems import Log
from indexcalc.model.weights import check_weight_total
from indexcalc.model.wording import either


def check_needs(basket: Basket, log: Log) -> None:
    """Refuse a basket whose members or rules do not fit its method."""
    _check_rules(basket, log)
    for field in _needed_fields(basket):
        _check_field(basket, field, log)
    log.stop_on_errors()
    if basket.method.takes_weights and not (basket.weight_by or basket.parent):
        total = sum(member.weight or 0.0 for member in basket.constituents or ())
        check_weight_total(total, basket.place("constituents"), log)


def _check_rules(basket: Basket, log: Log) -> None:
    for key, rule in (("cap", basket.cap), ("group_cap", basket.group_cap), ("floor", basket.floor)):
        if rule and not basket.method.sets_weights:
            methods = either(method.name for method in METHODS.values() if method.sets_weights)
            log.error(f"{key} needs the {methods} method, not {basket.method}", basket.place(key))
    if basket.table and basket.table.prices_from and basket.method.is_average:
        log.error(
            f"the {basket.method} method needs prices, and the table has only {basket.table.prices_from};"
            " add a base price column, or choose another method",
            basket.place("method"),
        )
    if basket.weight_by and not basket.method.takes_weights:
        log.error(f"weight_by needs the weights method, not {basket.method}", basket.place("weight_by"))
    if basket.floor and basket.cap and basket.floor > min(*basket.cap.limits, basket.cap.large or 1.0):
        log.error("the floor is above the cap; lower it", basket.place("floor"))
    for key, choice in (("select", basket.select), ("parent", basket.parent), ("constituents", basket.listings)):
        if choice and basket.method.traded:
            remedy = "list its holdings of one date" if choice is basket.listings else f"delete {key}"
            log.error(f"a portfolio holds what was bought; {remedy}", basket.place(key))


def _needed_fields(basket: Basket) -> list[str]:
    fields = {None if basket.weight_by else basket.method.needs, "shares" if basket.needs_shares else None}
    if basket.needs_groups and "group" not in basket.data_fields:
        fields.add("group")
    return sorted(field for field in fields if field)


def _check_field(basket: Basket, field: str, log: Log) -> None:
    if basket.constituents is None and not basket.method.traded:
        where = "; list them in the parent" if basket.parent else ""
        log.error(f"this index needs constituents, each with its {field}{where}", basket.place("method"))
    naming = basket.naming(field)
    for member in basket.constituents or ():
        if getattr(member, field) is None:
            log.error(f"{member.symbol} has no {field}, which this {basket.method} index needs{naming}", member.place)
