"""The textbook index: what a fixed basket costs now ÷ what it cost at the base."""

import numpy as np

from indexcalc.cpi.observations import last_day_with
from indexcalc.cpi.series import Series
from indexcalc.model.arrays import Floats, filled_down
from indexcalc.model.basket import Basket
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import count, first_few


def basket_quantities(basket: Basket, base_prices: Floats, log: Log) -> Floats:
    """The constituents' quantities, or those that their weights buy at these prices."""
    members = basket.constituents or ()
    by_quantity = any(member.has_quantity for member in members)
    amounts = []
    for member, price in zip(members, base_prices.tolist()):
        quantity = member.quantity if member.base_quantity is None else member.base_quantity
        amount = quantity if by_quantity else member.weight
        if amount is None:
            log.error(
                f"{member.symbol} has no {'quantity' if by_quantity else 'weight'}, as the others do", member.place
            )
        elif price != price or not (price or by_quantity):
            log.error(f"{member.symbol} has no price at the base; add one, or set a later base_date", member.place)
        amounts.append(amount or 0.0)
    log.stop_on_errors()
    if by_quantity:
        return np.array(amounts)
    if not any(amounts):
        raise InputError("the weights add up to 0; at least one must be above zero", basket.place("constituents"))
    return np.array(amounts) / base_prices


def carry_prices(table: PriceTable, log: Log) -> PriceTable:
    """A fixed basket must be costed whole, so an item without a price keeps its last one."""
    missing = np.isnan(table.closes)
    cases = [f"{table.symbols[item]} in {table.timeline.label(row + 1)}" for row, item in np.argwhere(missing[1:])]
    if cases:
        log.warn(
            f"{count(len(cases), 'missing price')} kept at the last one: {first_few(cases)}",
            about=last_day_with(missing, table),
        )
    return table.with_closes(filled_down(table.closes))


def cost_index(table: PriceTable, quantities: Floats) -> Series:
    costs = table.closes * quantities
    base_cost = costs[0].sum()
    if base_cost <= 0:
        raise InputError("the basket costs nothing at the base; check its prices and quantities", Place(table.file))
    parts = (costs - costs[0]) / base_cost
    return Series(table, costs.sum(axis=1) / base_cost, "fixed basket", lambda _: costs[0], parts, lambda _: quantities)
