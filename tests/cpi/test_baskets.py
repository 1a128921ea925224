import re

import pytest

from tests.support.project import near

SNAPSHOT = """
    method: cpi
    constituents:
      - {symbol: tea, quantity: 10, base_price: 3, price: 6}
      - {symbol: jam, quantity: 5, base_price: 14, price: 15}
"""


def test_a_fixed_basket_shows_costs_weights_and_contributions(project):
    result = project.index(SNAPSHOT).json()
    assert (result["level"], result["base_cost"], result["cost"]) == (near(135), 100, 135)
    assert [(item["weight_pct"], item["points"]) for item in result["constituents"]] == [near((30, 30)), near((70, 5))]


@pytest.mark.parametrize("command", ["compute", "history", "explain"])
def test_no_stock_market_terms(project, command):
    assert not re.search(r"(?i)divisor|return|member|shares|symbol|rebalanc", project.index(SNAPSHOT).run(command).out)


def test_weights_in_place_of_quantities_and_a_missing_price(project):
    basket = "method: cpi\nconstituents: {tea: {weight: 25}, jam: {weight: 75}}"
    project.index(basket, "period,tea,jam\n2021,2,10\n2022,3,10\n2023,,12\n")
    assert project.levels() == near([100, 112.5, 127.5])
    assert "tea in 2023" in project.warnings()


def test_a_snapshot_with_both_periods_quantities(project):
    project.index(
        SNAPSHOT.replace("quantity: 10", "base_quantity: 10, quantity: 0").replace(
            "quantity: 5", "base_quantity: 5, quantity: 8"
        )
    )
    assert project.json()["level"] == near(135)
    assert project.json("compute --set formula=paasche")["level"] == near(1500 / 14)


def test_unit_values_zero_quantities_and_items_that_return(project):
    rows = "1,a,2,1\n1,a,4,3\n1,b,5,1\n2,a,7,1\n2,a,99,0\n2,b,9,0\n3,a,7,1\n3,b,6,1\n"
    project.index("method: cpi", "period,item,price,quantity\n" + rows)
    assert project.levels() == near([100, 200, 100 * (7 * 4 + 6) / 19])
    notes = project.run("compute").err
    assert "2 repeated rows" in notes
    assert "1 price with a quantity of zero" in notes


@pytest.mark.parametrize("formula", ["laspeyres", "geks-fisher", "tpd", "geary-khamis"])
def test_periods_with_nothing_in_common(project, formula):
    project.index(f"method: cpi\nformula: {formula}", "period,item,price,quantity\n2024-01,a,1,1\n2024-02,b,1,1\n")
    assert "2024-02 has no item in common with 2024-01" in project.refused("compute")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [("formula: fisher", "needs quantities"), ("window: 3", "does not go with"), ("cap: 5%", "does not apply")],
)
def test_settings_that_do_not_fit(project, rules, cause):
    assert cause in project.index(f"method: cpi\n{rules}", "period,a\n1,1\n2,2\n").refused("compute")


def components(project, weights="2023,a,1\n2023,b,0\n2024,a,250\n2024,b,750\n"):
    project.write("w.csv", "year,item,weight\n" + weights)
    prices = "period,a,b\n2022-12,100,50\n2023-06,105,70\n2023-12,110,80\n2024-06,132,88\n"
    return project.index("method: cpi\nweights: w.csv", prices)


def test_components_are_chained_each_december(project):
    assert components(project).levels() == near([100, 105, 110, 110 * (0.25 * 1.2 + 0.75 * 1.1)])
    assert project.levels("--base-date 2023-06 --base-value 105")[-1] == near(123.75)


def test_contributions_to_the_annual_rate_cross_the_link(project):
    shares = components(project).column("contribution_pct", "explain --period 1y")
    assert shares == near([100 * (5 + 110 * 0.25 * 0.2) / 105, 100 * 110 * 0.75 * 0.1 / 105])


def test_a_year_without_weights(project):
    assert "no weights for 2024" in components(project, "2023,a,1\n").refused("compute")


def test_a_missing_component_moves_with_the_others(project):
    components(project).write("p.csv", "period,a,b\n2023-12,100,100\n2024-01,120,100\n2024-02,,110\n")
    assert project.levels() == near([100, 105, 115.5])
    assert "a in 2024-02" in project.warnings()


def hierarchy(project, groups="all,,\nfood,all,\nfruit,food,10\nveg,food,30\nfuel,all,60\n"):
    project.write("g.csv", "group,parent,weight\n" + groups)
    quotes = {"1,fruit": (1, 2, 2), "2,fruit": (5, "", 40), "1,veg": (3, "", 9), "1,fuel": (2, 2, 2)}
    rows = "".join(f"2024-0{t + 1},{item},{prices[t]}\n" for item, prices in quotes.items() for t in range(3))
    return project.index("method: cpi\ngroups: g.csv", "period,item,group,price\n" + rows)


def test_a_hierarchy_imputes_from_the_parent_and_carries_it_on(project):
    hierarchy(project)
    assert project.levels("--group fruit") == near([100, 200, 400])
    assert project.levels("--group veg") == near([100, 200, 300])
    assert project.levels() == near([100, 140, 40 + 90 + 60])
    assert "2 missing prices imputed" in project.warnings()
    assert 'did you mean "fruit"' in project.refused("history --group friut")


def test_an_upper_groups_weight_is_shared_below_it(project):
    assert hierarchy(project, "food,,40\nfruit,food,1\nveg,food,3\nfuel,,60\n").levels()[-1] == near(190)


def test_a_circle_of_groups(project):
    assert "own ancestor" in hierarchy(project, "fruit,veg,1\nveg,fruit,1\nfuel,,1\n").refused("compute")


def test_a_later_base_date_changes_no_rate(project):
    project.index(
        "method: cpi\nconstituents: {A: {weight: 60}, B: {weight: 40}}",
        "period,A,B\n2020,10,5\n2021,20,5\n2022,20,10\n",
    )
    assert project.levels("--base-date 2021") == near([100, 125])
    assert hierarchy(project).levels("--base-date 2024-02") == near([100, 100 * 190 / 140])


def test_a_partly_missing_group_keeps_its_whole_weight(project):
    project.write("g.csv", "group,parent,weight\nF,,\na1,F,10\na2,F,40\nb,,25\nc,,25\n")
    project.index("method: cpi\ngroups: g.csv", "period,a1,b\n2024-01,10,10\n2024-02,12,10\n")
    assert project.levels() == project.levels("--group c") == near([100, (50 * 120 + 25 * 100) / 75])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("1,a,2,1\n1,a,4,\n", "p.csv:4: a on 1 has several rows"), ("1,a,2,-1\n", "p.csv:3: the quantity")],
)
def test_quantities_that_make_no_unit_value(project, rows, cause):
    assert cause in project.index("method: cpi", "period,item,price,quantity\n1,b,,\n" + rows).refused("compute")
