import pytest

from tests.support.project import near
from tests.support.scenario import Scenario


@pytest.mark.parametrize("method", ["price", "market-cap"])
@pytest.mark.parametrize("seed", range(20))
def test_a_later_base_date_gives_the_same_growth(project, seed, method):
    scenario = Scenario(seed, method)
    # Capping factors depend on when they were set, so a capped index does start afresh.
    scenario.write(project)
    whole = project.levels("--set cap=none")
    later = project.levels(f"--set cap=none --base-date {scenario.dates[9]}")
    assert later == near([100 * level / whole[9] for level in whole[9:]])
