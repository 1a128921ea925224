"""What a price index is given is used, or else it gets a warning. Each remedy is applied."""

import pytest

from tests.support.project import near

PRICES = "period,item,price,group\n2023,a,10,G\n2023,b,10,G\n2024,a,20,G\n2024,b,10,G\n"
SALES = "period,item,price,quantity,group\n2023,a,10,3,G\n2023,b,10,1,G\n2024,a,20,1,G\n2024,b,10,1,G\n"
WEIGHTS = "constituents: {a: {weight: 20}, b: {weight: 80}}"
QUANTITIES = "constituents: {a: {quantity: 1}, b: {quantity: 4}}"
BOTH = "constituents: {a: {weight: 50, quantity: 1}, b: {weight: 50, quantity: 4}}"
GROUPS, YEARLY = "groups: g.csv", "weights: w.csv"
JEVONS = 100 * 2**0.5


@pytest.mark.parametrize(
    ("kept", "spare", "prices", "words", "level"),
    [
        (GROUPS, WEIGHTS, PRICES, "constituents' weights are left out", JEVONS),
        (YEARLY, QUANTITIES, PRICES, "constituents' quantities are left out", 190),
        ("formula: jevons", WEIGHTS, PRICES, "jevons weighs all items alike", JEVONS),
        ("formula: carli", QUANTITIES, PRICES, "carli weighs all items alike", 150),
        ("formula: paasche", QUANTITIES, SALES, "because the prices have quantities", 150),
        (YEARLY, "chain: false", PRICES, "chain: false is left out", 190),
        (YEARLY, "weight_period: 2024", PRICES, "weight_period is left out", 190),
        ("formula: paasche", "weight_period: 2024", SALES, "weight_period is left out", 150),
        (QUANTITIES, "weight_period: 2024", PRICES, "weight_period is left out", 120),
        ("formula: geks-jevons", "splice: half", PRICES, "splice is left out", JEVONS),
        (QUANTITIES, "as_of: 2024", PRICES, "as_of is left out", 120),
    ],
)
def test_what_has_no_effect_is_a_warning_until_it_is_deleted(project, kept, spare, prices, words, level):
    project.write("g.csv", "group,weight\nG,1\n").write("w.csv", "year,item,weight\n2024,a,90\n2024,b,10\n2025,a,100\n")
    project.index(f"method: cpi\n{kept}\n{spare}", prices)
    assert words in project.warnings()
    assert project.levels()[-1] == near(level)
    assert project.index(f"method: cpi\n{kept}", prices).levels("--strict")[-1] == near(level)


def test_weights_beside_quantities(project):
    assert "they have quantities too" in project.index(f"method: cpi\n{BOTH}", PRICES).warnings()
    assert project.levels()[-1] == near(120)


@pytest.mark.parametrize(("rules", "level"), [(GROUPS, JEVONS), (QUANTITIES, 120)])
def test_the_prices_own_quantities_are_a_warning_until_they_are_ignored(project, rules, level):
    project.write("g.csv", "group,weight\nG,1\n").index(f"method: cpi\n{rules}", SALES)
    assert "only make unit values" in project.warnings()
    project.index(f"method: cpi\n{rules}\nprices: {{path: p.csv, columns: {{ignore: [quantity]}}}}")
    assert project.levels("--strict")[-1] == near(level)


@pytest.mark.parametrize(("rules", "prices", "level"), [("formula: lowe", SALES, 150), (WEIGHTS, PRICES, 100 / 0.9)])
def test_a_weight_period_that_counts_is_no_warning(project, rules, prices, level):
    assert project.index(f"method: cpi\nweight_period: 2024\n{rules}", prices).levels("--strict")[-1] == near(level)


def test_outlets_apart_asks_for_the_column_of_outlets(project):
    sales = "period,item,branch,price,quantity\n2023,a,1,10,1\n2023,a,2,20,1\n2024,a,1,10,3\n2024,a,2,23,1\n"
    assert "no outlet column" in project.index("method: cpi\noutlets_apart: true", sales).warnings()
    project.index("method: cpi\noutlets_apart: true\nprices: {path: p.csv, columns: {outlet: branch}}")
    assert project.levels("--strict") == near([100, 110])


def test_spending_under_an_unknown_name_is_not_passed_over_in_silence(project):
    project.write("p.csv", PRICES).write("mine.csv", "item,amount\na,$20\nb,$80\n")
    line = "compute mine.csv --method cpi --prices p.csv"
    assert 'none has a weight; if it is among the columns that were not understood ("amount")' in project.warnings(line)
    assert project.json(f"{line} --set 'columns={{weight: amount}}' --strict")["level"] == near(120)
    assert project.json(f"{line} --formula jevons --strict")["level"] == near(JEVONS)


def test_rebase_passes_over_the_base_value(project):
    found = project.index(f"method: cpi\n{WEIGHTS}\nbase_value: 1000", PRICES).json("compute --rebase 2023")
    assert found["level"] == near(120)
    assert any("base_value is left out" in note for note in found["notes"])
