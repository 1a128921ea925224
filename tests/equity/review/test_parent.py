"""An index whose universe is another's members."""

import pytest

from tests.support.project import ledger, near, table

PRICES = table("A,B,C", "10,20,40", "11,20,40", "11,22,40", "11,22,60")


@pytest.fixture
def family(project):
    def write(child, events=None, parent=""):
        members = "constituents: {A: {shares: 100, group: x}, B: {shares: 100, group: y}}"
        project.write("parent.yaml", f"method: market-cap\n{members}\nprices: p.csv\n{parent}").write("p.csv", PRICES)
        if events:
            project.write("parent.events.csv", events)
        return project.index(f"parent: parent.yaml\n{child}")

    return write


def test_it_has_the_parents_members_prices_and_dividends(family):
    project = family("method: equal\nrebalance: never", ledger("amount", "3,dividend,B,2"))
    assert project.levels() == near([100, 105, 110, 110])
    assert project.column("total_return")[1] == near(110)


def test_without_select_a_joiner_takes_the_leavers_place_at_once(family):
    project = family("method: equal\nrebalance: never", ledger("shares", "5,remove,A,", "5,add,C,50"))
    assert project.levels() == near([100, 105, 110, 55 + 55 * 1.5])


def test_with_select_a_leaver_goes_at_once_and_a_joiner_waits(family):
    project = family("method: market-cap\nselect: {top: 2}", ledger("shares", "4,remove,A,", "4,add,C,50"))
    assert list(project.weights()) == ["B"]
    assert [row["symbol"] for row in project.rows("rebalance")] == ["B", "C"]


def test_it_follows_the_parents_own_selection(family):
    project = family("method: equal", parent="select: {top: 1}")
    assert project.levels() == near([100, 100, 110, 110])


def test_a_sector_of_the_parent(family):
    assert family("method: market-cap\nselect: {where: [group = x]}").levels() == near([100, 110, 110, 110])


@pytest.mark.parametrize("line", ["split A 2:1", "update p.csv"])
def test_a_command_that_writes_names_the_parent(family, line):
    assert "--basket parent.yaml" in family("method: equal").refused(line)


def test_its_events_are_the_parents(family):
    assert [row["symbol"] for row in family("method: equal", ledger("amount", "3,dividend,B,2")).rows("events")] == [
        "B"
    ]


def test_an_output_cannot_overwrite_a_file_of_the_parent(family):
    assert "p.csv" in family("method: equal").refused("history -o p.csv")


@pytest.mark.parametrize(
    ("child", "parent", "words"),
    [
        ("method: equal\nprices: p.csv", "", "prices comes from the parent"),
        ("method: equal\nbase_date: 2024-01-02", "base_date: 2024-01-04", "no members before its base of 2024-01-04"),
    ],
)
def test_what_a_child_cannot_do(family, child, parent, words):
    assert words in family(child, parent=parent).refused("compute")


def test_baskets_that_are_each_others_parent_are_refused(project):
    project.write("other.yaml", "method: equal\nparent: basket.yaml").index("method: equal\nparent: other.yaml")
    assert "built on one another" in project.refused("compute")


@pytest.mark.parametrize(("field", "chosen"), [("score", "A"), ("yield", "B"), ("own", "A"), ("traded_value_1d", "B")])
def test_its_rules_may_name_fields_that_the_parents_do_not(project, field, chosen):
    project.write("p.csv", "date,symbol,close,volume\n2024-01-02,A,10,5\n2024-01-02,B,20,5\n")
    project.write("m.csv", "symbol,score\nA,2\nB,1\n").write("own.csv", "symbol,own\nA,9\nB,8\n")
    project.write("d.csv", "symbol,yield\nA,1%\nB,2%\n")
    project.write("parent.yaml", "method: equal\nconstituents: m.csv\nprices: p.csv\ndata: d.csv")
    project.index(f"method: equal\nparent: parent.yaml\ndata: own.csv\nselect: {{by: {field}, top: 1}}")
    assert list(project.weights()) == [chosen]


