"""What a unit of each position cost, from a column of totals or of costs a share."""

from collections.abc import Mapping, Sequence
from math import isclose, log
from statistics import median

from indexcalc.files.basket.positions.columns import COSTS, gain_columns
from indexcalc.files.basket.positions.lots import Lot
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.numbers import number_or_nan
from indexcalc.model.arrays import NAN
from indexcalc.model.wording import quoted

# A reading of the costs is believable if the usual holding is then within this many times its cost.
_BELIEVABLE = 4


def with_base_prices(lots: Sequence[Lot], sheet: Sheet, columns: Mapping[str, int], decimal: str) -> list[Lot]:
    """A total comes first, since a cost a share is rounded."""
    given = [field for field in COSTS if field in columns]
    if not given:
        return list(lots)
    is_total = "cost" in given and ("unit_cost" in given or _is_total(lots, sheet, columns["cost"], decimal))
    based = []
    for lot in lots:
        in_either = lot.cost / lot.quantity if is_total else lot.cost
        costs = (lot.total_cost / lot.quantity, in_either, lot.unit_cost)
        based.append(lot._replace(base_price=next((cost for cost in costs if cost > 0), NAN)))
    return based


def _is_total(lots: Sequence[Lot], sheet: Sheet, column: int, decimal: str) -> bool:
    """For a column whose name does not say. The gains tell, or else the size of the figures."""
    name, gains = quoted(sheet.names[column]), gain_columns(sheet)
    telling = [lot for lot in lots if lot.cost > 0 and lot.price > 0 and lot.quantity != 1]
    if not telling:
        return True
    as_total = sum(_fits_a_gain(lot, lot.cost, gains, decimal) for lot in telling)
    as_unit = sum(_fits_a_gain(lot, lot.cost * lot.quantity, gains, decimal) for lot in telling)
    if as_total != as_unit:
        is_total, is_sure, why = as_total > as_unit, True, "which fits the gains"
    else:
        from_value = median(abs(log(lot.cost / lot.quantity / lot.price)) for lot in telling)
        from_price = median(abs(log(lot.cost / lot.price)) for lot in telling)
        is_total, why = from_value <= from_price, "going by its size"
        # Brokers mean a total, so the other reading is always open to doubt.
        is_sure = is_total and from_price > log(_BELIEVABLE)
    words = f"{name} is read as {'each holding in total' if is_total else 'the cost of one share'}, {why}"
    if is_sure:
        sheet.log.note(words, sheet.place)
    else:
        sheet.log.warn(f'{words}; to settle it, rename it "Total cost" or "Average cost"', sheet.place)
    return is_total


def _fits_a_gain(lot: Lot, total_cost: float, gains: Sequence[int], decimal: str) -> bool:
    """A gain may be money, a percentage, or a percentage without its sign."""
    value = lot.quantity * lot.price
    stated = [number_or_nan(lot.row.cells[column], decimal) for column in gains]
    values = [
        own for gain in stated for own in (total_cost + gain, total_cost * (1 + gain), total_cost * (1 + gain / 100))
    ]
    return any(isclose(own, value, rel_tol=1e-3) for own in values)
