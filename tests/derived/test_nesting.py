"""Indices on indices: what carries over, blends, and the commands."""

from unittest import mock

import pytest

import indexcalc
from indexcalc.equity.run.engine import Engine
from tests.support.project import ledger, near, table

TWICE = "method: leveraged\nleverage: 2\nunderlying: "


@pytest.fixture
def stocks(project):
    """Its price rises 10% and then stands still, on a day that pays 5% before a tax of 20%."""
    project.write("p.csv", table("A,B", "80,20", "88,22", "88,22"))
    project.write("own.events.csv", ledger("amount", "4,dividend,A,5.5"))
    return project.write("own.yaml", "method: price\nprices: p.csv\nwithholding: 20%")


@pytest.mark.parametrize(("kind", "last"), [("price", 120), ("total", 132), ("net", 129.6)])
def test_each_kind_of_return_from_a_basket_and_from_its_published_file(stocks, kind, last):
    stocks.run("publish --basket own.yaml")
    for path in ("own.yaml", "own.levels.csv"):
        assert stocks.index(f"{TWICE}{{path: {path}, kind: {kind}}}").levels() == near([100, 120, last])


def test_a_note_says_when_dividends_are_left_out(stocks):
    assert "set kind: total or net" in stocks.index(f"{TWICE}own.yaml").run("compute").err


def test_compute_shows_the_chain_and_the_days_terms(stocks):
    stocks.write("middle.yaml", f"{TWICE}{{path: own.yaml, kind: total}}")
    fields = stocks.index("method: excess\nunderlying: middle.yaml\nrate: 3.6%").json()
    assert [(own["name"], own["level"]) for own in fields["underlying"]] == [
        ("middle", near(132)),
        ("own", near(57.75)),
    ]
    assert fields["terms"] == near({"underlying_pct": 10, "days": 1, "rate_pct": 3.6})
    assert stocks.json("compute --date 2024-01-03")["underlying"][1]["level"] == 55


def test_a_doubt_carries_over_and_is_settled_in_the_underlying(stocks):
    stocks.write("middle.yaml", f"{TWICE}own.yaml").index(f"{TWICE}middle.yaml")
    stocks.write("p.csv", table("A,B", "80,20", "88,22", "88,22", "88,160"))
    assert stocks.json()["provisional"]
    assert not stocks.json("compute --date 2024-01-04")["provisional"]
    assert stocks.warnings().count("own.yaml") == stocks.warnings().count("\n") + 1
    assert [row["symbol"] for row in stocks.rows("check")] == ["B"]
    assert "--basket own.yaml" in stocks.resolve("publish")
    stocks.run("publish")


@pytest.mark.parametrize("line", ["split A 2:1", "update A=1 --date 2024-01-08", "undo"])
def test_a_command_that_writes_names_the_basket_to_record_in(stocks, line):
    stocks.write("middle.yaml", f"{TWICE}own.yaml").index(f"{TWICE}middle.yaml")
    assert "--basket own.yaml" in stocks.refused(line)


def test_the_reading_commands_and_python(stocks):
    stocks.index(f"{TWICE}own.yaml").write("official.csv", table("level", 100, 120, 120))
    assert stocks.json("returns")["return_pct"] == near(20)
    assert [own["return_pct"] for own in stocks.json("compare")["indices"]] == near([20, 10])
    assert stocks.json("reconcile basket.yaml official.csv")["max_error"] == near(0)
    assert "Built on" in stocks.run("report").out
    assert indexcalc.compute(indexcalc.load("basket.yaml", leverage=3)).level == near(130)
    assert "p.csv" in stocks.refused("history -o p.csv")


def test_a_basket_that_several_depend_on_is_computed_once(stocks):
    stocks.write("a.yaml", f"{TWICE}own.yaml").write("b.yaml", f"{TWICE}own.yaml")
    with mock.patch.object(Engine, "run", autospec=True, side_effect=Engine.run) as run:
        assert stocks.column("level", "compute own.yaml a.yaml b.yaml") == near([55, 120, 120])
    assert run.call_count == 1


