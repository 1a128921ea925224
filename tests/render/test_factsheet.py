"""What the factsheet holds. in_browser.py checks how it is laid out."""

import html
import json
import re

import pytest

from tests.render.largest import GROUPS, WARNINGS, largest_factsheet
from tests.support.project import ledger, table

GROUPED = """
method: price
constituents: {A: {group: tech}, B: {group: tech}, C: {group: food}, D: {}}
"""
PRICES = table("A,B,C,D", "10,20,30,40", "9,20,30,40", "14,26,28,32")


def words(markup):
    return " ".join(html.unescape(re.sub("<.*?>", " ", markup)).split())


def sections(page):
    found = re.findall("(?s)<section>(.*?)</section>", page)
    return {words(re.search("<h2><span>(.*?)</span>", section)[1]): section for section in found}


def rows(section):
    return [words(row) for row in re.findall("(?s)<tr>(.*?)</tr>", section)[1:]]


def figures(markup):
    return {words(title): value for title, value in re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", markup)}


def drawn(section, style):
    """A line's points, as (percentage of the width, value), read off the chart's own axis."""
    marks = [float(label.replace(",", "")) for label in re.findall(r'class="rule".*?<span>(.*?)<', section)]
    path = re.search(f'class="line {style}" d="M(.*?)"', section)[1]
    points = [map(float, point.split(",")) for point in path.split("L")]
    return [(x, round(marks[-1] - y / 100 * (marks[-1] - marks[0]), 1)) for x, y in points]


def test_groups_have_their_weight_members_and_points(project):
    # The divisor is 4, and the first level 25.
    assert rows(sections(project.index(GROUPED, PRICES).run("report").out)["By group"]) == [
        "tech 40.00% 2 +2.50 +10.00%",
        "(no group) 32.00% 1 -2.00 -8.00%",
        "food 28.00% 1 -0.50 -2.00%",
    ]


def test_cash_is_in_the_groups_weights(project):
    basket = "method: portfolio\ncash: true\nconstituents: {A: {group: tech, quantity: 3}}"
    project.index(basket, table("A", 10, 10, 10), ledger("total", "3,deposit,,10"))
    groups = rows(sections(project.run("report").out)["By group"])
    assert [row.partition("%")[0] for row in groups] == ["tech 75.00", "(no group) 25.00"]


def test_blocks_with_nothing_to_show_are_left_out(project):
    page = project.index("method: price", table("A", 10, 11, 12)).run("report").out
    assert list(sections(page)) == ["Index level", "Returns", "Weights", "Contributions", "By month", "Divisor history"]
    assert "About the data" not in page


def test_the_benchmark_starts_from_the_index_on_the_first_shared_date(project):
    project.index("method: price", table("A", 90, 100, 104, 108, 110))
    project.write("b.csv", "date,level\n2024-01-03,2000\n2024-01-04,1900\n2024-01-06,2100\n2024-01-09,9000\n")
    found = sections(project.run("report --benchmark b.csv").out)
    assert drawn(found["Index level"], "first") == [(0, 90), (25, 100), (50, 104), (75, 108), (100, 110)]
    assert drawn(found["Index level"], "benchmark") == [(25, 100), (50, 95), (100, 105)]
    assert list(figures(found["Against b"]).values())[:3] == ["+10.00%", "+5.00%", "+5.00%"]
    assert "2024-01-03 to 2024-01-06" in found["Against b"]


def test_a_portfolios_benchmark_starts_when_it_was_first_invested(project):
    project.index("method: portfolio", table("A", 10, 10, 10, 11, 12), ledger("shares", "4,buy,A,5"))
    project.write("b.csv", table("level", 10, 20, 50, 51, 52))
    chart = sections(project.run("report --benchmark b.csv").out)["Index level"]
    assert [value for _, value in drawn(chart, "benchmark")] == [100, 102, 104]
    assert [x for x, _ in drawn(chart, "benchmark")] == [x for x, _ in drawn(chart, "first")][-3:]


@pytest.mark.parametrize("dates", ["", "base_date: 2020-01-02\nas_of: 2024-01-02"])
@pytest.mark.parametrize("member", ["{price: 9}", "{base_price: 10, price: 9}"])
def test_a_snapshot_has_no_chart_and_no_measure_of_risk(project, member, dates):
    page = project.index(f"method: price\nconstituents: {{A: {member}}}\n{dates}").run("report").out
    assert "<svg" not in page
    assert "n/a" not in page
    assert not {"Volatility", "Largest drawdown"} & set(figures(page))
    assert rows(sections(page)["Weights"]) == ["A 100.00%"]


@pytest.mark.parametrize(("last", "rate"), [("2023-12-01", None), ("2025-01-02", "+9.99%")])
def test_a_yearly_rate_needs_a_year(project, last, rate):
    # 1.21 to the power of 365.25 ÷ 731 is 1.0999.
    project.index("method: price", f"date,A\n2023-01-02,100\n2023-06-01,110\n{last},121\n")
    assert figures(project.run("report").out).get("Annualised") == rate


def test_a_portfolio_bought_lately_has_no_yearly_rate_though_its_prices_go_back(project):
    prices = "date,A\n2023-01-04,10\n2024-01-02,10\n2024-01-03,11\n2024-01-04,12\n"
    shown = figures(project.index("method: portfolio", prices, ledger("shares", "2,buy,A,5")).run("report").out)
    assert shown["Since base"] == "+20.00%"
    assert "Annualised" not in shown


def test_a_divisor_is_rounded(project):
    page = project.index("method: price\nbase_value: 3", table("A", 10, 11, 12)).run("report").out
    assert rows(sections(page)["Divisor history"])[0].startswith("2024-01-02 3.3333333 ")


def test_what_is_cut_is_said_and_every_warning_is_in_the_page(project):
    page = largest_factsheet(project, "index", members=120)
    found = sections(page)
    for title, size, remark in [
        ("Weights", 10, "largest 10 of 120"),
        ("Contributions", 12, "All others"),
        ("By group", 12, f"{GROUPS - 11} other groups"),
        ("By month", 10, "latest 10 of 25 years"),
        ("Divisor history", 5, "latest 5 of 300"),
    ]:
        assert (len(rows(found[title])), remark in found[title]) == (size, True)
    weights = [float(re.search(r"([\d.]+)%", row)[1]) for row in rows(found["By group"])]
    assert sum(weights) == pytest.approx(100, abs=0.06)
    assert re.findall(r"Doubt (\d+):", page) == [str(number) for number in range(WARNINGS)]
    # The first takes 4 of the 12 lines, and 8 more take one each.
    assert page.count('class="on-screen"') == WARNINGS - 9
    assert f"no room here for {WARNINGS - 9} more warnings" in page
    assert f"{WARNINGS} warnings: see" in page


def test_users_text_stays_text_everywhere(project):
    text = '"><img src=x>{{ 7 * 7 }}&amp;\u202e'
    quoted = text.replace('"', '""')
    project.write("m.csv", f'symbol,name,group\n<U>,"name{quoted}","group{quoted}"\n')
    project.write("b.yaml", f"name: {json.dumps('rival' + text)}\nmethod: price\nprices: p.csv")
    basket = f"name: {json.dumps('title' + text)}\nmethod: price\nconstituents: m.csv"
    page = project.index(basket, table("<U>", 10, 11, 12)).run("report --benchmark b.yaml").out
    for start in ("name", "group", "rival", "title"):
        assert start + '"><img src=x>{{ 7 * 7 }}&amp;\\u202e' in words(page)
    assert not re.search(r"<img|<U>|<script|<link|url\(|@import|href|\u202e", page)
