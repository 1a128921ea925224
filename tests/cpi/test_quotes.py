"""Quotes in a hierarchy that have their own weights or base prices, or are compared with the base."""

import pytest

from tests.support.project import near


def quoted(project, header, rows, rules=""):
    project.write("g.csv", "group,weight\nx,75\ny,25\n")
    return project.index(
        f"method: cpi\ngroups: g.csv\n{rules}", f"period,item,group,{header}\n" + "\n".join(rows.split())
    )


@pytest.mark.parametrize(("formula", "mean"), [("jevons", 2**0.75), ("carli", 1.75), ("dutot", (6 + 3) / (3 + 3))])
def test_a_quotes_weight(project, formula, mean):
    rows = "1,a,x,1,3 1,b,x,3,1 1,c,y,1,1 2,a,x,2,3 2,b,x,3,1 2,c,y,1,1"
    quoted(project, "price,weight", rows, f"formula: {formula}")
    assert project.levels("--strict") == near([100, 75 * mean + 25])


BASED = "1,a,x,2,1 1,c,y,1,1 2,b,x,3,2 2,c,y,2,1"


def test_each_period_is_compared_with_the_base_prices(project):
    quoted(project, "price,base_price", BASED)
    assert project.levels("--strict") == near([175, 162.5])
    assert project.levels("--base-date 1") == near([100, 100 * 162.5 / 175])
    assert project.column("points", "explain") == near([-37.5, 25])
    assert "delete chain" in project.refused("compute --set chain=true")


def test_a_group_without_quotes_moves_with_its_parent(project):
    quoted(project, "price,base_price", "1,a,x,2,1 1,c,y,1,1 2,a,x,3,1")
    assert project.levels() == near([175, 175 * 1.5])
    assert "y in 2" in project.warnings()


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (BASED + " 2,d,y,5,", "1 quote without a base price left out"),
        ("1,a,x,2,1 1,c,y,3,1 2,a,x,2,2 2,c,y,3,3", "most base prices change in 2"),
    ],
)
def test_doubtful_base_prices(project, rows, words):
    assert words in quoted(project, "price,base_price", rows).warnings()


def test_without_chaining_a_new_quote_has_no_base(project):
    quoted(project, "price", "1,a,x,1 1,c,y,1 2,a,x,2 2,b,x,5 2,c,y,1 3,a,x,2 3,b,x,10 3,c,y,1", "chain: false")
    assert project.levels() == near([100, 175, 175])
    assert "2 quotes without a base price left out" in project.warnings()


def test_a_quote_without_its_weight(project):
    assert "b in x has no weight in 1" in quoted(project, "price,weight", "1,a,x,1,1 1,b,x,1, 1,c,y,1,1").refused(
        "compute"
    )
