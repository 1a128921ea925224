"""Random indices that are built on others, and geometric means."""

from fractions import Fraction
from random import Random

import pytest

from tests.support.project import near
from tests.support.scenario.derived import DERIVED_METHODS, draw_derived
from tests.support.scenario.derived_files import write_chain, write_stocks, write_tables
from tests.support.scenario.derived_inputs import CURRENCIES, KINDS
from tests.support.scenario.files import as_csv, as_mapping, as_yaml
from tests.support.scenario.geometric import WEIGHTINGS, draw_geometric
from tests.support.scenario.results import computed, exact_figures, figures
from tests.support.scenario.rulebook import any_method


def by_date(figures, scale=1):
    return {str(date): float(figure * scale) for date, figure in figures.items()}


def history(project, column="level"):
    return {row["date"]: float(row[column]) for row in project.rows("history")}


def rebased(levels):
    return by_date(levels, 100 / levels[min(levels)])


def living_chain(seed):
    """One whose top can be followed to the end."""
    chains = (draw_derived(seed, any_method(seed + turn, DERIVED_METHODS)) for turn in range(len(DERIVED_METHODS)))
    return next(chain for chain in chains if min(chain.top.levels.values()))


@pytest.mark.parametrize("method", DERIVED_METHODS)
def test_agrees_with_an_exact_calculation(project, seed, method):
    chain = draw_derived(seed, method)
    write_chain(project, chain)
    assert history(project) == near(by_date(chain.top.levels))
    if chain.top.exposures:
        assert history(project, "exposure_pct") == near(by_date(chain.top.exposures, 100))
    if method == "blend":
        days = zip(*(chain.top.series[kind].values() for kind in KINDS))
        assert figures(computed()) == near([float(figure) for day in days for figure in day])


@pytest.mark.parametrize("weighting", WEIGHTINGS)
def test_a_geometric_mean_agrees_with_an_exact_calculation(project, seed, weighting):
    scenario = draw_geometric(seed, weighting)
    write_stocks(project, scenario)
    assert figures(computed()) == near(exact_figures(scenario))


def test_leverage_of_1_and_a_decrement_of_0_give_the_underlying(project, seed):
    chain = living_chain(seed)
    write_chain(project, chain)
    decrement = any_method(seed, ({"decrement": "0%"}, {"fee": "0%"}, {"points": 0}))
    for keys in ({"method": "leveraged", "leverage": 1, "rate": "5%"}, {"method": "decrement", **decrement}):
        project.write("basket.yaml", as_yaml(keys | {"underlying": chain.top.path}))
        assert history(project) == near(rebased(chain.top.levels))


def test_a_hedge_changes_nothing_when_spot_and_forward_are_equal_and_constant(project, seed):
    chain = living_chain(seed)
    write_chain(project, chain)
    random = Random(seed)
    rates = {currency: Fraction(random.randint(50, 200), 100) for currency in CURRENCIES}
    rows = [(date, *rate) for date in chain.top.levels for rate in rates.items()]
    project.write("still.csv", as_csv("date currency rate", rows))
    underlying = as_mapping({"path": chain.top.path, "currency": chain.top.currency or "USD"})
    keys = {"method": "currency", "currency": "CHF", "underlying": underlying, "hedge": "monthly"}
    project.write("basket.yaml", as_yaml(keys | {"fx": "still.csv", "forwards": "still.csv"}))
    assert history(project) == near(rebased(chain.top.levels))


@pytest.mark.parametrize("turn", [0, 3])
def test_later_rows_change_no_earlier_level(project, seed, turn):
    chain = draw_derived(seed, any_method(seed + turn, DERIVED_METHODS))
    write_chain(project, chain)
    until = Random(seed).choice(list(chain.top.levels)[1:-1])
    expected = by_date({date: level for date, level in chain.top.levels.items() if date <= until})
    for later_factor in (None, Fraction(21, 20)):
        write_tables(project, chain, until, later_factor)
        # The whole history is computed, so that the later rows are there to be misused.
        assert {date: level for date, level in history(project).items() if date <= str(until)} == near(expected)


def assert_parts_add_up(project, seed, levels):
    first, last = sorted(Random(seed).sample(list(levels), 2))
    points = project.column("points", f"explain --from {first} --to {last}")
    assert sum(points) == pytest.approx(float(levels[last] - levels[first]), abs=1e-8)


@pytest.mark.parametrize("turn", [0, 3])
def test_the_parts_add_up_over_any_span(project, seed, turn):
    chain = draw_derived(seed, any_method(seed + turn, DERIVED_METHODS))
    assert_parts_add_up(write_chain(project, chain), seed, chain.top.levels)


def test_the_parts_of_a_geometric_mean_add_up_over_any_span(project, seed):
    scenario = draw_geometric(seed, any_method(seed, WEIGHTINGS))
    levels = {date: day.level for date, day in zip(scenario.dates[scenario.setup.base_day :], scenario.expected)}
    assert_parts_add_up(write_stocks(project, scenario), seed, levels)
