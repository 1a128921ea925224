"""Weights, quantities and keys that a price index is given and does not use."""

from indexcalc.cpi import bilateral
from indexcalc.model.basket import CORE_FORMULAS, DEFAULT_BASE_VALUE, Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.problems import InputError, Log, Place


def warn_of_passed_over(inputs: Inputs, has_quantities: bool, log: Log) -> None:
    """`has_quantities` says whether the prices come with quantities of their own."""
    basket = inputs.basket
    _beside_any_index(inputs, log)
    if basket.measure != "price":
        _beside_sales(basket, log)
        return
    if inputs.groups or inputs.weights:
        _beside_a_table_of_weights(inputs, "groups" if inputs.groups else "weights", has_quantities, log)
        return
    if amounts := amounts_of(basket):
        # In a textbook's table, the constituents' quantities are those of one of its own periods.
        _beside_constituents(basket, amounts, has_quantities and bool(basket.prices), log)
    elif has_quantities and is_unweighted(basket.formula):
        log.note(f"{basket.formula} weighs all items alike; the quantities only make unit values")
    elif not has_quantities and not is_unweighted(basket.formula) and (naming := basket.naming("weight")):
        log.warn(f"the items all count alike, because none has a weight{naming}", basket.place("constituents"))
    if basket.weight_period and not _takes_weight_period(basket, amounts, has_quantities):
        log.warn(
            "weight_period is left out: it is for constituents' weights, and for the lowe and young formulas;"
            " delete it",
            basket.place("weight_period"),
        )
    if basket.splice and basket.window is None and basket.formula not in bilateral.FORMULAS:
        log.warn("splice is left out, since one window holds all periods; set window", basket.place("splice"))


def refuse_beside(basket: Basket, given: str, *keys: str) -> None:
    for key in keys:
        if getattr(basket, key) is not None:
            raise InputError(f"{key} does not go with {given}; delete one of them", basket.place(key))


def _report(basket: Basket, key: str, cause: str, log: Log) -> None:
    """A key of the basket's own is no mistake where the command line has chosen another kind of index."""
    place = basket.place(key)
    is_overridden = any(own in basket.places and not basket.place(own).line for own in ("formula", "measure"))
    if is_overridden and place.line:
        log.note(f"{key} is left out: {cause}", place)
    else:
        log.warn(f"{key} is left out: {cause}; delete it", place)


def _beside_any_index(inputs: Inputs, log: Log) -> None:
    basket = inputs.basket
    if basket.trim and basket.formula != "trimmed-mean":
        _report(basket, "trim", "it is for formula: trimmed-mean", log)
    if basket.rebase and basket.base_value not in (None, DEFAULT_BASE_VALUE):
        log.note("base_value is left out: rebase makes its period 100", basket.place("base_value"))
    if basket.outlets_apart and basket.constituents:
        _report(basket, "outlets_apart", "the constituents name the items", log)
    elif basket.outlets_apart and not any(use.used_as == "outlet" for own in inputs.prices for use in own.column_uses):
        words = "outlets_apart is left out: the prices have no outlet column"
        log.warn(f"{words}; name it with columns: {{outlet: NAME}}, or delete it", basket.place("outlets_apart"))


def _beside_sales(basket: Basket, log: Log) -> None:
    """For a quantity or a value index."""
    idle = ["formula", "chain", "window", "splice"] if basket.measure == "value" else []
    idle += ["weight_period"] if idle or basket.formula not in ("lowe", "young") else []
    for key in (key for key in idle if getattr(basket, key)):
        _report(basket, key, f"this {basket.measure} index has no use for it", log)
    for amounts in amounts_of(basket):
        if amounts == "weights" or basket.prices:
            words = f"the constituents' {amounts} are left out: a {basket.measure} index takes each period's quantities"
            log.warn(f"{words}; delete them", basket.place("constituents"))


def is_unweighted(formula: str | None) -> bool:
    return formula == "geks-jevons" or (formula in bilateral.FORMULAS and not bilateral.FORMULAS[formula].quantities)


def amounts_of(basket: Basket) -> list[str]:
    """Which of the two the constituents give. The first is the one that counts."""
    members = basket.constituents or ()
    quantities = any(member.has_quantity for member in members)
    weights = any(member.weight is not None for member in members)
    return [name for name, is_given in (("quantities", quantities), ("weights", weights)) if is_given]


def _beside_a_table_of_weights(inputs: Inputs, key: str, has_quantities: bool, log: Log) -> None:
    basket, because = inputs.basket, f"because the {key} table gives the weights"
    for amounts in amounts_of(basket):
        log.warn(f"the constituents' {amounts} are left out, {because}; delete one or the other", basket.place(key))
    if has_quantities and inputs.prices:
        log.warn(
            f"the quantities only make unit values, {because}; delete {key} to weigh by them, or list their column"
            " in columns: {ignore: [...]}",
            Place(inputs.prices[0].file),
        )
    has_several = inputs.weights is not None and inputs.weights.table.timeline.size > 1
    if basket.chain is False and has_several:
        log.warn(
            "chain: false is left out, because baskets of weights are always linked; delete it", basket.place("chain")
        )
    if basket.weight_period and has_several:
        log.warn(f"weight_period is left out, {because} and their period; delete it", basket.place("weight_period"))


def _beside_constituents(basket: Basket, amounts: list[str], has_quantities: bool, log: Log) -> None:
    place = basket.place("constituents")
    if len(amounts) > 1:
        log.warn(
            "the constituents' weights are left out, because they have quantities too; delete one of the two", place
        )
    if is_unweighted(basket.formula):
        # `compare` tries a formula like this on a basket that names none.
        report = log.warn if "formula" in basket.places else log.note
        report(f"the constituents' {amounts[0]} are left out, because {basket.formula} weighs all items alike", place)
    elif has_quantities and _weighs_by_constituents(basket):
        log.warn(
            f"the constituents' {amounts[0]} weigh the items, and the prices' own quantities only make unit values;"
            " delete the former, or list the latter's column in columns: {ignore: [...]}",
            place,
        )
    elif has_quantities:
        log.warn(f"the constituents' {amounts[0]} are left out, because the prices have quantities; delete them", place)


def _weighs_by_constituents(basket: Basket) -> bool:
    is_laspeyres = basket.formula in (None, "laspeyres", *CORE_FORMULAS)
    return basket.formula in ("lowe", "young") or (is_laspeyres and not basket.chain)


def _takes_weight_period(basket: Basket, amounts: list[str], has_quantities: bool) -> bool:
    if amounts[:1] == ["weights"]:
        return not is_unweighted(basket.formula) and (not has_quantities or _weighs_by_constituents(basket))
    # Stated quantities are the same whenever they were bought, but Young's shares of spending are not.
    return basket.formula == "young" or (basket.formula == "lowe" and not amounts)
