"""Core inflation: exclusions, a total, trimmed means and medians."""

import pytest

from tests.support.project import near

QUOTES = "period,item,group,price\n" + "".join(
    f"{period},{item},{group},{price}\n"
    for item, group, prices in (
        ("oil", "energy", (100, 50, 50)),
        ("rent", "home", (100, 102, 102)),
        ("tea", "food", (100, 104, 208)),
        ("rice", "food", (100, 150, 165)),
    )
    for period, price in enumerate(prices, 2021)
)
WEIGHTS = "item,weight\noil,10\nrent,40\ntea,30\nrice,20\n"


@pytest.fixture(params=["weights", "constituents"])
def items(project, request):
    return project.write("w.csv", WEIGHTS).index(f"method: cpi\n{request.param}: w.csv", QUOTES)


def adds_up(project, options):
    fields = project.json(f"explain {options}")
    return sum(part["points"] for part in fields["contributions"]) == near(fields["points"])


def test_items_and_groups_can_be_excluded(items):
    assert items.levels("--set exclude=[oil,food] --strict") == near([100, 102, 102])
    assert items.levels("--set exclude=rice")[1] == near((10 * 50 + 40 * 102 + 30 * 104) / 80)
    assert 'unknown item or group "fod"; did you mean "food"?' in items.refused("compute --set exclude=fod")
    assert "leaves no item" in items.refused("compute --set exclude=[oil,home,food]")


def test_a_trimmed_mean_splits_the_items_at_its_edges_and_updates_their_weights(items):
    second = 100 + (30 * 2 + 30 * 4) / 60
    # The weights are now 5 and 40.8 at 0%, 30 at 10% and 31.2 at 100%, of 107.
    third = second * (1 + (30 * 0.1 + (31.2 - 21.4) * 1) / 64.2)
    assert items.levels("--formula trimmed-mean") == near([100, second, third])
    assert adds_up(items, "--formula trimmed-mean")
    assert items.levels("--formula trimmed-mean --set trim=0") == near(items.levels())
    assert items.levels("--formula trimmed-mean --set trim=[50%,20%]")[1] == near(104)


def test_a_median_on_the_edge_between_two_is_their_mean(items):
    assert items.levels("--formula median") == near([100, 103, 103 * 1.1])
    assert adds_up(items, "--formula median")


def test_without_weights_each_item_counts_alike(project):
    project.index("method: cpi\nformula: median", "period,a,b,c\n1,10,100,1000\n2,11,130,1020\n")
    assert project.levels() == near([100, 110])


def test_sales_weigh_a_median(project):
    sales = "period,item,price,quantity\n1,a,1,1\n1,b,1,9\n2,a,1,90\n2,b,2,1\n3,a,3,1\n3,b,2,1\n"
    project.index("method: cpi\nformula: median", sales)
    assert project.levels() == near([100, 200, 200])
    assert project.levels("--set chain=true") == near([100, 200, 600])


def test_a_hierarchy_without_a_branch_or_a_quote(project):
    project.write("g.csv", "group,parent,weight\ngoods,,\nenergy,goods,10\nfood,goods,50\nhome,,40\n")
    project.index("method: cpi\ngroups: g.csv", QUOTES)
    assert project.levels("--set exclude=goods --strict") == near([100, 102, 102])
    assert project.levels("--set exclude=[rice,oil] --strict")[1] == near((50 * 104 + 40 * 102) / 90)
    assert project.levels("--formula median")[1] == near((102 + (104 * 150) ** 0.5) / 2)


TOTAL = "period,all,oil\n2021,100,100\n2022,110,150\n"


@pytest.mark.parametrize("key", ["weights", "constituents"])
def test_an_item_is_taken_out_of_a_total(project, key):
    project.write("w.csv", "item,weight\nall,100\noil,20\n")
    project.index(f"method: cpi\n{key}: w.csv\ntotal: all\nexclude: oil", TOTAL)
    assert project.levels() == near([100, (100 * 110 - 20 * 150) / 80])
    assert project.column("points", "explain") == near([12.5, -12.5])


@pytest.mark.parametrize(
    ("rules", "weights", "words"),
    [
        ("total: all", "all,100\noil,20", "list them in exclude"),
        ("total: al\nexclude: oil", "all,100\noil,20", 'did you mean "all"'),
        ("total: all\nexclude: oil", "all,20\noil,80", "no weight is left"),
        ("total: all\nexclude: oil", "all,100\noil,90", "nothing is left of the total in 2022"),
        ("total: all\nexclude: oil", "all,100", "oil has no weight"),
        ("total: all\nexclude: oil\nformula: median", "all,100\noil,20", "total does not go with formula median"),
        ("formula: trimmed-mean\ntrim: 50%", "all,80\noil,20", "must leave a middle"),
    ],
)
def test_what_is_refused(project, rules, weights, words):
    project.write("w.csv", f"item,weight\n{weights}\n").index(f"method: cpi\nweights: w.csv\n{rules}", TOTAL)
    assert words in project.refused("compute")


def test_trim_without_its_formula_gets_a_warning(items):
    assert "trim is left out" in items.warnings("compute --set trim=10%")
