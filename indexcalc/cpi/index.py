"""Choose how a price index is built from what the basket provides, and build it."""

from typing import NamedTuple

import numpy as np

from indexcalc.cpi import multilateral
from indexcalc.cpi.by_formula import by_formula
from indexcalc.cpi.core import USUAL_TRIM, from_the_middle
from indexcalc.cpi.measures import swapped, value_index
from indexcalc.cpi.observations import large_moves, observed_prices, sold_only
from indexcalc.cpi.passed_over import amounts_of, refuse_beside, warn_of_passed_over
from indexcalc.cpi.scope import Scope, scope_of
from indexcalc.cpi.series import Series
from indexcalc.cpi.spans import row_of
from indexcalc.cpi.weighted import Start, from_constituents, from_hierarchy, from_weights
from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.basket import CORE_FORMULAS, DEFAULT_BASE_VALUE, Basket
from indexcalc.model.inputs import Inputs
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log
from indexcalc.model.result import Finding
from indexcalc.model.wording import first_few


class PriceIndex(NamedTuple):
    basket: Basket
    series: Series
    findings: list[Finding]
    # What the series, which is 1 at its base, is multiplied by.
    scale: float
    # A fixed basket's quantities, where they were stated.
    quantities: Floats | None = None


def build(inputs: Inputs, group: str | None, log: Log) -> PriceIndex:
    scope = scope_of(inputs, observed_prices(inputs, log), group, log)
    basket, table, place = scope.basket, scope.table, inputs.basket.place("base_date")
    base, own_base = (
        row_of(table, date, place) if inputs.prices else 0 for date in (basket.base_date, basket.own_base_date)
    )
    start, quantities = Start(min(base, own_base), base), None
    findings = large_moves(table.take(slice(base, None)), basket.filter, log)
    warn_of_passed_over(inputs, table.quantities is not None, log)
    if basket.measure != "price":
        series = _of_sales(scope, start, log)
    elif basket.formula in CORE_FORMULAS:
        series = _core(inputs, scope, start, group, log)
    else:
        series, quantities = _of_prices(inputs, scope, start, group, log)
    return PriceIndex(
        basket, _with_scope_in_words(series, basket), findings, basket.base_value or DEFAULT_BASE_VALUE, quantities
    )


def _of_prices(inputs: Inputs, scope: Scope, start: Start, group: str | None, log: Log) -> tuple[Series, Floats | None]:
    basket, table = scope.basket, scope.table
    if scope.tree:
        return from_hierarchy(inputs, basket, table, scope.tree, start, group, log), None
    if scope.weights:
        return from_weights(basket, table, scope.weights, start, scope.is_whole, log), None
    if amounts_of(basket):
        return from_constituents(basket, table, start, log)
    return _of_own_sales(basket, sold_only(table, log), start, log), None


def _of_own_sales(basket: Basket, table: PriceTable, start: Start, log: Log) -> Series:
    if basket.formula in multilateral.FORMULAS:
        return by_formula(basket, table, start.origin, log).starting(start.base - start.origin)
    return by_formula(basket, table, start.base, log)


def _of_sales(scope: Scope, start: Start, log: Log) -> Series:
    """A quantity or a value index."""
    basket, table = scope.basket, scope.table
    refuse_beside(basket, f"measure: {basket.measure}", "weights", "groups", "total")
    if table.quantities is None:
        words = f"a {basket.measure} index needs each period's quantities"
        raise InputError(f"{words}; give the prices a quantity or an expenditure column", basket.place("measure"))
    if basket.measure == "value":
        return value_index(table.take(slice(start.base, None)), log)
    if basket.formula in CORE_FORMULAS:
        raise InputError(f"{basket.formula} is for prices; delete it or measure", basket.place("formula"))
    return _of_own_sales(basket, swapped(sold_only(table, log)), start, log)


def _core(inputs: Inputs, scope: Scope, start: Start, group: str | None, log: Log) -> Series:
    """From the middle of the rates in the index that the basket gives without a formula."""
    basket = scope.basket
    refuse_beside(basket, f"formula {basket.formula}", "window", "splice", "total")
    whole = _of_prices(inputs, scope._replace(basket=basket._replace(formula=None)), start, group, log)[0]
    if whole.costed is None:
        prices, sold = whole.table.closes, whole.table.quantities

        def costed(row: int) -> Floats:
            """Laspeyres's quantities, or without any, those that give each item the same weight."""
            return (
                ratio_or(1.0, prices[row - 1]) if sold is None else np.nan_to_num(sold[row - 1 if basket.chain else 0])
            )

        whole = whole._replace(costed=costed)
    return from_the_middle(whole, None if basket.formula == "median" else basket.trim or USUAL_TRIM)


def _with_scope_in_words(series: Series, basket: Basket) -> Series:
    if not basket.exclude:
        return series
    total = f"{basket.total} " if basket.total else ""
    return series._replace(rule=f"{series.rule}, {total}without {first_few(basket.exclude)}")