def test_blends_nest_deeply_without_doubling_the_work(stocks):
    below = "own.yaml"
    for depth in range(25):
        stocks.write(
            f"{depth}.yaml", f"method: equal\nconstituents: {{X: {{basket: {below}}}, Y: {{basket: {below}}}}}"
        )
        below = f"{depth}.yaml"
    assert stocks.levels(below) == near([100, 110, 110])


@pytest.mark.parametrize(
    "constituents",
    [
        "[{symbol: S, basket: own.yaml, weight: 60%}, {symbol: F, basket: flat.csv, weight: 40%}]",
        "[{symbol: S, basket: own.yaml, weight: 60%}, {symbol: flat, weight: 40%}]\nprices: flat.csv",
        "list.csv",
        "dated.csv",
    ],
)
def test_a_blend_has_its_members_moves_and_dividends(stocks, constituents):
    stocks.write("flat.csv", table("level", 7, 7, 7))
    stocks.write("list.csv", "symbol,basket,weight\nS,own.yaml,60\nF,flat.csv,40\n")
    dated = ["2024-01-02,S,own.yaml,60", "2024-01-02,F,flat.csv,40", "2024-01-04,S,own.yaml,100"]
    stocks.write("dated.csv", "\n".join(["date,symbol,basket,weight", *dated, ""]))
    fields = stocks.index(f"method: weights\nconstituents: {constituents}").json("compute --strict")
    assert [fields[name] for name in ("level", "total_return", "net_return")] == near([106, 109.3, 108.64])


def test_a_blend_bears_the_tax_on_a_members_special_dividend(stocks):
    stocks.write("p.csv", table("A,B", "80,20", "70,20")).write("flat.csv", table("level", 7, 7))
    stocks.write("own.events.csv", ledger("amount", "3,special-dividend,A,10"))
    fields = stocks.index("method: equal\nconstituents: {S: {basket: own.yaml}, F: {basket: flat.csv}}").json()
    # The tax is 2% of the member, which is half of the blend.
    assert [fields["level"], fields["net_return"]] == near([100, 99])
    assert fields["total_return"] == fields["level"]


def test_a_blend_says_whose_dividends_it_lacks(stocks):
    stocks.write("flat.csv", table("level", 7, 7, 7))
    stocks.index("method: equal\nconstituents: {S: {basket: own.yaml}, F: {basket: flat.csv}}")
    assert "no dividends are known for F," in stocks.run("compute").err


def test_a_blend_converts_its_members_currencies(stocks):
    stocks.write("own.yaml", "method: price\nprices: p.csv\ncurrency: USD")
    stocks.write("fx.csv", "date,currency,rate\n2024-01-02,USD,1\n2024-01-04,USD,0.5\n")
    stocks.index("method: equal\ncurrency: EUR\nfx: fx.csv\nconstituents: {S: {basket: own.yaml}}")
    assert stocks.levels() == near([100, 110, 55])


def test_a_blend_is_provisional_with_a_member_and_takes_only_its_own_events(stocks):
    members = "{S: {basket: own.yaml, weight: 1}, T: {basket: own.yaml, kind: total, weight: 0}}"
    stocks.index(f"method: weights\nconstituents: {members}")
    for line in ("split A 2:1", "split S 2:1", "update S=1"):
        assert "--basket own.yaml" in stocks.refused(line)
    stocks.run("remove T")
    assert stocks.write("p.csv", table("A,B", "80,20", "88,22", "88,160")).json()["provisional"]


def test_baskets_that_contain_one_another_are_refused(project):
    project.write("b.yaml", "method: equal\nconstituents: {X: {basket: basket.yaml}}").index(f"{TWICE}b.yaml")
    assert "built on one another: basket.yaml, b.yaml" in project.refused("compute")


def test_a_jump_in_a_file_of_levels_gets_a_warning(project):
    project.write("u.csv", table("level", 100, 10100, 102)).index("method: excess\nunderlying: u.csv")
    assert "to 10,100 on 2024-01-03" in project.warnings()
    assert project.warnings("compute --set filter=off") == ""


def test_a_blend_can_be_a_parent(stocks):
    stocks.write("flat.csv", table("level", 7, 7, 7))
    stocks.write("blend.yaml", "method: price\nconstituents: {S: {basket: own.yaml}, F: {basket: flat.csv}}")
    assert stocks.index("method: equal\nparent: blend.yaml").levels() == near([100, 105, 105])
