"""Each limit in the manual: what is within it is read, and what is past it is refused with the limit."""

import gzip
import io

import openpyxl
import pyarrow as pa
import pytest

from indexcalc.files.system.line_limits import refuse_long_lines
from indexcalc.model.problems import InputError
from tests.support.containers import parquet_bytes
from tests.support.project import near, table

MIB = 1 << 20


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
@pytest.mark.parametrize(
    ("unit", "most", "limit"),
    [(b"x", 16 * MIB, "16 MiB"), (b",", 499_999, "500,000 columns")],
)
def test_the_limits_of_a_line_are_exact_wherever_it_stands(end, unit, most, limit):
    above = (b"a,b" + end) * 300_000
    for below in (b"", end + above):
        refuse_long_lines("p.csv", io.BytesIO(above + unit * most + below))
        with pytest.raises(InputError, match=f"p.csv:300001: .*{limit}"):
            refuse_long_lines("p.csv", io.BytesIO(above + unit * (most + 1) + below))


def test_a_long_line_is_refused_in_a_file_an_archive_or_a_pipe(project):
    text = table("A", "1", "1" * 17 * MIB)
    project.write("p.csv", text.encode()).write("p.csv.gz", gzip.compress(text.encode(), 1))
    for source in ("p.csv", "p.csv --set encoding=cp1252", "p.csv.gz", "-"):
        assert ":3: the line is longer than 16 MiB" in project.refused(f"compute {source}", stdin=text)


def test_a_table_of_30000_symbols_is_read(project):
    project.index(
        "method: price", table(",".join(f"S{n}" for n in range(30_000)), ",".join(["12.50000000000000"] * 30_000))
    )
    assert project.levels() == near([12.5])


def test_a_file_packed_too_many_times_is_refused(project):
    data = table("A", "5").encode()
    for _ in range(10):
        data = gzip.compress(data)
    assert project.index("method: price", data).levels() == [5]
    assert "more than 10 times" in project.write("p.csv", gzip.compress(data)).refused("compute")


def workbook_with(far_cell, value):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in ([], [None, "date", "A"], [None, "2024-01-02", 5]):
        book.active.append(row)
    book.active[far_cell] = value
    book.active[far_cell].number_format = "0.0"
    book.save(out)
    return out.getvalue()


def test_a_nearly_empty_sheet_is_refused_by_its_used_area(project):
    message = project.index("method: price", workbook_with("XFD1048576", " ")).refused("compute")
    assert "row 1048576 and column XFD" in message
    assert "5,000,000 cells" in message


@pytest.mark.parametrize(("cell", "value"), [("XFD1048576", None), ("E20000", " ")])
def test_a_far_format_or_a_nearer_space_does_no_harm(project, cell, value):
    assert project.index("method: price", workbook_with(cell, value)).levels() == [5]


def test_a_hierarchy_may_be_200_deep(project):
    def hierarchy(depth):
        rows = "".join(f"g{n},{f'g{n - 1}' if n > 1 else ''},1\n" for n in range(1, depth + 1))
        project.index("method: cpi\ngroups: g.csv", f"period,item,group,price\n2023,x,g{depth},4\n2024,x,g{depth},5\n")
        return project.write("g.csv", f"group,parent,weight\n{rows}")

    assert hierarchy(200).levels() == near([100, 125])
    assert "g.csv:202: g201 is more than 200 groups deep" in hierarchy(201).refused("compute")


@pytest.mark.parametrize(
    ("figure", "limit"),
    [("1.1e30", " 1e30"), ("9" * 500, " 1e30"), ("1e9999", " 1e30"), ("$2e25bn", " 1e30"), ("9e-31", " 1e-30")],
    ids=lambda text: text[:8],
)
def test_a_number_past_a_limit_names_it(project, figure, limit):
    assert limit in project.index("method: price", table("A", "5", figure)).refused("compute")
    assert limit in project.write("s.csv", f"symbol,price\nA,5\nB,{figure}\n").refused("compute s.csv")
    assert limit in project.write("b.yaml", f"method: price\nbase_value: {figure}").refused("compute b.yaml")


def test_a_number_past_the_limit_in_parquet_names_it(project):
    prices = parquet_bytes(pa.table({"date": ["2024-01-02", "2024-01-03"], "A": [5.0, 2e30]}))
    assert " 1e30" in project.index("method: price", prices).refused("compute")


@pytest.mark.parametrize(
    ("sound", "day"),
    [("1600-01-01", "1599-12-31"), ("2299-12-31", "2300-01-01"), ("31/12/2024", "31/12/9999")],
)
def test_a_year_past_a_limit_names_it(project, sound, day):
    project.index("method: price", table("A", "5", "6"))
    assert "1600 to 2299" in project.refused(f"compute --base-date {day}")
    assert "1600 to 2299" in project.write("p.csv", f"date,A\n{sound},6\n{day},7\n").refused("compute")


@pytest.mark.parametrize(("ratio", "limit"), [("2000000000:1", " 1e9"), ("1:2000000000", " 1e-9"), ("2e30:1", " 1e30")])
def test_a_ratio_past_a_limit_names_it(project, ratio, limit):
    project.index("method: price", table("A", "5", "6"), f"date,action,symbol,ratio\n2024-01-03,split,A,{ratio}\n")
    assert limit in project.refused("compute")
