"""Weights by any period, the period that prices them, and spending as a weight."""

import pytest

from tests.support.project import near

MONTHS = "period,a,b\n2024-01,100,100\n2024-02,200,100\n2024-03,200,200\n2024-04,400,200\n"


def weighted(project, weights, rules="", prices=MONTHS):
    return project.write("w.csv", weights).index(f"method: cpi\nweights: w.csv\n{rules}", prices)


def adds_up(project, options=""):
    fields = project.json(f"explain {options}")
    return sum(part["points"] for part in fields["contributions"]) == near(fields["points"])


def test_each_basket_is_linked_in_the_period_before_it(project):
    weighted(project, "from,item,weight\n2024-02,a,50\n2024-02,b,50\n2024-04,a,10\n2024-04,b,90\n")
    assert project.levels() == near([100, 150, 200, 220])
    assert project.levels("--base-date 2024-02") == near([100, 400 / 3, 440 / 3])
    assert "linked there: 2024-01, 2024-03" in project.run("compute").err
    assert adds_up(project)
    assert project.weights("--date 2024-03") == {"a": 50, "b": 50}
    assert project.weights() == {"a": 10, "b": 90}


@pytest.mark.parametrize("start", ["2024-Q2", "2024-04", "2024-05-15"])
def test_a_basket_begins_in_the_period_that_holds_its_date(project, start):
    prices = "period,a,b\n2024-Q1,100,100\n2024-Q2,200,100\n2024-Q3,200,200\n"
    weighted(project, f"from,item,weight\n{start},a,25\n{start},b,75\n", prices=prices)
    assert project.levels() == near([100, 125, 200])


def test_years_under_from_hold_until_the_next(project):
    prices = "period,a,b\n2020,100,100\n2021,200,100\n2022,200,200\n"
    assert weighted(project, "from,item,weight\n2021,a,50\n2021,b,50\n", prices=prices).levels() == near(
        [100, 150, 200]
    )
    project.write("w.csv", "year,item,weight\n2021,a,50\n2021,b,50\n")
    assert "no weights for 2022" in project.refused("compute")


def test_a_period_before_the_first_basket_is_refused(project):
    weighted(project, "from,item,weight\n2024-03,a,50\n2024-03,b,50\n")
    assert "the first hold from 2024-03" in project.refused("compute")
    assert project.levels("--base-date 2024-02") == near([100, 150, 200])


@pytest.mark.parametrize("weights", ["item,weight\na,75\nb,25\n", "item,expenditure\na,630\nb,210\n"])
def test_weights_without_dates_are_one_basket(project, weights):
    assert weighted(project, weights).levels("--strict") == near([100, 175, 200, 350])
    assert "the weights are priced in 2024-01" in project.run("compute").err


HALVES = {
    "weights: w.csv": "item,weight\na,50\nb,50\n",
    "constituents: w.csv": "item,weight\na,50\nb,50\n",
    "constituents: w.csv ": "item,turnover\na,7\nb,7\n",
    "groups: w.csv": "group,spending\na,7\nb,7\n",
}


@pytest.mark.parametrize("key", HALVES)
@pytest.mark.parametrize(("base", "first"), [("", 0), ("base_date: 2024-03", 2)])
def test_a_weight_period_prices_the_weights_at_its_mean(project, key, base, first):
    project.write("w.csv", HALVES[key]).index(f"method: cpi\n{key}\nweight_period: 2024-01..2024-02\n{base}", MONTHS)
    costs = [a / 150 + b / 100 for a, b in ((100, 100), (200, 100), (200, 200), (400, 200))][first:]
    assert project.levels("--strict") == near([100 * cost / costs[0] for cost in costs])
    assert "priced at the mean of 2024-01 to 2024-02" in project.run("compute").err
    assert adds_up(project)


def test_a_weight_period_that_the_prices_cover_in_part_gets_a_warning(project):
    assert "only 4 of its 12 periods" in weighted(project, HALVES["weights: w.csv"], "weight_period: 2024").warnings()


@pytest.mark.parametrize(
    ("formula", "level"), [("lowe", 100 * (4 * 3 + 4) / (4 + 4)), ("young", 100 * (7 * 3 + 4) / 11)]
)
def test_lowe_and_young_take_the_sales_of_a_span(project, formula, level):
    sales = "period,item,price,quantity\n1,a,1,1\n1,b,1,2\n2,a,2,3\n2,b,1,2\n3,a,3,1\n3,b,1,1\n"
    assert project.index(f"method: cpi\nformula: {formula}\nweight_period: 1..2", sales).levels()[-1] == near(level)


def test_an_earlier_date_shows_its_own_shares_of_spending(project):
    sales = "period,item,price,quantity\n1,a,1,1\n1,b,1,1\n2,a,3,1\n2,b,1,1\n3,a,1,1\n3,b,9,1\n"
    for formula in ("fisher", "geks-fisher"):
        assert project.index(f"method: cpi\nformula: {formula}", sales).weights("--date 2") == near({"a": 75, "b": 25})


THREE_ITEMS = "period,a,b,c\n2023,10,10,10\n2024,20,10,15\n"


