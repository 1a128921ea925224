import pytest


@pytest.fixture
def market(project):
    """An underlying that moves +2%, -5% and +2%, with a weekend before the second, and rates of interest."""
    project.write("u.csv", "date,level\n2024-01-04,1000\n2024-01-05,1020\n2024-01-08,969\n2024-01-09,988.38\n")
    return project.write("r.csv", "date,rate\n2024-01-03,9\n2024-01-04,3.6\n2024-01-05,7.2\n2024-01-08,1.8\n")
