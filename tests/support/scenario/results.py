"""The figures of the scenario that is written in the current folder."""

import math

import indexcalc


def computed(date=None):
    return indexcalc.compute(indexcalc.load("basket.yaml"), date=date)


def figures(result):
    """Day by day: the level, the total return and the net return, in one flat list."""
    return [figure for day in zip(result.levels, result.total_returns, result.net_returns) for figure in day]


def divisors(result):
    """With 0 for a day on which a portfolio is empty and has none."""
    return [0 if math.isnan(divisor) else divisor for divisor in result.divisors.tolist()]


def exact_figures(scenario, days=None):
    """The same from the exact engine, for the first days of a scenario."""
    days = days or scenario.setup.days
    return [figure for day in scenario.expected[: days - scenario.setup.base_day] for figure in day]
