import pytest

from tests.support.project import ledger, near, table

PRICES = table("A,B", "100,50", "400,50", "400,200")


@pytest.mark.parametrize(
    ("constituents", "expected"),
    [
        ("[A, B]", [100, 200, 400]),
        ("{A: {weight: 25%}, B: {weight: 75%}}", [100, 100 * 4**0.25, 400]),
        ("dated.csv", [100, 200, 800]),
    ],
)
def test_equal_stated_and_dated_weights(project, constituents, expected):
    project.write("dated.csv", "date,symbol,weight\n2024-01-02,A,50\n2024-01-02,B,50\n2024-01-03,B,100\n")
    project.index(f"method: geometric\nconstituents: {constituents}", PRICES)
    assert project.levels() == near(expected)
    assert project.column("divisor") == [None] * 3


def test_a_snapshot(project):
    project.index("method: geometric\nconstituents: {A: {base_price: 10, price: 40}, B: {base_price: 9, price: 1}}")
    assert project.json()["level"] == near(100 * 2 / 3)


@pytest.mark.parametrize(
    ("event", "level"),
    [("special-dividend,A,20,", 100), ("remove,A,,25", 50), ("remove,A,,", 100), ("dividend,A,20,", 100 * 0.8**0.5)],
)
def test_events_adjust_the_last_price(project, event, level):
    project.index("method: geometric", table("A,B", "100,50", "80,50"), ledger("amount,price", f"3,{event}"))
    assert project.levels()[-1] == near(level)


def test_a_dividend_is_added_to_its_close(project):
    events = ledger("amount", "3,dividend,A,15", "3,dividend,A,26")
    project.index("method: geometric", table("A,B", "100,50", "80,50"), events)
    assert project.column("total_return") == near([100, 110])


def test_each_members_points_go_by_its_part_of_the_log(project):
    project.index("method: geometric", table("A,B", "100,50", "400,25"))
    assert project.column("points", "explain") == near([200 * (2**0.5 - 1), -100 * (2**0.5 - 1)])


def test_a_price_of_zero_ends_it_with_a_warning(project):
    project.index("method: geometric", table("A,B", "100,50", "100,60"), ledger("price", "3,remove,A,0"))
    assert project.levels() == [100, 0]
    assert "to 0 on 2024-01-03" in project.warnings()
    assert project.column("points", "explain") == [-100, 0]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("compute --set rebalance=monthly", "rebalance does not apply"),
        ("divisors", "has no divisor"),
        ("ticks --trades p.csv", "a geometric one has none"),
        ("spinoff A C 1:1", "needs its price"),
    ],
)
def test_what_it_cannot_do(project, line, words):
    assert words in project.index("method: geometric", PRICES).refused(line)
