"""Which kind of calculation a basket takes. Each kind is imported when it is needed, since start-up time counts."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from indexcalc.analysis.spans import row_at
from indexcalc.model.calculation import Calculation
from indexcalc.model.inputs import Inputs
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.result import Result

if TYPE_CHECKING:
    from indexcalc.equity.run.calculation import HoldingsCalculation


def _stock_index(inputs: Inputs, log: Log) -> Calculation:
    from indexcalc.equity.run.stock_index import StockIndex

    return StockIndex(inputs, log)


def _portfolio(inputs: Inputs, log: Log) -> Calculation:
    if inputs.account:
        from indexcalc.portfolio.account import AccountValues

        return AccountValues(inputs, inputs.account, log)
    from indexcalc.portfolio.calculation import Portfolio

    return Portfolio(inputs, log)


def _consumer_prices(inputs: Inputs, log: Log, group: str | None = None) -> Calculation:
    from indexcalc.api.consumer_prices import ConsumerPrices

    return ConsumerPrices(inputs, log, group)


def _derived(inputs: Inputs, log: Log) -> Calculation:
    from indexcalc.api.following import derived_index

    return derived_index(inputs, log)


# By a method's `kind`.
KINDS: dict[str, Callable[[Inputs, Log], Calculation]] = {
    "stocks": _stock_index,
    "portfolio": _portfolio,
    "consumer prices": _consumer_prices,
    "derived": _derived,
}


def calculate(inputs: Inputs, group: str | None = None) -> Calculation:
    """`group` picks one part of a price index."""
    inputs = with_all_prices(inputs)
    log, method = Log(inputs.warnings, inputs.notes), inputs.basket.method
    if group is None:
        return KINDS[method.kind](inputs, log)
    if not method.consumer:
        raise InputError("only a cpi basket has a series for each group; see `indexcalc explain --by group`")
    return _consumer_prices(inputs, log, group)


def computed(inputs: Inputs, group: str | None) -> tuple[Calculation, Result]:
    """For a basket that others are built on."""
    calculation = calculate(inputs, group)
    return calculation, calculation.result(None)


def with_all_prices(inputs: Inputs) -> Inputs:
    """A blend's are the levels of other indices."""
    if not inputs.components:
        return inputs
    from indexcalc.api.following import with_components

    return with_components(inputs)


def result_until(calculation: Calculation, date: Period | None) -> Result:
    """Without a date, the whole series and what is pending."""
    return calculation.result(None if date is None else row_at(calculation.timeline, date, calculation.log))


def holdings_in(calculation: Calculation) -> "HoldingsCalculation | None":
    from indexcalc.equity.run.calculation import HoldingsCalculation

    return calculation if isinstance(calculation, HoldingsCalculation) else None


def require_holdings(calculation: Calculation) -> "HoldingsCalculation":
    holdings, inputs = holdings_in(calculation), calculation.inputs
    if holdings is None:
        kind = "a file of account values" if inputs.account else "a price index"
        if inputs.basket.derivation:
            kind = f"a {inputs.basket.method} index, which has no members"
        raise InputError(f"this needs an index of shares, and the basket is {kind}", Place(inputs.basket.path))
    return holdings
