"""Fields, screens, ranks and places."""

import statistics

import pytest

from tests.support.project import ledger, near, table


def members(project, options=""):
    return sorted(project.weights(options))


def reasons(project, options=""):
    return {row["symbol"]: row["reason"] for row in project.rows(f"constituents --why {options}")}


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("price > 20", "CD"),
        ("price >= 20", "BCD"),
        ("price < 20", "A"),
        ("price <= 20", "AB"),
        ("price = 20", "B"),
        ("price != 20", "ACD"),
        ("market_cap >= 2K", "BCD"),
        ("float_cap >= 2K", "BD"),
        ("'group in [Oil, gas]'", "ABC"),
        ("'group not in [oil]'", "C"),
        ("'symbol not in [A, D]'", "BC"),
    ],
)
def test_each_kind_of_condition(project, condition, expected):
    project.write("m.csv", "symbol,shares,float,group\nA,100,1,oil\nB,100,1,oil\nC,100,0.5,gas\nD,100,1,\n")
    project.index(
        f"method: equal\nconstituents: m.csv\nselect: {{where: [{condition}]}}", table("A,B,C,D", "10,20,30,40")
    )
    assert members(project) == list(expected)


@pytest.mark.parametrize(
    ("select", "words"),
    [
        ("{where: [prize > 1]}", 'unknown field "prize"'),
        ("{where: [price]}", "is not a condition"),
        ("{where: [price > 1 and price < 5]}", "is not a condition"),
        ("{where: ['price > len(1)']}", "is not a condition"),
        ("{where: [price > 99]}", "the review of 2024-01-02 leaves no member: of 2 symbols, 2 fail price > 99"),
        ("{by: return_5d, top: 1}", "return_5d needs 6 closes by 2024-01-02, and the prices have 1"),
        ("{by: symbol, top: 1}", "symbol has words"),
        ("{top: 1, enter: 2}", "an enter above its top"),
    ],
)
def test_a_rule_that_cannot_be_applied_is_refused_with_its_place(project, select, words):
    message = project.index(f"method: equal\nselect: {select}", table("A,B", "10,20", "11,21")).refused("compute")
    assert "basket.yaml:2: " in message
    assert words in message


def test_places_go_to_entrants_then_to_members_in_the_buffer(project):
    prices = table("A,B,C,D,E", "50,40,30,20,10", "30,20,10,50,40")
    rules = "method: equal\nrebalance: daily\nselect: {{by: price, top: 3, {}}}"

    def after_the_close(terms):
        return sorted(row["symbol"] for row in project.index(rules.format(terms), prices).rows("constituents --open"))

    assert after_the_close("buffer: 0") == ["A", "D", "E"]
    assert after_the_close("buffer: 2") == ["A", "B", "C"]
    assert after_the_close("buffer: 2, enter: 1") == ["A", "B", "D"]
    assert reasons(project) == {
        "D": "ranks 1 by price (50), within the top 3",
        "E": "ranks 2 by price (40), but others have first claim to the 3 places",
        "A": "ranks 3 by price (30), within the top 3",
        "B": "ranks 4 by price (20), and is a member within the buffer",
        "C": "ranks 5 by price (10), but others have first claim to the 3 places",
    }


def test_a_full_group_is_passed_over(project):
    listed = "constituents: {A: {group: x}, B: {group: x}, C: {group: y}}"
    project.index(f"method: equal\n{listed}\nselect: {{by: price, top: 2, per_group: 1}}", table("A,B,C", "30,20,10"))
    assert members(project) == ["A", "C"]
    assert reasons(project)["B"] == "ranks 2 by price (20), but x has its 1 already"


def test_members_face_the_conditions_to_stay(project):
    rules = "method: equal\nselect: {where: [price >= 20], stay: [price >= 15]}\nrebalance: daily"
    project.index(rules, table("A,B,C", "30,20,10", "14,16,19", "14,16,19"))
    assert members(project) == ["B"]
    assert reasons(project, "--date 2024-01-03")["A"] == "fails price >= 15 to stay, with 14"


def test_members_change_only_in_the_months_of_select(project):
    prices = "date,A,B\n2024-01-15,20,10\n2024-01-31,20,30\n2024-02-29,22,30\n2024-03-01,22,33\n"
    project.index("method: equal\nrebalance: monthly\nselect: {by: price, top: 1, months: [2]}", prices)
    assert project.levels() == near([100, 100, 110, 121])


def test_returns_and_volatility_see_through_a_split(project):
    prices = table("A,B", "100,100", "110,101", "49.5,103", "54.45,102")
    events = ledger("ratio", "4,split,A,2:1")
    project.index("method: weights\nbase_date: 2024-01-05\nweight_by: 1/volatility_3d", prices, events)
    inverse = [1 / statistics.stdev(own) for own in ([0.1, -0.1, 0.1], [0.01, 103 / 101 - 1, 102 / 103 - 1])]
    assert project.weights()["A"] == near(100 * inverse[0] / sum(inverse))
    project.index("method: weights\nbase_date: 2024-01-05\nweight_by: return_3d", prices, events)
    assert project.weights()["A"] == near(100 * 0.089 / (0.089 + 0.02))


def test_the_dividend_yield_is_on_the_basis_of_later_splits(project):
    events = ledger("ratio,amount", "3,dividend,A,,4", "4,split,A,2:1,", "4,dividend,B,,1")
    prices = table("A,B", "100,50", "100,50", "50,50")
    project.index("method: weights\nbase_date: 2024-01-04\nweight_by: dividend_yield", prices, events)
    assert project.weights() == near({"A": 200 / 3, "B": 100 / 3})


def test_fields_are_in_the_index_currency(project):
    project.write("fx.csv", "date,currency,rate\n2024-01-02,JPY,0.01\n")
    rules = "currency: USD\nfx: fx.csv\nconstituents: {A: {}, B: {currency: JPY}}\nselect: {by: price, top: 1}"
    assert members(project.index(f"method: equal\n{rules}", table("A,B", "20,1000"))) == ["A"]


def test_data_is_read_at_the_selection_date(project):
    project.write("d.csv", "date,symbol,score\n2024-01-02,A,2\n2024-01-02,B,1\n2024-01-04,B,3\n")
    prices = table("A,B", "10,10", "10,10", "10,10", "11,12")
    rules = "method: equal\ndata: d.csv\nselect: {by: score, top: 1}\nrebalance: "
    assert project.index(rules + "[2024-01-04]", prices).levels()[-1] == near(120)
    rules = "base_date: 2024-01-03\n" + rules
    assert project.index(rules + "{dates: [2024-01-04], selection_days: 1}", prices).levels()[-1] == near(110)


def test_a_missing_value_fails_with_a_note(project):
    project.write("d.csv", "date,symbol,score\n2024-01-02,A,2\n")
    project.index("method: equal\ndata: d.csv\nselect: {where: [score != 5]}", table("A,B", "10,10"))
    assert members(project) == ["A"]
    assert "no score for B at the review of 2024-01-02" in project.run("compute").err
    assert reasons(project)["B"] == "has no score"
