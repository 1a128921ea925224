import datetime
import pickle
import subprocess
import sys

import pandas as pd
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


def test_a_result_as_a_frame(index):
    result = indexcalc.compute(indexcalc.load("basket.yaml"))
    frame = result.to_pandas()
    assert frame.loc["2024-01-03"].to_dict() == {"level": 65, "divisor": 2, "total_return": 65, "net_return": 65}
    frame.iloc[-1] = 0
    assert result.level == 65


def test_the_members_at_the_results_last_date(index):
    members = indexcalc.compute(indexcalc.load("basket.yaml"), date="2024-01-02").constituents()
    first = {"date": datetime.date(2024, 1, 2), "symbol": "A", "price": 60, "fx": 1, "index_shares": 1}
    assert members.to_pylist()[0] == first | {"weight_pct": 60}
    with pytest.raises(indexcalc.InputError, match="needs an index of shares"):
        indexcalc.compute(indexcalc.load("p.csv", method="cpi", formula="jevons")).constituents()


def test_a_snapshot_has_rows_without_dates(project):
    result = indexcalc.compute(indexcalc.load({"method": "price", "constituents": {"A": {"price": 6}}}))
    assert result.to_pandas()["level"].tolist()[-1] == 6
    assert result.constituents()["date"].to_pylist() == result.to_arrow()["date"].to_pylist()[-1:] == [None]
    assert "6.00" in result._repr_html_()


def test_returns_are_those_of_the_command(index):
    index.write("b.csv", "date,level\n2024-01-02,100\n2024-01-03,105\n2024-01-04,110\n")
    result, other = indexcalc.compute(indexcalc.load("basket.yaml")), {"method": "price", "prices": "b.csv"}
    assert result.returns() == index.json("returns")
    assert result.returns("b.csv") == index.json("returns --benchmark b.csv")
    frame = pd.read_csv("b.csv", index_col="date")
    for benchmark in (other, indexcalc.load(other), indexcalc.compute(indexcalc.load(other)), frame, frame["level"]):
        assert result.returns(benchmark)["benchmark"]["excess_pct"] == near(30 - 10)
    with pytest.raises(indexcalc.InputError, match="<benchmark> row 2: "):
        result.returns(frame.replace(105, "x"))


def test_a_result_shows_itself(index):
    result = indexcalc.compute(indexcalc.load("basket.yaml", name="<b>&"))
    assert repr(result) == "<Result '<b>&': price, 65.00 at 2024-01-04, 1 warning>"
    shown = result._repr_html_()
    assert ("<b>" in shown, "&lt;b&gt;&amp;" in shown, "Warning:" in shown) == (False, True, True)
    assert "<td>2024-01-02</td><td>50.00</td>" in shown


@pytest.mark.parametrize("basket", ["basket.yaml", {"method": "leveraged", "leverage": 1, "underlying": "basket.yaml"}])
def test_a_result_pickles(index, basket):
    copy = pickle.loads(pickle.dumps(indexcalc.compute(indexcalc.load(basket))))
    assert isinstance(copy, indexcalc.Result)
    assert copy.returns()["return_pct"] == near(30)


def test_compute_says_that_a_path_is_to_be_loaded(index):
    with pytest.raises(TypeError, match=r"compute\(load"):
        indexcalc.compute("basket.yaml")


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
