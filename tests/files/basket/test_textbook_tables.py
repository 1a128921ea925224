import pytest

from tests.support.project import near

ROWS = "A,2,8,4,6\nB,5,10,6,5\nC,4,14,5,10\n"
LASPEYRES = 100 * (4 * 8 + 6 * 10 + 5 * 14) / (2 * 8 + 5 * 10 + 4 * 14)
PAASCHE = 100 * (4 * 6 + 6 * 5 + 5 * 10) / (2 * 6 + 5 * 5 + 4 * 10)


@pytest.mark.parametrize(
    "header",
    [
        "Commodity,P0,Q0,P1,Q1",
        ",p0,q0,p1,q1",
        "Item,P0,Q0,P1,Q1",
        "Goods,Base year price,Base year quantity,Current year price,Current year quantity",
    ],
)
@pytest.mark.parametrize(("formula", "level"), [("laspeyres", LASPEYRES), ("paasche", PAASCHE)])
def test_prices_and_quantities_of_two_periods(project, header, formula, level):
    project.write("b.csv", f"{header}\n{ROWS}")
    assert project.json(f"compute b.csv --method cpi --set formula={formula}")["level"] == near(level)


@pytest.mark.parametrize(
    "text",
    [
        f"Thing,Aa,Bb,Cc,Dd\n{ROWS}",
        "Thing,Then,Now\nRent,2000,2050\nFood,300,330\nFuel,20,21\n",
        "Thing,Then,Now\nA,1,2\nB,3,4\nC,5,6\n",
        ROWS,
        "A,10,12,15\nB,20,21,22\nC,30,31,32\n",
    ],
)
def test_a_row_of_whole_prices_is_never_taken_for_periods(project, text):
    assert "b.csv:1:" in project.write("b.csv", text).refused("compute b.csv --method cpi")


@pytest.mark.parametrize("periods", ["0,1,2", "1,2,3", "2010,2015,2020", "202401,202402,202403"])
def test_numbered_periods_under_an_unknown_name(project, periods):
    project.write("b.csv", f"Prices in town\nThing,{periods}\nA,10,11,12\nB,20,22,24\n")
    assert project.json("compute b.csv --method cpi")["level"] == near(120)


@pytest.mark.parametrize(
    ("columns", "method", "level"),
    [
        ("Item,Quantity", "cpi", 100 * (80 * 12 + 20 * 25) / (80 * 10 + 20 * 20)),
        ("Commodity,Quantity", "cpi", 100 * (80 * 12 + 20 * 25) / (80 * 10 + 20 * 20)),
        ("Item,Weight (%)", "cpi", 80 * 12 / 10 + 20 * 25 / 20),
        ("Stock,Shares", "market-cap", 100 * (80 * 12 + 20 * 25) / (80 * 10 + 20 * 20)),
    ],
)
def test_amounts_beside_a_price_for_each_period(project, columns, method, level):
    project.write("b.csv", f"{columns},2020,2021,2022\nA,80,10,11,12\nB,20,20,22,25\n")
    result = project.json("compute b.csv")
    assert (result["method"], result["level"], result["warnings"]) == (method, near(level), [])
    assert not any("left out" in note for note in result["notes"])
    assert project.json("returns b.csv")["return_pct"] == near(level - 100)


def test_a_column_of_units_in_words_is_no_quantity(project):
    project.write("b.csv", "Item,Units,2020,2021\nA,kg,10,12\nB,litre,20,24\n")
    assert project.json("compute b.csv")["level"] == near(120)


def test_base_quantities_mean_a_consumer_price_index(project):
    result = project.write("b.csv", f"Item,P0,Q0,P1,Q1\n{ROWS}").json("compute b.csv")
    assert (result["method"], result["level"]) == ("cpi", near(LASPEYRES))


@pytest.mark.parametrize("first", ["No", "S.No.", "#"])
def test_row_numbers_are_no_periods(project, first):
    project.write("b.csv", f"{first},Commodity,P0,Q0,P1\n1,Food,10,4,12\n2,Rent,20,6,21\n")
    assert project.json("compute b.csv")["level"] == near(100 * (4 * 12 + 6 * 21) / (4 * 10 + 6 * 20))


def test_a_quantity_with_its_unit_is_refused(project):
    project.write("b.csv", "Item,Quantity,2020,2021\nBread,4 loaves,10,12\nMilk,2 l,2,3\n")
    assert "b.csv:2: Bread's quantity" in project.refused("compute b.csv")


@pytest.mark.parametrize("name", ["Average price", "Old price", "Price 2023", "Last"])
def test_another_price_beside_p0_and_p1_is_no_further_period(project, name):
    project.write("b.csv", f"Item,P0,Q0,P1,Q1,{name}\n" + ROWS.replace("\n", ",9\n"))
    assert project.column("level", "history b.csv") == near([100, LASPEYRES])


def test_base_price_is_the_base_beside_another_earlier_price(project):
    project.write("b.csv", "symbol,shares,base_price,price,Opening price\nA,1,10,12,11\nB,2,5,9,8\n")
    assert project.json("compute b.csv")["level"] == near(100 * (12 + 18) / (10 + 10))


@pytest.mark.parametrize("name", ["Price 3M", "1W close", "52 week price", "price 30-day", "P/B"])
def test_a_span_or_a_ratio_is_no_price_of_a_period(project, name):
    project.write("b.csv", f"symbol,shares,Price 2020,Price 2021,{name}\nA,1,10,12,3\nB,2,5,9,4\n")
    assert project.column("level", "history b.csv") == near([100, 150])
