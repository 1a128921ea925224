"""Notices and labels beside the header, and dates in unusual places. The rows are invented."""

import pytest

from tests.support.project import near


@pytest.mark.parametrize("commas", ["", ",,"])
def test_a_notice_under_the_header_is_skipped_with_a_note(project, commas):
    rows = "2024-01-02,10,5\n2024-01-03,11,5\n"
    project.write("a.csv", f'Date,Close,Volume\n"This is a sample, and its prices are late."{commas}\n{rows}')
    result = project.json("returns a.csv")
    assert result["return_pct"] == near(10)
    assert any("This is a sample" in note for note in result["notes"])


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2), (2, 1, 0), (1, 2, 0)])
def test_labelled_series_are_read_wherever_their_dates_stand(project, order):
    rows = [
        ("Title", "Price index", "Year-ended inflation"),
        ("Units", "Index", "Per cent"),
        ("Publication date", "30-Jul-2024", "30-Jul-2024"),
        ("Series ID", "XIDX", "XIDXYP"),
        ("31/03/2024", "100.0", "3.1"),
        ("30/06/2024", "102.0", "3.4"),
    ]
    project.write("a.csv", "".join(",".join(row[column] for column in order) + "\n" for row in rows))
    assert project.json("returns a.csv")["return_pct"] == near(2)


def test_closes_go_by_a_row_of_symbols_further_up(project):
    labels = "SYMBOL;OAK;ELM\nNAME;Oak PR;Elm TR\nINDEX TYPE;Price;Total Return\nDATE;Close;Close\n"
    project.write("a.csv", labels + "16.01.2024;110.00;60.00\n15.01.2024;100.00;50.00\n")
    assert project.json("returns a.csv --series ELM")["return_pct"] == near(20)


def test_a_list_without_figures_has_its_header_at_the_tickers(project):
    project.write(
        "a.csv", "Listed companies\n\nCompany name,ASX code,Industry group\nOak Ltd,OAK,Wood\nElm Ltd,ELM,Wood\n"
    )
    assert [row["symbol"] for row in project.rows("read a.csv")] == ["OAK", "ELM"]


def test_metastock_names_its_dates_by_their_format(project):
    project.write("a.csv", "<TICKER>,<DTYYYYMMDD>,<CLOSE>\nOAK,20240103,11\nOAK,20240102,10\n")
    assert project.json("returns a.csv")["return_pct"] == near(10)


def test_coins_in_a_file_named_as_stooqs_are_not_adjusted(project):
    rows = "1704240000,2024-01-03,OAK/USDT,10,12,9,11\n1704153600,2024-01-02,OAK/USDT,10,12,9,10\n"
    project.write("OAKUSDT_d.csv", "unix,date,symbol,open,high,low,close\n" + rows)
    assert [row["kind"] for row in project.rows("returns OAKUSDT_d.csv")] == ["price"]


def test_periods_may_follow_the_name_of_an_index_but_not_of_a_rate(project):
    table = "Prices by year\n\nmåned;{0} 2022;{0} 2023;{0} 2024\nSnitt;104.0;106.5;109.2\n"
    assert project.write("a.csv", table.format("Indeks (2015=100)")).json("returns a.csv")["return_pct"] == near(5)
    project.write("a.csv", table.format("Index (previous year=100)"))
    assert "fixed base" in project.refused("returns a.csv")
    project.write("a.csv", "måned;Index (previous year=100) 2024\nSnitt;109.2\n")
    assert project.json("compute a.csv")["level"] == near(109.2)


@pytest.mark.parametrize("note", ["Years:,2023", "Base year,2015", "Measure,Price", "Report,2022,2023", ",Value"])
def test_a_note_over_a_row_a_year_is_no_part_of_the_header(project, note):
    project.write("a.csv", f"{note}\nYear,Q1,Q2,Q3,Q4\n2022,40,41,42,43\n2023,44,45,46,50\n")
    assert project.column("level", "history a.csv") == near([40, 41, 42, 43, 44, 45, 46, 50])


def test_a_caption_and_its_value_do_not_span_the_periods(project):
    project.write("a.csv", "Measure,Price\nItem,2022,2023\nTea,4,8\nOil,1,8\n")
    assert project.json("compute a.csv")["level"] == near(100 * (2 * 8) ** 0.5)


@pytest.mark.parametrize("header", ["symbol,base_price,price", "symbol,Last price,price"])
def test_the_rows_above_a_repeated_header_count(project, header):
    project.write("a.csv", f"{header}\nOAK,8,10\nELM,15,20\n{header}\nASH,50,60\nFIR,25,30\n")
    assert project.json("compute a.csv")["level"] == near((10 + 20 + 60 + 30) / 4)


def test_a_lone_ticker_may_be_a_word_for_a_code(project):
    project.write("k.csv", "Date,KOD\n2024-01-02,10.5\n2024-01-03,12.6\n")
    assert project.json("returns k.csv")["return_pct"] == pytest.approx(20)
