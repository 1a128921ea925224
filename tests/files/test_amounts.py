"""Every figure here is invented."""

import openpyxl
import pytest

from tests.support.project import near

# 100 in January 2020, and one more each month until December 2021.
MONTHS = "month,index\n" + "".join(f"{2020 + n // 12}-{n % 12 + 1:02},{100 + n}\n" for n in range(24))
LINE = "inflate pay.csv -b cpi.csv --to 2021-09"


def with_pay(project, text):
    return project.write("cpi.csv", MONTHS).write("pay.csv", text)


def test_rows_keep_their_order_signs_and_gaps(project):
    with_pay(project, 'date,what,paid\n2020-05-31,a,"$1,040"\n2020-01-15,b,-50\n2020-01-15,c,0\n1999-01-01,d,\n')
    assert project.run(f"{LINE} -f csv").out.splitlines() == [
        "date,amount,real_amount",
        "2020-05-31,1040.0,1200.0",
        "2020-01-15,-50.0,-60.0",
        "2020-01-15,0.0,0.0",
        "1999-01-01,,",
    ]
    assert "pay.csv:5: 1 row without an amount, left empty" in project.json(LINE)["notes"]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("date,pay\n2020,211\n2020-Q2,104\n2020-03,102\n", "", [240, 120, 120]),
        ("year,month,pay\n2020,1,100\n2020,2,101\n", "", [120, 120]),
        ("year,quarter,pay\n2020,1,101\n2020,2,104\n", "", [120, 120]),
        ("date,gross,net\n2020-01,200,100\n", "--column net", [120]),
        ("date,gross,net\n2020-01,200,100\n", "--column 2", [240]),
        ("date,hours,amount\n2020-01,200,100\n", "", [120]),
        ("date,pay,raise\n2020-01,100,\n2020-02,101,1%\n", "", [120, 120]),
        ("Period,Pay date,Net\n10,2020-01-28,100\n11,2020-02-28,101\n", "", [120, 120]),
        ("Month,Paid,Net\nJanuary,2020-01-28,100\nFebruary,2020-02-28,101\n", "", [120, 120]),
        ("Year,Filed,Income\n2020,2021-04-15,211\n", "", [240]),
        ("date,paid,pay\n2020-01-31,2020-02-03,101\n", "--date-column paid", [120]),
        ("Datum;Lohn\n01.02.2020;1.010\n", "--date-format DD.MM.YYYY --decimal ,", [1200]),
        ("date,pay\n2020-04-16,201\n", "--lag 3 --interpolate", [234]),
        ("date,pay\n2020-09,100\n2021-03,100\n2021-12,100\n", "--cap 5%", [105, 100 * 1.05**0.5, 100 / 1.05**0.25]),
    ],
)
def test_layouts_and_terms(project, text, options, expected):
    assert with_pay(project, text).column("real_amount", f"{LINE} {options}") == near(expected)


def test_the_decimal_flag_leaves_the_index_alone(project):
    with_pay(project, "year;pay\n2020;1.000\n").write("cpi.csv", "year,index\n2020,100\n2021,100.5\n")
    assert project.column("real_amount", "inflate pay.csv -b cpi.csv --decimal ,") == near([1005])


@pytest.mark.parametrize(
    ("text", "options", "code", "words"),
    [
        ("date,pay\n2020-01,1\n2022-01,1\n", "", 1, "pay.csv:3: no level for 2022-01"),
        ("date,pay\n2020-01,1\n2020-02,lots\n", "", 1, "pay.csv:3: pay"),
        ("date,pay\n2020-01,1\n,2\n2020-02,1\n", "", 1, "pay.csv:3: the date is missing"),
        ("date,gross,net\n2020-01,2,1\n", "", 1, '"gross", "net" could each be the amounts'),
        ("date,gross,net\n2020-01,2,1\n", "--column nett", 1, 'did you mean "net"'),
        ("date,gross,net\n2020-01,2,\n", "--column net", 1, "has no amounts"),
        ("date,gross,net\n2020-01,2,1\n", "--column date", 1, "holds the dates"),
        ("date,pay\n", "", 1, "pay.csv"),
        ("date,pay\n", "--column pay", 1, "pay.csv"),
        ("what,pay\nrent,1\n", "", 1, "--date-column"),
        ("date,pay\n2020-01,1\n", "--from 2020", 2, "their own dates"),
        ("date,pay\n2020-01,1\n", "-o pay.csv", 1, "write to another file"),
    ],
)
def test_what_is_refused(project, text, options, code, words):
    assert words in with_pay(project, text).refused(f"{LINE} {options}", code)


