"""An underlying's volatility at each close, and the exposure that risk control takes from it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from indexcalc.model.arrays import Floats, ratio_or
from indexcalc.model.derived import Volatility
from indexcalc.model.periods import TRADING_DAYS_A_YEAR


def returns_needed(rule: Volatility) -> int:
    return rule.seed if rule.decay else max(rule.days)


def volatilities(growth: Floats, rule: Volatility) -> Floats:
    """For the close before the first growth, and then each other. NaN until there are enough returns."""
    with np.errstate(divide="ignore"):
        squares = np.log(growth) ** 2
    if rule.decay:
        variances = [_decaying_means(squares, decay, rule.seed) for decay in rule.decay]
    else:
        variances = [_moving_means(squares, days) for days in rule.days]
    return np.sqrt(TRADING_DAYS_A_YEAR * np.maximum.reduce(variances))


def lagged(values: Floats, lag: int) -> Floats:
    return np.append(np.full(lag, np.nan), values)[: len(values)]


def exposures(volatility: Floats, target: float, most: float) -> Floats:
    """An underlying that has not moved at all gets the most."""
    return np.where(np.isnan(volatility), np.nan, np.minimum(ratio_or(target, volatility, np.inf), most))


def _moving_means(squares: Floats, days: int) -> Floats:
    return np.append(np.full(days, np.nan), sliding_window_view(squares, days).mean(axis=1))


def _decaying_means(squares: Floats, decay: float, seed: int) -> Floats:
    means = [float(np.average(squares[:seed], weights=decay ** np.arange(seed)[::-1]))]
    for square in squares[seed:].tolist():
        means.append(decay * means[-1] + (1 - decay) * square)
    return np.append(np.full(seed, np.nan), means)
