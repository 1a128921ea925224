"""The prices and events of companies that are no members yet. Every figure is invented."""

import pytest

from tests.support.project import near, table

SHARES = "constituents: {A: {shares: 100}, B: {shares: 100}, C: {shares: 100}}"
TOP_TWO = f"method: market-cap\n{SHARES}\nselect: {{top: 2}}\nrebalance: [2024-01-04]"
WEIGHTS = "method: weights\nconstituents: w.csv"
NEW_WEIGHTS = table("A,B,C", "50%,50%,", "50%,50%,", "50%,,50%")


@pytest.mark.parametrize("basket", [TOP_TWO, WEIGHTS])
def test_a_joiner_without_its_close_stops_the_next_night(project, basket):
    project.write("w.csv", NEW_WEIGHTS).index(basket, table("A,B,C", "30,20,19", "30,20,21", "30,20,"))
    project.run("publish --strict")
    assert "C has no price on 2024-01-04" in project.refused("update A=30 B=20 C=24 --date 2024-01-05 --strict", 3)
    project.run("update C=24 --date 2024-01-04 --strict")
    assert project.json("update A=30 B=21 C=24 --date 2024-01-05 --strict")["level"] == near(100)


def test_an_unrecorded_split_wins_no_place_in_silence(project):
    project.index(TOP_TWO, table("A,B,C", "30,20,15", "30,20,30", "30,20,30", "30,22,30"))
    assert "C on 2024-01-03 (15 to 30, like a 1:2 split)" in project.resolve("publish --strict")
    assert project.levels()[-1] == near(100 * 52 / 50)


@pytest.mark.parametrize(("days", "is_read"), [(2, True), (1, False)])
def test_an_unrecorded_split_before_the_base_counts_if_a_rule_reads_it(project, days, is_read):
    basket = f"method: equal\nbase_date: 2024-01-04\nselect: {{by: return_{days}d, top: 1}}"
    project.index(basket, table("A,B", "30,20", "15.5,20", "15.5,20"))
    assert ("A on 2024-01-03 (30 to 15.5, like a 2:1 split)" in project.warnings()) == is_read


def test_one_that_is_listed_to_join_can_be_renamed_first(project):
    project.write("w.csv", NEW_WEIGHTS).index(WEIGHTS, table("A,B,C", "30,20,10"))
    project.run("rename C Z --date 2024-01-03")
    project.write("new.csv", table("A,B,Z", "30,20,", "30,20,10", "30,20,10", "30,20,12")).run("update new.csv")
    assert project.levels()[-1] == near(110)


def test_a_blend_does_not_offer_to_store_a_members_level(project):
    project.write("x.csv", table("level", 100, 110)).write("y.csv", table("level", 100))
    project.index("method: equal\nconstituents: {X: {basket: x.csv}, Y: {basket: y.csv}}")
    assert "indexcalc update" not in project.resolve("publish --strict")