def test_a_table_of_weights_may_give_the_groups(project):
    project.write("w.csv", "item,group,weight\na,G,60\nb,G,20\nc,H,20\n")
    project.index("method: cpi\nweights: w.csv", THREE_ITEMS)
    assert project.levels("--set exclude=G") == near([100, 150])
    assert project.levels("--group G") == near([100, 175])


def test_an_item_in_two_groups_has_two_weights(project):
    prices = "period,item,group,price\n2023,milk,N,1\n2023,milk,S,2\n2024,milk,N,2\n2024,milk,S,2\n"
    project.write("w.csv", "item,group,weight\nmilk,N,75\nmilk,S,25\n").index("method: cpi\nweights: w.csv", prices)
    assert project.levels("--strict") == near([100, 175])


def test_spending_in_a_basket_is_a_weight(project):
    project.index("method: cpi\nconstituents: {a: {expenditure: 90}, b: {expenditure: 30}}", THREE_ITEMS)
    assert project.levels("--strict") == near([100, 175])
    project.index("method: cpi\nconstituents: {a: {expenditure: 90}, b: {weight: 30%}}", THREE_ITEMS)
    assert "has no expenditure" in project.refused("compute")


def test_spending_beside_the_constituents_quantities_is_a_warning(project):
    project.write("m.csv", "item,spending,quantity\na,5,3\nb,5,1\n")
    assert '"spending" is left out' in project.index("method: cpi\nconstituents: m.csv", THREE_ITEMS).warnings()
    assert project.levels() == near([100, 175])


def test_weights_from_the_first_period_name_the_date_that_works(project):
    project.write("w.csv", "from,item,weight\n2023,a,75\n2023,b,25\n")
    project.index("method: cpi\nweights: w.csv", THREE_ITEMS)
    assert "date these weights 2024" in project.refused("compute")
    assert project.write("w.csv", "from,item,weight\n2024,a,75\n2024,b,25\n").levels() == near([100, 175])


def test_a_weight_period_needs_dated_prices(project):
    project.index("method: cpi\nweight_period: 2020\nconstituents: {a: {weight: 1, base_price: 1, price: 2}}")
    assert "because they have no dates" in project.refused("compute")


@pytest.mark.parametrize("name", ["from", "Valid from"])
@pytest.mark.parametrize("first", [2020, 1])
def test_weights_may_hold_from_a_year_or_a_numbered_period(project, name, first):
    prices = "".join(f"{first + n},{row}\n" for n, row in enumerate(["10,10", "20,10", "20,20", "22,30"]))
    project.write("w.csv", f"{name},item,weight\n{first + 1},a,75\n{first + 1},b,25\n{first + 3},b,100\n")
    project.index("method: cpi\nweights: w.csv", f"period,a,b\n{prices}")
    assert project.levels() == near([100, 175, 200, 300])


def test_an_item_that_changes_group_gets_a_warning(project):
    weights = "from,item,group,weight\n2024-02,a,X,50\n2024-02,b,Y,50\n2024-04,a,X,10\n2024-04,b,X,90\n"
    assert "counts in one for all periods: b in X" in weighted(project, weights).warnings("compute --group X")
    project.index("method: cpi\nweights: {path: w.csv, columns: {ignore: [group]}}", MONTHS)
    assert project.levels("--strict") == near([100, 150, 200, 220])


@pytest.mark.parametrize(
    "weights", ["category,spending\na,30\nb,90\n", "from,category,weight\n2024-02,a,25\n2024-02,b,75\n"]
)
def test_categories_are_the_items_where_nothing_else_is(project, weights):
    assert weighted(project, weights).levels("--strict") == near([100, 125, 200, 250])


def test_a_group_that_comes_in_with_a_later_basket(project):
    weighted(project, "from,item,weight\n2024-02,b,100\n2024-04,a,10\n2024-04,b,90\n")
    assert "set a later base_date" in project.refused("compute --group a")
    assert project.levels("--group a --base-date 2024-03") == near([100, 200])


def test_a_groups_weight_that_nothing_below_it_shares(project):
    project.index("method: cpi\ngroups: g.csv", MONTHS).write("g.csv", "group,parent,weight\nX,,75\na,X,0\nb,,25\n")
    assert "g.csv:2: the weight of X is left out" in project.warnings()
    project.write("g.csv", "group,parent,weight\nX,,75\na,X,1\nb,,25\n")
    assert project.levels("--strict") == near([100, 175, 200, 350])
    assert "add up to 0" in project.write("g.csv", "group,parent,weight\na,,0\nb,,0\n").refused("compute")


def test_an_item_that_one_basket_lacks_gets_a_note(project):
    weighted(project, "from,item,expenditure\n2024-02,a,300\n2024-02,b,300\n2024-04,a,300\n")
    assert project.levels() == near([100, 150, 200, 400])
    assert "gives it no weight: b in 2024-04" in project.run("compute").err


@pytest.mark.parametrize("name", ["weight", "spending"])
def test_items_under_no_name_as_a_series_has_them(project, name):
    project.write("w.csv", f",{name}\na,75\nb,25\n").index("method: cpi\nweights: w.csv", THREE_ITEMS)
    assert project.levels("--strict") == near([100, 175])
