"""The product against figures that were worked out without it."""

from fractions import Fraction
from random import Random

import pytest

from tests.support.project import near
from tests.support.scenario.files import write_scenario
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.results import computed, exact_figures, figures
from tests.support.scenario.setup import METHODS


@pytest.mark.parametrize("method", METHODS)
def test_agrees_with_an_exact_calculation(project, seed, method):
    scenario = draw_scenario(seed, method)
    write_scenario(project, scenario)
    result = computed()
    assert figures(result) == near(exact_figures(scenario))
    last_day = len(scenario.days) - 1
    share_in_cash = scenario.days[last_day].cash / scenario.days[last_day].value
    assert sum(result.weights.values()) == near(float(1 - share_in_cash))
    assert set(result.weights) == {scenario.symbols.at(member.name, last_day) for member in scenario.exact.members()}


@pytest.mark.parametrize("method", METHODS)
def test_events_and_rebalances_alone_leave_the_level_alone(project, seed, method):
    scenario = draw_scenario(seed, method, still=True)
    write_scenario(project, scenario)
    assert computed().levels.tolist() == near([100] * len(scenario.expected))


@pytest.mark.parametrize("method", METHODS)
def test_contributions_add_up(project, seed, method):
    scenario = draw_scenario(seed, method)
    write_scenario(project, scenario)
    dates = scenario.dates[scenario.setup.base_day :]
    first, last = sorted(Random(seed).sample(range(len(dates)), 2))
    points = project.column("points", f"explain --from {dates[first]} --to {dates[last]}")
    assert sum(points) == pytest.approx(scenario.expected[last].level - scenario.expected[first].level, abs=1e-9)


def test_agrees_when_members_come_and_go_under_caps(project, seed):
    """A former member that returns, with a new group and without its old factor, is rare in the other draws."""
    caps = {"cap": Fraction(1, 4), "group_cap": Fraction(9, 20), "schedule": "weekly", "reference_days": 0}
    scenario = draw_scenario(seed, "market-cap", favoured=("replace",), top=None, **caps)
    write_scenario(project, scenario)
    assert figures(computed()) == near(exact_figures(scenario))