def test_doubts_are_told(project):
    with_pay(project, "year,pay\n2020,$1\n2021,€1\n").write("cpi.csv", MONTHS.replace("2020-02,101\n", ""))
    assert "only 11 of its 12" in project.warnings(LINE)
    assert "not converted" in project.warnings(LINE)


def test_days_that_may_stand_for_years(project):
    found = with_pay(project, "date,pay\n2020-01-01,100\n2021-01-01,112\n").json(LINE)
    assert [row["real_amount"] for row in found["amounts"]] == near([120, 120])
    assert "for a whole year, write it like 2020" in found["notes"][0]


def test_a_sheet_of_a_workbook(project):
    book = openpyxl.Workbook()
    for name, pay in (("mine", 100), ("yours", 200)):
        sheet = book.create_sheet(name)
        sheet.append(["month", "pay"])
        sheet.append(["2020-01", pay])
    book.save(project.folder / "pay.xlsx")
    project.write("cpi.csv", MONTHS)
    assert project.column("real_amount", "inflate pay.xlsx --sheet yours -b cpi.csv --to 2021-09") == near([240])


def test_a_table_without_a_header(project):
    shown = with_pay(project, "2020-01,100\n2020-02,101\n").run(LINE).out
    assert shown.startswith("column 2 in the money of 2021-09")
    assert shown.count("120.00") == 2


@pytest.mark.parametrize(
    ("text", "read_as"),
    [
        ("year,pay\n2009/10,1\n2010/11,1\n", "calendar year 2009"),
        ("year,pay\n2009-10,1\n2010-11,1\n", "month 2009-10"),
        ("Tax year,pay\n2009,1\n2010,1\n", "calendar year 2009"),
    ],
)
def test_fiscal_years_get_a_warning(project, text, read_as):
    months = "".join(f"{2009 + n // 12}-{n % 12 + 1:02},{100 + n}\n" for n in range(24))
    project.write("cpi.csv", f"month,index\n{months}").write("pay.csv", text)
    line = "inflate pay.csv -b cpi.csv --to 2010-09"
    assert f"look like fiscal years, but the first is read as the {read_as};" in project.warnings(line)
    project.write("pay.csv", text.partition("\n")[0] + "\n2009-10-01,109\n2010-10-01,121\n")
    assert project.column("real_amount", f"{line} --strict") == near([120, 120])


def test_fiscal_years_find_their_own_in_an_index_by_fiscal_years(project):
    project.write("cpi.csv", "year,index\n2019-20,100\n2020-21,104\n2021-22,130\n")
    project.write("pay.csv", "year,pay\n2019-20,100\n2020-21,100\n")
    assert project.column("real_amount", "inflate pay.csv -b cpi.csv --strict") == near([130, 125])


def test_a_day_each_july_is_not_taken_for_a_quarter(project):
    found = with_pay(project, "date,rent\n2020-07-01,106\n2021-07-01,118\n").json(LINE)
    assert [row["real_amount"] for row in found["amounts"]] == near([120, 120])
    assert found["notes"] == ["pay.csv: each day takes the level of its month"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("date,pay\n2020-01,100 USD\n2020-02,101 EUR\n", "in EUR and USD, and are not converted"),
        ("date,pay,currency\n2020-01,100,HRK\n2020-02,101,EUR\n", "in EUR and HRK, and are not converted"),
        ("date,pay,currency\n2020-01,$100,USD\n2020-02,101 USD,usd\n", ""),
    ],
)
def test_currencies_by_their_codes(project, text, words):
    assert with_pay(project, text).column("real_amount", LINE) == near([120, 120])
    warnings = project.warnings(LINE)
    assert words in warnings if words else not warnings
