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


@pytest.mark.parametrize(
    "columns",
    [
        "Price of Hot Dogs,Quantity of Hot Dogs,Price of Buns,Quantity of Buns",
        "Apples Price,Apples Qty,Pears Price,Pears Qty",
        "P_apple,Q_apple,P_pear,Q_pear",
        "A_close,A_shares,B_close,B_shares",
        "A,A return,B,B market cap",
    ],
)
def test_a_symbols_other_figures_are_not_taken_for_prices(project, columns):
    project.write("b.csv", f"Year,{columns}\n2020,1,100,2,50\n2021,2,150,3,100\n")
    assert "would be read as prices" in project.refused("compute b.csv --method cpi")


def test_a_name_may_hold_such_a_word(project):
    project.write("b.csv", "Year,Large Cap,Small Cap,Total Return Fund\n2020,10,20,30\n2021,11,22,33\n")
    assert project.json("compute b.csv")["level"] == near(22)


def test_figures_that_may_be_quantities_are_named(project):
    project.write("b.csv", "Year,Item,Price,Bought\n2020,a,1,10\n2020,b,2,1\n2021,a,2,10\n2021,b,2,1\n")
    assert any("left out: Bought" in note for note in project.json("compute b.csv")["notes"])
    named = project.json("compute b.csv --set 'columns={quantity: Bought}'")
    assert named["level"] == near(100 * 22 / 12)


@pytest.mark.parametrize("first", ["No", "S.No.", "#"])
def test_row_numbers_are_no_periods(project, first):
    project.write("b.csv", f"{first},Commodity,P0,Q0,P1\n1,Food,10,4,12\n2,Rent,20,6,21\n")
    assert project.json("compute b.csv")["level"] == near(100 * (4 * 12 + 6 * 21) / (4 * 10 + 6 * 20))


def test_a_quantity_with_its_unit_is_refused(project):
    project.write("b.csv", "Item,Quantity,2020,2021\nBread,4 loaves,10,12\nMilk,2 l,2,3\n")
    assert "b.csv:2: Bread's quantity" in project.refused("compute b.csv")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Symbol,Price\nA,10\nB,20\nDivisor,1.5", '"Divisor" is read as a symbol'),
        ("Item,2020,2021\nAll items,100,110\nFood,100,120", '"All items" is read as a symbol'),
        ("Date,A,B,Portfolio\n2024-01-02,10,20,30\n2024-01-03,11,21,32", '"Portfolio" is read as a symbol'),
        ("Symbol,Price\nA,$10\nB,¥2000", "taken as one currency"),
        (
            "Date,Symbol,Close,Currency\n2024-01-02,A,10,USD\n2024-01-02,B,2000,JPY\n2024-01-03,A,11,USD",
            "prices in JPY, USD are taken as one currency",
        ),
    ],
)
def test_what_may_not_belong_in_the_sum_gets_a_warning(project, text, warning):
    assert warning in " ".join(project.write("b.csv", text).json("compute b.csv")["warnings"])


def test_typed_prices_in_two_currencies_get_a_warning(project):
    project.write("basket.yaml", "method: price\nconstituents:\n  A: {price: $10}\n  B: {price: €20}\n")
    assert "taken as one currency" in project.warnings()


def test_the_currencies_of_non_members_do_not_matter(project):
    prices = "date,symbol,close,currency\n2024-01-02,A,10,USD\n2024-01-02,B,2000,JPY\n2024-01-02,INDEX,20,USD"
    result = project.index("method: price\nconstituents: [A, INDEX]", prices).json()
    assert (result["level"], result["warnings"]) == (15, [])
