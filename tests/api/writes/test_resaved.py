"""Stored files after a spreadsheet has saved them again."""

from unittest import mock

import pytest

from tests.support.project import near
from tests.support.spreadsheet import LOCALES, resaved

FIRST = "date,Café,B,C\n2024-03-14,100,50,50\n2024-03-15,101,50,50\n"
STORED = ("basket.prices.csv", "basket.levels.csv", "basket.events.csv", "basket.restated.csv")


def after_some_nights(project, basket="method: price"):
    project.index(basket, FIRST)
    for line in ("update Café=102.125 B=51 C=50 --date 2024-03-18", "publish", "dividend B 0.25 --date 2024-03-18"):
        project.run(line)
    project.run("publish --restate")
    return project


@pytest.mark.parametrize("digits", [6, 10, 15])
@pytest.mark.parametrize("locale", LOCALES.values(), ids=LOCALES)
def test_every_stored_file_goes_on(project, locale, digits):
    after_some_nights(project).run("split C 2:1")
    for name in STORED:
        project.write(name, resaved(project.read(name), locale, digits))
    for line in ("update Café=103.5 B=52 C=25 --date 2024-03-19", "publish", "dividend B 0.5 --date 2024-03-19"):
        project.run(f"{line} --strict")
    project.run("publish --restate")
    levels = [200 / 3, 67, 203.125 / 3, 203.125 / 3 * 180.5 / 178.125]
    assert project.levels() == near(levels)
    assert [float(row.split(",")[1]) for row in project.read("basket.levels.csv").splitlines()[1:]] == near(levels)
    assert [row[0] for row in project.read("basket.restated.csv").splitlines()[1:]] == ["1", "2"]


def test_the_baskets_overrides_do_not_spoil_a_store_that_is_as_it_was_written(project):
    project.write("p.csv", "Datum;Café\n14.03.2024;100,5\n".encode("cp1252"))
    project.index('method: price\nprices: p.csv\ndecimal: ","\ndate_format: DD.MM.YYYY\nencoding: cp1252')
    project.run("update Café=101.1250 --date 2024-04-03")
    assert project.levels() == near([100.5, 101.125])


def test_a_store_whose_dates_are_unclear_is_not_guessed(project):
    project.index("method: price", "date,A\n2024-01-02,10\n").write(
        "basket.prices.csv", "date,symbol,close\n1/3/2024,A,11\n"
    )
    assert "date_format" in project.refused("update A=12 --date 2024-01-04")
    project.run("update A=12 --date 2024-01-04 --date-format MM/DD/YYYY")
    assert project.levels() == [10, 11, 12]


def test_published_dates_are_those_of_the_index(project):
    project.index("method: price", "date,A\n2024-03-04,10\n2024-03-05,11\n")
    project.write("basket.levels.csv", "date,level,divisor,total_return,net_return\n3/4/2024,10,1,10,10\n")
    assert project.json("publish")["added"] == 1


def test_a_users_own_column_in_the_store_is_kept(project):
    store = "date;symbol;close;remark\n13.01.2024;A;11,5;checked\n"
    project.index("method: price", "date,A\n2024-01-12,10\n").write("basket.prices.csv", store)
    project.run("update A=12 --date 2024-01-15")
    assert (
        project.read("basket.prices.csv") == "date,symbol,close,remark\n2024-01-13,A,11.5,checked\n2024-01-15,A,12,\n"
    )


def test_the_baskets_own_price_file_may_have_no_rows_yet(project):
    project.index("method: price", "date,symbol,close\n").run("update A=10 B=20 --date 2024-01-02")
    assert project.levels() == [15]


@pytest.mark.parametrize(
    ("writer", "line"),
    [
        ("indexcalc.files.outputs.closes.number_text", "update Café=103 --date 2024-03-19"),
        ("indexcalc.files.ledger.edits.LedgerText._content", "split B 2:1"),
    ],
)
def test_what_would_not_read_back_is_not_written(project, writer, line):
    def spoilt(*arguments):
        if len(arguments) == 1:
            return "104"
        return arguments[0].sheet.content._replace(data=arguments[1].replace(b"0.25", b"25"))

    after_some_nights(project)
    with mock.patch(writer, spoilt):
        assert "nothing was written" in project.refused(line)


@pytest.fixture
def counted_as_large():
    sizes = {"_SAMPLE_BYTES": 100, "_BLOCK_BYTES": 64, "_READ_BACK_BYTES": 300}
    with mock.patch.multiple("indexcalc.files.outputs.closes", **sizes):
        yield


def month_of_closes(line_end="\n"):
    rows = [f"2024-03-{day:02},A,{100 + day}" for day in range(1, 29)]
    return line_end.join(["date,symbol,close", *rows])


@pytest.mark.parametrize(("line_end", "last"), [("\n", "\n"), ("\n", ""), ("\r\n", "\r\n"), ("\r\n", "")])
def test_a_large_file_is_copied_whole_before_its_new_rows(project, counted_as_large, line_end, last):
    project.write("basket.yaml", "method: price\nprices: p.csv").write(
        "p.csv", (month_of_closes(line_end) + last).encode()
    )
    project.run("update A=130 --date 2024-03-29")
    expected = line_end.join([month_of_closes(line_end), "2024-03-29,A,130", ""])
    assert (project.folder / "p.csv").read_bytes() == expected.encode()


def test_another_code_page_in_the_middle_of_a_large_store_is_seen(project, counted_as_large):
    project.index("method: price\nconstituents: [A]", "date,A\n2024-02-29,100\n")
    store = month_of_closes().replace("2024-03-15,", "2024-03-14,Café,7\n2024-03-15,") + "\n"
    project.write("basket.prices.csv", store.encode("cp1252")).run("update Café=8 A=130 --date 2024-03-29")
    assert project.read("basket.prices.csv") == store + "2024-03-29,A,130\n2024-03-29,Café,8\n"
