"""Workbooks, as another library reads them."""

import datetime

import openpyxl
import pytest

from tests.support.project import near, table

NAMES = ["=1+1", "0700", "2024-01-02", "<r><t>x</t></r>", "https://example.invalid"]


def sheets(project, line):
    project.run(f"{line} -o out.xlsx")
    book = openpyxl.load_workbook(project.folder / "out.xlsx")
    assert all(cell.data_type != "f" and not cell.hyperlink for sheet in book for row in sheet for cell in row)
    return {sheet.title: list(sheet.values) for sheet in book}


def test_dates_and_numbers_are_typed_and_it_reads_back(project):
    found = sheets(project.index("method: price", table("A,B", "10,20", "11,22")), "history")
    assert list(found) == ["data", "about"]
    assert found["data"][2] == (datetime.datetime(2024, 1, 3), 16.5, 2, 16.5, 16.5)
    assert project.json("returns out.xlsx")["return_pct"] == near(10)


def test_users_text_stays_text(project):
    members = ", ".join(f'{{symbol: "{name}", price: 5}}' for name in NAMES)
    found = sheets(project.index(f"name: '@SUM(A1)'\nmethod: price\nconstituents: [{members}]"), "compute")
    assert [row[0] for row in found["constituents"][1:]] == NAMES
    assert ("name", "@SUM(A1)") in found["about"]
    assert found["data"][1] == (None, 5, 5, 5, 5, False)


def test_warnings_go_with_the_figures_and_the_file_is_the_same_each_time(project):
    found = sheets(project.index("method: price", table("A,B", "10,20", "11,", "11,22")), "compute")
    assert any(name == "warning" and "B" in text for name, text in found["about"])
    assert ("base_date", datetime.datetime(2024, 1, 2)) in found["about"]
    first = (project.folder / "out.xlsx").read_bytes()
    project.run("compute -o out.xlsx")
    assert (project.folder / "out.xlsx").read_bytes() == first


@pytest.mark.parametrize(
    "line",
    [
        "divisors",
        "returns",
        "explain",
        "compare",
        "constituents",
        "reviews",
        "rebalance",
        "check",
        "events",
        "report",
        "read p.csv",
    ],
)
def test_each_command_writes_its_csv_as_the_first_sheet(project, line):
    project.index("method: equal", table("A,B", "10,20", "11,22", "12,20"))
    header, *rows = project.run(f"{line} -f csv").out.splitlines()
    found = sheets(project, line)["data"]
    assert (",".join(found[0]), len(found) - 1) == (header, len(rows))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("history -o a.xls", ".xlsx"),
        ("compute -o a.html", "report"),
        ("report -o a.pdf", "browser"),
        ("ticks -o a.xlsx", ".csv"),
    ],
)
def test_an_ending_that_cannot_be_written_is_a_usage_error(project, line, words):
    assert words in project.index("method: price", table("A", 10)).refused(line, code=2)


def test_a_stated_format_or_a_plain_ending_is_written_as_text(project):
    project.index("method: price", table("A", 10)).run("compute -o a.txt")
    project.run("compute -f value -o a.db")
    assert ("Price-weighted" in project.read("a.txt"), project.read("a.db")) == (True, "10.00\n")
