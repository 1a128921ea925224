"""Ways of writing one index that must not change its figures."""

import pytest

from tests.support.project import near
from tests.support.scenario.files import NO_RENAMES, write_scenario
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.results import computed, divisors, figures
from tests.support.scenario.setup import METHODS


@pytest.mark.parametrize("method", METHODS)
def test_row_order_does_not_matter(project, seed, method):
    scenario = draw_scenario(seed, method)
    ordered = write_scenario(project, scenario).run("history -f csv").out
    assert write_scenario(project, scenario, shuffle=True).run("history -f csv").out == ordered


@pytest.mark.parametrize("method", METHODS)
def test_renaming_a_member_changes_nothing(project, seed, method):
    scenario = draw_scenario(seed, method)
    write_scenario(project, scenario, NO_RENAMES)
    never_renamed = computed()
    write_scenario(project, scenario)
    renamed = computed()
    assert figures(renamed) == near(figures(never_renamed), rel=1e-12)
    assert divisors(renamed) == near(divisors(never_renamed), rel=1e-12)
    assert len(renamed.warnings) == len(never_renamed.warnings)


@pytest.mark.parametrize("method", ["price", "market-cap", "portfolio"])
def test_a_later_base_date_gives_the_same_growth(project, seed, method):
    # Capping factors and a buffer depend on earlier rebalances, so an index with those does start afresh.
    # The trading days of an empty portfolio depend on what it has held since the base.
    scenario = draw_scenario(seed, method, base_day=0, cap=None, group_cap=None, top=None, empty_days=range(0))
    whole = write_scenario(project, scenario).levels()
    later = project.levels(f"--base-date {scenario.dates[6]}")
    assert later == near([100 * level / whole[6] for level in whole[6:]])
