import datetime
import subprocess
import sys

import pytest

import indexcalc
from tests.support.project import near


@pytest.fixture
def index(project):
    return project.index("name: Two\nmethod: price", "date,A,B\n2024-01-02,60,40\n2024-01-03,90,40\n2024-01-04,90,\n")


def test_the_public_names():
    assert indexcalc.__all__ == ["Index", "InputError", "Result", "compute", "load"]
    assert all(callable(getattr(indexcalc, name)) for name in indexcalc.__all__)


def test_a_result(index):
    result = indexcalc.compute(indexcalc.load(index.folder / "basket.yaml"))
    assert (result.name, result.method, result.level, result.provisional) == ("Two", "price", 65, False)
    assert result.weights == near({"A": 9 / 13, "B": 4 / 13})
    assert len(result.warnings) == 1
    first = {"date": datetime.date(2024, 1, 2), "level": 50, "divisor": 2, "total_return": 50, "net_return": 50}
    assert result.to_arrow().to_pylist()[0] == first


def test_settings_and_dates_may_be_python_values(index):
    loaded = indexcalc.load(
        "basket.yaml", method="weights", constituents={"A": {"weight": 0.2}, "B": {"weight": 0.8}}, filter=False
    )
    assert indexcalc.compute(loaded, date=datetime.date(2024, 1, 3)).levels.tolist() == near([100, 110])


def test_computing_leaves_the_index_as_it_was(index):
    index.write("basket.events.csv", "date,action,symbol,ratio\n2024-01-04,split,B,2:1\n")
    loaded = indexcalc.load("basket.yaml")
    assert [indexcalc.compute(loaded).level for _ in range(2)] == near([65, 65])


def test_errors_carry_their_places(index):
    index.write("p.csv", "date,A\n2024-01-02,x\n2024-01-03,1\n")
    with pytest.raises(indexcalc.InputError) as caught:
        indexcalc.load("basket.yaml")
    assert [(problem.place.file, problem.place.line) for problem in caught.value.problems] == [("p.csv", 2)]


@pytest.mark.parametrize(
    ("line", "unused"), [("--help", "numpy typer rich"), ("compute -f value", "pyarrow rich.console jinja2")]
)
def test_small_jobs_load_no_heavy_library(index, line, unused):
    script = f"import sys; from indexcalc.cli.main import run; run({line.split()}); print('loaded', *sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "indexcalc.cli.main" in loaded
    assert set(unused.split()).isdisjoint(loaded)
