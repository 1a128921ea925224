"""Every figure here is invented."""

import pytest

from tests.support.project import near

OLD = "2020-Q1,80 2020-Q2,84 2020-Q3,86 2020-Q4,90 2021-Q1,99"
NEW = "2020-Q1,160 2020-Q2,170 2020-Q3,170 2020-Q4,180 2021-Q1,180 2021-Q2,200"
LINE = "link a.csv b.csv"


def with_series(project, old, new):
    for name, rows in (("a.csv", old), ("b.csv", new)):
        project.write(name, "date,index\n" + rows.replace(" ", "\n") + "\n")
    return project


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", [80, 84, 86, 90, 99, 110]),
        ("--at 2020", [80, 84, 86, 90, 90, 100]),
        ("--at 2020-02-10", [80, 85, 85, 90, 90, 100]),
    ],
)
def test_where_the_link_is(project, options, expected):
    assert with_series(project, OLD, NEW).column("level", f"{LINE} {options}") == near(expected)


@pytest.mark.parametrize(
    ("old", "new", "labels"),
    [
        ("2020-01-01,80 2020-02-01,90", "2020-02-01,120 2020-03-01,132", "2020-01-01 2020-02-01 2020-03-01"),
        ("2020-01-01,80 2020-02-01,90", "2020-02,120 2020-03,132", "2020-01 2020-02 2020-03"),
        ("2020-Q1,80 2020-Q2,90", "Jun-2020,120 Sep-2020,132", "2020-Q1 2020-Q2 2020-Q3"),
        ("2020-01-02,80 2020-01-03,90", "2020-01-03,120 2020-02-03,132", "2020-01-02 2020-01-03 2020-02-03"),
        ("1,80 2,90", "2,120 3,132", "1 2 3"),
    ],
)
def test_labels_and_reading_back(project, old, new, labels):
    rows = with_series(project, old, new).rows(LINE)
    assert [(row["date"], float(row["level"])) for row in rows] == list(zip(labels.split(), map(near, (80, 90, 99))))
    project.run(f"{LINE} --strict -o joined.csv")
    assert project.json("returns joined.csv")["return_pct"] == near(100 * 19 / 80)


def test_the_finer_series_is_averaged(project):
    with_series(project, OLD, "2020,170 2021,190")
    assert project.column("level", LINE) == near([85, 95])
    assert "mean of each whole year" in project.warnings(LINE)
    with_series(
        project, "2020-Q1,50", "2020-01,99 2020-02,100 2020-03,101 2020-04,108 2020-05,110 2020-06,112 2020-07,1"
    )
    assert project.column("level", LINE) == near([50, 55])


def test_a_basket_and_a_named_series(project):
    project.index("method: cpi", "year,tea\n2020,2\n2021,3\n").write("b.csv", "year,x,y\n2021,10,10\n2022,11,12\n")
    assert "choose one with --series-b" in project.refused("link basket.yaml b.csv")
    assert project.column("level", "link basket.yaml b.csv --series-b y") == near([100, 150, 180])


@pytest.mark.parametrize(
    ("old", "new", "options", "words"),
    [
        (OLD, "2022-Q1,1 2022-Q2,2", "", "no period is in both: a.csv runs from 2020-Q1 to 2021-Q1"),
        (OLD, NEW, "--at 2021", "a.csv has no level for 2021-Q2, 2021-Q3, 2021-Q4"),
        (OLD, NEW.replace("2020-Q3,170 ", ""), "--at 2020", "b.csv has no level for 2020-Q3"),
        (NEW, OLD, "", "put the older series first"),
        (OLD, "2020-03-30,1 2020-03-31,1 2020-04-01,1", "", "the same kind of period"),
        (OLD, "1,1 2,1", "", "the same kind of period"),
        (OLD, NEW, "--at 3", "not the kind of period"),
    ],
)
def test_what_is_refused(project, old, new, options, words):
    assert words in with_series(project, old, new).refused(f"{LINE} {options}")


def test_the_start_of_a_month_is_not_matched_with_its_end_in_silence(project):
    found = with_series(project, "2020-01-01,80 2020-02-01,90", "2020-02-29,120 2020-03-31,132").json(LINE)
    assert (found["at"], found["factor"]) == ("2020-02", near(0.75))
    assert "2020-02-01 and 2020-02-29 are taken to name the same month" in found["notes"][0]
