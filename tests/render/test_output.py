import json
import re
from html.parser import HTMLParser

import pytest

HOSTILE = "[red]=1<script>x</script>\x1b[2J$a^$"


@pytest.fixture
def hostile(project):
    project.write("p.csv", "date,=A1,<b>\n2024-01-02,1,2\n2024-01-03,1.1,2\n2024-01-04,1.1,2\n")
    return project.index(f"name: {json.dumps(HOSTILE)}\nmethod: price\nprices: p.csv")


def test_text_stays_text_in_a_terminal(hostile):
    assert hostile.run("compute").out.startswith("[red]=1<script>x</script>\\x1b[2J$a^$\n")


def test_text_stays_text_in_a_spreadsheet_and_comes_back(hostile):
    hostile.run("read p.csv -o copy.csv")
    assert "2024-01-02,'=A1,1.0\n" in hostile.read("copy.csv")
    assert set(hostile.weights("--prices copy.csv")) == {"=A1", "<b>"}


def test_text_stays_text_in_a_page_that_loads_nothing(hostile):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.extend([tag, *dict(attributes)])
    parser.feed(page := hostile.run("report").out)
    assert "svg" in tags
    assert not {"script", "b", "link", "img", "src", "href"} & set(tags)
    assert "&lt;script&gt;" in page


@pytest.mark.parametrize(("name", "start"), [("c.png", b"\x89PNG"), ("c.svg", b"<?xml")])
def test_pictures_are_the_same_each_time(hostile, name, start):
    hostile.run(f"compare -o {name}")
    first = hostile.files()[name]
    hostile.run(f"compare -o {name}")
    assert first.startswith(start)
    assert hostile.files()[name] == first


def test_a_terminal_chart_fits_and_is_labelled(hostile):
    lines = hostile.run("history --chart").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert any(line.startswith("1.55┤") for line in lines)


@pytest.fixture
def large(project):
    rows = "".join(f"S{n},{'Very Long Company Name ' * 3},{10**11 + n},1234567.5,1234568.5\n" for n in range(40))
    project.write("m.csv", "symbol,name,shares,base_price,price\n" + rows)
    return project.index("method: market-cap\nconstituents: m.csv")


def test_a_long_table_shows_its_top_and_says_how_to_see_all(large):
    brief = large.run("compute").out
    assert max(map(len, brief.splitlines())) <= 80
    assert (len(re.findall(r"(?m)^S\d", brief)), "--all" in brief) == (20, True)
    assert len(re.findall(r"(?m)^S\d", large.run("compute --all").out)) == 40


def test_a_narrow_window_cuts_no_number(large, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    assert re.search(r"1,234,568\.50 +100,000,000,039 +2\.50%", large.run("compute").out)


def test_an_undefined_figure_is_null_or_empty(project):
    project.index("method: market-cap\nconstituents: {A: {shares: 1, base_price: 5, price: 0}}")
    assert project.json()["constituents"][0]["weight_pct"] is None
    for command in ("compute", "history", "returns", "explain", "compare"):
        assert not re.search(
            r"(?i)\b(nan|inf)\b", "".join(project.run(f"{command} -f {form}").out for form in ("table", "json", "csv"))
        )


def test_numbered_periods_are_called_periods(project):
    project.write("stocks.csv", "Stock,P0,P1,P2\nA,10,11,12\nB,30,29,32\n")
    assert "22.00  +2.00 (+10.00%)  in period 2\n" in project.run("compute stocks.csv --method price").out