def test_a_doubtful_price_is_settled_in_the_parent(family):
    project = family("method: equal").write("p.csv", table("A,B", "10,20", "10,20", "100,20"))
    assert "--basket parent.yaml" in project.resolve("publish")
    assert "split,A" in project.read("parent.events.csv")
    project.run("publish")
    assert "2024-01-04,100," in project.read("basket.levels.csv")


@pytest.mark.parametrize("child", ["method: equal\nrebalance: never", "method: weights"])
@pytest.mark.parametrize(
    ("events", "expected"),
    [
        # A and C hold 50 each, and then C pays out 10 of that.
        (ledger("amount", "4,special-dividend,B,1", "4,special-dividend,C,2"), [100, 100, 100, 100 * 95 / 90]),
        (ledger("price,amount", "4,remove,B,0,", "4,special-dividend,C,,2"), [100, 100, 100, 100 * 95 / 90]),
        (ledger("price", "4,remove,C,8"), [100, 100, 90, 90]),
    ],
)
def test_it_follows_the_parents_listing_before_the_next_days_events(project, child, events, expected):
    project.write("p.csv", table("A,B,C", "10,10,10", "10,10,10", "10,9,8", "10,9,9"))
    project.write("w.csv", table("A,B,C", "50%,50%,", "50%,,50%")).write("parent.events.csv", events)
    project.write("parent.yaml", "method: weights\nconstituents: w.csv\nprices: p.csv")
    assert project.index(f"parent: parent.yaml\n{child}").levels() == near(expected)


def test_shares_that_a_child_needs_are_asked_of_the_parent(project):
    project.write("p.csv", "date,A\n2024-01-02,10\n").write("parent.yaml", "method: equal\nprices: p.csv")
    project.write("basket.yaml", "method: market-cap\nparent: parent.yaml")
    assert "each with its shares; list them in the parent" in project.refused("compute")


@pytest.mark.parametrize("basket", ["basket.yaml", "grandchild.yaml"])
@pytest.mark.parametrize("members", ["", "constituents: m.csv", "constituents: [A, B]\nevents: e.csv"])
def test_every_member_without_a_currency_is_in_the_parents(project, members, basket):
    project.write("p.csv", table("A,B,C", *["10,10,10"] * 3)).write("e.csv", ledger("", "3,add,C"))
    project.write("m.csv", "date,symbol\n2024-01-02,A\n2024-01-03,A\n2024-01-03,C\n")
    project.write("fx.csv", "date,currency,rate\n2024-01-02,USD,1\n2024-01-04,USD,1.2\n")
    project.write("parent.yaml", f"method: equal\ncurrency: USD\nprices: p.csv\n{members}")
    project.index("method: equal\nparent: parent.yaml\ncurrency: EUR\nfx: fx.csv")
    project.write("grandchild.yaml", "method: equal\nparent: basket.yaml")
    assert project.levels(basket) == near([100, 100, 120])
    assert not project.warnings(f"compute {basket}")


@pytest.mark.parametrize("line", ["late.yaml", "grandchild.yaml", "--base-date 2024-01-04"])
def test_a_later_base_starts_from_the_parents_listing_of_that_time(project, line):
    project.write("p.csv", table("A,B,C", "10,10,10", "10,10,10", "5,10,10", "6,10,11"))
    project.write("m.csv", "date,symbol,shares\n2024-01-02,A,1\n2024-01-02,B,1\n2024-01-03,A,2\n2024-01-03,C,3\n")
    project.write("parent.yaml", "method: market-cap\nconstituents: m.csv\nprices: p.csv")
    project.write("parent.events.csv", ledger("ratio", "4,split,A,2:1"))
    project.index("method: market-cap\nparent: parent.yaml")
    project.write("late.yaml", "method: market-cap\nparent: parent.yaml\nbase_date: 2024-01-04")
    project.write("grandchild.yaml", "method: market-cap\nparent: late.yaml")
    assert project.levels(line) == near([100, 100 * (4 * 6 + 3 * 11) / (4 * 5 + 3 * 10)])
