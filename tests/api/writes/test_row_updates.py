"""`update` with data, dated constituents and volumes. Every figure is invented."""

import pytest

from tests.support.project import near

PRICES = "date,A,B,C\n2024-01-30,10,10,10\n2024-01-31,11,10,10\n2024-02-01,11,13,12\n"
DATA = "date,symbol,yield\n2024-01-01,A,3\n2024-01-01,B,2\n2024-01-01,C,1\n"
WEIGHTS = "date,symbol,weight\n2024-01-30,A,0.5\n2024-01-30,B,0.5\n2024-01-31,A,0.25\n2024-01-31,C,0.75\n"


@pytest.fixture
def ranked(project):
    basket = "method: equal\nrebalance: monthly\ndata: d.csv\nselect: {by: yield, top: 2}"
    return project.index(basket, PRICES).write("d.csv", DATA)


@pytest.fixture
def weighted(project):
    return project.index("method: weights\nconstituents: w.csv", PRICES).write("w.csv", WEIGHTS)


def test_new_data_goes_into_a_plain_file_once(ranked):
    ranked.run("publish")
    for added in (1, 0):
        ranked.write("new.csv", "Date,Ticker,Yield\n2024-02-01,C,5\n2024-01-01,A,3\n")
        assert ranked.json("update new.csv")["added"] == added
        assert ranked.read("d.csv") == DATA + "2024-02-01,C,5\n"


def test_data_is_stored_beside_a_file_that_is_not_plain(ranked):
    ranked.write("d.csv", DATA.replace(",", ";"))
    assert "--date" in ranked.refused("update", stdin="symbol,yield\nC,5\n")
    ranked.run("update --date 2024-01-31", stdin="symbol,yield\nC,5\n")
    assert ranked.read("basket.data.csv") == "date,symbol,yield\n2024-01-31,C,5\n"
    assert ranked.levels() == near([100, 105, 105 * (1 + 1.2) / 2])


def test_data_that_would_change_a_published_level_needs_restate(ranked):
    ranked.run("publish")
    ranked.write("new.csv", "date,symbol,yield\n2024-01-31,C,5\n")
    assert "1 published date would change: 2024-02-01" in ranked.resolve("update new.csv")
    assert ranked.json("publish")["restated"] == 0
    assert ranked.levels() == near([100, 105, 115.5])


def test_a_changed_value_needs_restate(ranked):
    ranked.write("new.csv", "date,symbol,yield\n2024-01-01,C,2.5\n")
    assert "the yield of C on 2024-01-01 is 1, not 2.5" in ranked.resolve("update new.csv")
    assert (ranked.read("d.csv"), ranked.levels()) == (DATA, near([100, 105, 115.5]))
    assert ranked.json("update new.csv")["unchanged"] == 1


def test_constituents_of_the_last_published_close_change_no_level(weighted):
    weighted.run("publish")
    weighted.write("new.csv", "date,symbol,weight\n2024-02-01,B,100%\n")
    assert [weighted.json("update new.csv")["added"] for _ in range(2)] == [1, 0]
    assert weighted.read("w.csv") == WEIGHTS + "2024-02-01,B,1\n"
    weighted.run("update A=11 B=14.3 C=12 --date 2024-02-02")
    assert weighted.levels() == near([100, 105, 105 * 1.15, 105 * 1.15 * 1.1])


def test_other_constituents_for_a_stored_date_need_restate(weighted):
    weighted.write("new.csv", "date,symbol,weight\n2024-01-31,B,1\n")
    assert "the constituents of 2024-01-31 are others" in weighted.resolve("update new.csv")
    assert (weighted.read("w.csv"), weighted.levels()) == (WEIGHTS, near([100, 105, 105 * 1.3]))


def test_a_column_a_symbol_may_be_weights_or_closes(weighted):
    weighted.write("new.csv", "date,A,B\n2024-02-01,40,60\n")
    assert "--as constituents" in weighted.refused("update new.csv")
    assert weighted.json("update new.csv --as constituents")["added"] == 2


def test_one_list_of_constituents_gets_later_ones_once_it_has_a_date(project):
    project.index("method: equal\nconstituents: [A, B]", PRICES).write("new.csv", "date,symbol\n2024-01-31,C\n")
    assert "set base_date" in project.refused("update new.csv")
    project.index("method: equal\nconstituents: [A, B]\nbase_date: 2024-01-30", PRICES).run("update new.csv")
    assert project.read("basket.constituents.csv") == "date,symbol\n2024-01-31,C\n"
    assert project.levels() == near([100, 105, 126])


def test_closes_and_data_are_separate_updates(ranked):
    ranked.write("new.csv", "date,symbol,yield\n2024-02-01,C,5\n")
    assert "an update of its own" in ranked.refused("update new.csv A=12")


def test_volumes_are_kept_when_a_rule_needs_them(project):
    prices = "date,symbol,close,volume\n2024-01-30,A,10,5\n2024-01-30,B,10,1\n"
    project.index("method: equal\nrebalance: monthly\nselect: {by: traded_value_1d, top: 1}", prices)
    project.run("update A=11 B=10 --date 2024-01-31")
    later = "date,symbol,close,volume\n2024-01-31,A,11,1\n2024-01-31,B,10,7\n2024-02-01,A,11,2\n2024-02-01,B,12,3\n"
    project.write("new.csv", later)
    assert project.json("update new.csv")["level"] == near(132)
    assert (project.read("basket.prices.csv"), project.levels()) == (later, near([100, 110, 132]))


@pytest.mark.parametrize(("listed", "said"), [("", "for the first time"), ("constituents: [a]", "not in the index")])
def test_a_new_item_is_outside_only_a_basket_that_lists_its_items(project, listed, said):
    project.index(f"method: cpi\nformula: jevons\n{listed}", "period,item,price\n2023,a,1\n")
    assert said in project.run("update a=2 b=3 --date 2024").err
