"""The layouts of statistical offices, with invented places and figures."""

import pytest

from tests.support.containers import CONTAINERS
from tests.support.project import near

CANADA = "REF_DATE,GEO,DGUID,Products and product groups,UOM,UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,COORDINATE,VALUE,STATUS,SYMBOL,TERMINATED,DECIMALS"  # noqa: E501
FLAT = "statistics_code;statistics_label;time_code;time_label;time;1_variable_code;1_variable_label;1_variable_attribute_code;1_variable_attribute_label;2_variable_code;2_variable_label;2_variable_attribute_code;2_variable_attribute_label;value;value_unit;value_variable_code;value_variable_label;value_q"  # noqa: E501
OLD_FLAT = "Statistik_Code;Statistik_Label;Zeit_Code;Zeit_Label;Zeit;1_Merkmal_Code;1_Merkmal_Label;1_Auspraegung_Code;1_Auspraegung_Label;2_Merkmal_Code;2_Merkmal_Label;2_Auspraegung_Code;2_Auspraegung_Label;P1__Index__2020=100;P1__Index__q;C5__Veraenderung_zum_Vormonat__Prozent"  # noqa: E501
EXPLORER = "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,REF_AREA,Reference area,UNIT_MEASURE,Unit of measure,TRANSFORMATION,Transformation,TIME_PERIOD,Time period,OBS_VALUE,Observation value,OBS_STATUS,Observation status"  # noqa: E501


def canada(month, place, product, vector, value, unit="2010=100"):
    return f"2024-{month},{place},G{place},{product},{unit},1,units,0,{vector},1.{vector[1:]},{value},,,,1"


def flat(year, month, value, unit, label):
    return f"1;Preise;JAHR;Jahr;{year};LAND;Land;OA;Oakland;MONAT;Monate;M{month};{month};{value};{unit};P1;{label};e"


def explorer(area, month, value, unit="IX,Index", change="_Z,Not applicable"):
    return f"DATAFLOW,X:Y(1.0),Prices,I,{area},{area.title()}land,{unit},{change},2024-{month},,{value},,A,Normal"


# The series to ask for, and the lines of a file in which it rises from 200 to 210.
FILES = {
    "canada": (
        "North.Tea",
        [
            CANADA,
            canada("01", "North", "Tea", "v1", 200),
            canada("01", "South", "Tea", "v2", 90),
            canada("01", "North", "Jam", "v3", "x", "2015=100"),
            canada("02", "North", "Tea", "v1", 210),
            canada("02", "North", "Trend", "v4", -1, "Percent"),
        ],
    ),
    "canada-as-shown": (
        "Tea",
        [
            '"Prices, monthly"\n"Frequency: Monthly"\n\n"Geography","North",',
            '"Products and product groups 1","January 2024","February 2024"\n,"2010=100",',
            '"Tea","200.0","210.0"\n"Jam","x","91.5E"\n\nSymbol legend:\nE,"use with care"\n\nFootnotes:',
            '1,"Tea is sold by the leaf."\n\n"How to cite: as you like"\nhttps://example.org/table?id=1',
        ],
    ),
    "insee": (
        "000000007",
        [
            '"Libellé";"Indice - Thé";"Codes";"Glissement annuel - Thé";"Codes"',
            '"idBank";"000000007";"";"000000008";""',
            '"Dernière mise à jour";"13/03/2024 08:45";"";"13/03/2024 08:45";""',
            '"Période";"";"";"";""\n"2024-02";"210.0";"P";"-1.5";"P"\n"2024-01";"200.0";"A";"(ns)";"O"',
        ],
    ),
    "destatis": (
        None,
        [
            "Tabelle: 1\nPreise: Monate;;;;\n;;Preisindex;;Veränderung zum Vorjahresmonat;;Veränderung zum Vormonat;",
            ";;2020=100;2020=100;in (%);in (%);in (%);in (%)",
            "2023;Dezember;200,0;e;+3,0;e;x;\n2024;Januar;205,0;e;+3,0;e;+2,5;e\n;Februar;210,0;p;+3,0;p;+2,4;p",
            ";März;...;;...;;...;\n__________\n© Amt, 2024\nStand: 13.03.2024 / 08:00:00",
        ],
    ),
    "destatis-across": ("Tee", ["Tabelle: 1\n;2023;2024;\n;Dezember;Januar;Februar\nTee;200,0;205,0;210,0\nMus;1;2;3"]),
    "destatis-flat": (
        None,
        [
            FLAT,
            flat(2024, "Januar", "5,0", "%", "Veränderung zum Vormonat"),
            flat(2024, "Januar", "210,0", "2020=100", "Preisindex"),
            flat(2024, "Januar", "-3,0", "%", "Veränderung zum Vorjahresmonat"),
            flat(2023, "Dezember", "200,0", "2020=100", "Preisindex"),
        ],
    ),
    "destatis-older-flat": (
        None,
        [
            OLD_FLAT,
            "1;Preise;JAHR;Jahr;2023;LAND;Land;OA;Oakland;MONAT;Monate;MONAT12;Dezember;200,0;e;-0,1",
            "1;Preise;JAHR;Jahr;2024;LAND;Land;OA;Oakland;MONAT;Monate;MONAT01;Januar;210,0;e;5,0",
        ],
    ),
    "abs": (
        None,
        [
            ",Index Numbers ;  Tea ;,Percentage Change from Previous Period ;  Tea ;\nUnit,Index Numbers,Percent",
            "Series Start,Mar-2024,Jun-2024\nNo. Obs,2,1\nSeries ID,A1K,A2C\nMar-2024,200,\nJun-2024,210,5",
        ],
    ),
    "rba": (
        None,
        [
            "Z1 TEA PRICES\nTitle,Tea price index,Year-ended rise\nFrequency,Quarterly,Quarterly",
            'Units,"Index, 2020 = 100",Per cent\n\nPublication date,30-Jul-2024,30-Jul-2024\nSeries ID,ZTEA,ZTEAYP',
            "31/03/2024,200\n30/06/2024,210,-2.5\n30/09/2024,,",
        ],
    ),
    "oecd-explorer": (
        "OAK",
        [
            EXPLORER,
            explorer("OAK", "02", 210),
            explorer("OAK", "02", -1, "PA,Percent per annum", 'GY,"Growth rate, over 1 year"'),
            explorer("ELM", "01", 90),
            explorer("OAK", "01", 200),
        ],
    ),
    "oecd-older": (
        "OAK",
        [
            "LOCATION,INDICATOR,SUBJECT,MEASURE,FREQUENCY,TIME,Value,Flag Codes\nOAK,CPI,TOT,IDX2015,A,2022,200,",
            "OAK,CPI,TOT,IDX2015,A,2023,210,E\nOAK,CPI,TOT,AGRWTH,A,2023,5,\nELM,CPI,TOT,IDX2015,A,2023,90,",
        ],
    ),
    "oecd-older-with-labels": (
        None,
        [
            "LOCATION,Country,MEASURE,Measure,TIME,Time,Unit Code,Unit,PowerCode Code,PowerCode,Value,Flag Codes,Flags",
            "OAK,Oakland,IXOB,Index,2024-01,Jan-2024,IDX,Index,0,Units,200,,",
            "OAK,Oakland,IXOB,Index,2024-02,Feb-2024,IDX,Index,0,Units,210,E,Estimated",
            "OAK,Oakland,GP,On the month,2024-02,Feb-2024,PC,Percentage,0,Units,5,,",
        ],
    ),
    "japan": (
        "Tea",
        [
            "類・品目,茶,米,米\nGroup/Item,Tea,Rice,Rice\n類・品目符号(Group/Item code),0001,0002,1002",
            "ウエイト(Weight),700,300,300\n202401,200.0,90,90\n202402,210.0,91,91",
        ],
    ),
    "world-bank": (
        "Oakland",
        [
            '"Data Source","Indicators",\n\n"Last Updated Date","2024-06-28",\n',
            '"Country Name","Country Code","Indicator Name","Indicator Code","2021","2022","2023",',
            '"Elmland","ELM","Prices (2010 = 100)","P.T","","90","91",\n"Oakland","OAK","Prices (2010 = 100)","P.T","","200","210",',  # noqa: E501
        ],
    ),
    "databank": (
        "Prices.Oakland",
        [
            "Series Name,Series Code,Country Name,Country Code,2022 [YR2022],2023 [YR2023]",
            "Prices,P.T,Oakland,OAK,200,210\nPrices,P.T,Elmland,ELM,..,91\nRise (annual %),P.T.ZG,Oakland,OAK,-1,5",
            ",,,,,\nData from database: Indicators,,,,,\nLast Updated: 06/28/2024,,,,,",
        ],
    ),
    "abs-sdmx": (
        "1",
        [
            "DATAFLOW,MEASURE,INDEX,FREQ,TIME_PERIOD,OBS_VALUE,UNIT_MEASURE,OBS_STATUS",
            "X,1,7,Q,2024-Q1,200,IN,\nX,1,7,Q,2024-Q2,210,IN,p\nX,2,7,Q,2024-Q2,5,PCT,",
        ],
    ),
    "sdmx-with-labels": (
        None,
        [
            "DATAFLOW,MEASURE: Measure,TIME_PERIOD: Time Period,OBS_VALUE,UNIT_MEASURE: Unit of Measure",
            "X,1: Level,2024-Q1,200,IN: Index\nX,1: Level,2024-Q2,210,IN: Index\nX,2: Rise,2024-Q2,5,PCT: Percent",
        ],
    ),
    "world-bank-with-empty-rows": (
        "Oakland",
        ["Source,Bank\nCountry Name,Country Code,2020,2021,2022,2023\nElmland,ELM,,,,\nOakland,OAK,,,200,210"],
    ),
    "under-a-key-to-its-series": (
        None,
        ["SERIES\nid,label,description\nV1,Tea,All tea\n\nOBSERVATIONS\ndate,V1\n2024-01-01,200\n2024-02-01,210"],
    ),
    "any-dimensions": (
        "North.Tea",
        ["year,region,ware,value\n2022,North,Tea,200\n2022,North,Jam,5\n2022,South,Tea,7\n2023,North,Tea,210"],
    ),
}


def write(project, name):
    return project.write("t.csv", "\n".join(FILES[name][1]) + "\n")


@pytest.mark.parametrize("name", FILES)
def test_an_untouched_file_gives_its_index_without_a_warning(project, name):
    series = f"--series '{FILES[name][0]}'" if FILES[name][0] else ""
    assert write(project, name).json(f"returns t.csv {series} --strict")["return_pct"] == near(5)
    assert "columns left out" not in project.run("read t.csv --strict").err


@pytest.mark.parametrize("name", ["destatis-flat", "destatis-older-flat", "abs", "oecd-older-with-labels"])
def test_with_rates_each_periods_own_change_is_read(project, name):
    expected = 100 * 0.999 * 1.05 if name == "destatis-older-flat" else 105
    assert write(project, name).column("close", "read t.csv --set rates=true")[-1] == near(expected)


@pytest.mark.parametrize(
    ("name", "options"), [("rba", "--set rates=true"), ("databank", "--series 'Rise (annual %).Oakland'")]
)
def test_an_offices_rate_is_no_level(project, name, options):
    text = "\n".join(FILES[name][1]).replace("31/03/2024,200", "31/03/2024,200,1")
    assert "rate" in project.write("t.csv", text).refused(f"returns t.csv {options}")


def test_a_table_of_rates_alone_is_refused(project):
    rows = [canada(month, "North", "Trend", "v4", 2, "Percent") for month in ("01", "02")]
    assert "is a rate (Percent)" in project.write("t.csv", "\n".join([CANADA, *rows])).refused("returns t.csv")


@pytest.mark.parametrize("symbol", ["v1", "North.Tea"])
def test_a_basket_may_list_a_series_by_its_code(project, symbol):
    write(project, "canada").index(f"method: cpi\nprices: t.csv\nconstituents: [{{symbol: {symbol}, weight: 1}}]")
    assert project.levels() == near([100, 105])


@pytest.mark.parametrize("container", CONTAINERS)
def test_series_are_named_alike_in_any_container(project, container):
    rows = [line.split(",") for line in FILES["canada"][1]]
    found = project.write("t.csv", CONTAINERS[container](rows)).rows("read t.csv")
    assert [(row["symbol"], float(row["close"])) for row in found] == [
        ("North.Tea", 200),
        ("South.Tea", 90),
        ("North.Tea", 210),
    ]


def test_series_are_named_alike_in_a_folder(project):
    for place in ("North", "South"):
        project.write(f"d/{place}.csv", f"{CANADA}\n{canada('01', place, 'Tea', 'v1', 100)}\n")
    assert [row["symbol"] for row in project.rows("read d")] == ["North", "South"]


def test_a_year_is_not_carried_past_december(project):
    project.write("t.csv", "year,month,index\n2023,Oct,1\n,Nov,2\n,Dec,3\n,Jan,4\n")
    assert "t.csv:5: the year is missing" in project.refused("read t.csv")


def test_periods_that_come_twice_are_refused(project):
    project.write("t.csv", "item,2023,2024,2023,2024\nTea,1,2,3,4\n")
    assert "heads columns 2 and 4" in project.refused("read t.csv")


def test_a_name_may_have_a_line_end_in_it(project):
    rows = [canada("01", "North", '"Tea\nleaves"', "v1", 1), canada("01", "North", "Jam", "v2", 2)]
    assert {row["symbol"] for row in project.write("t.csv", "\n".join([CANADA, *rows])).rows("read t.csv")} == {
        "Tea leaves",
        "Jam",
    }


def test_rows_told_apart_by_two_labels_are_refused_with_a_remedy(project):
    header = "Codigo;Periodo;Indice_IPC;v_m;Region\n"
    north = "0;2024-01;100;1;Norte\n01;2024-01;50;1;Norte\n0;2024-02;104;4;Norte\n01;2024-02;51;2;Norte\n"
    project.write("ipc.csv", header + north + north.replace("Norte", "Sur"))
    assert 'keep the rows of one "Region"' in project.refused("returns ipc.csv")
    project.write("ipc.csv", header + north)
    result = project.json("returns ipc.csv --series 0 --set 'columns={symbol: Codigo, close: Indice_IPC}'")
    assert result["return_pct"] == near(4)


@pytest.mark.parametrize(("kept", "other"), [("Close", "Open"), ("CLOSE", "OPEN"), ("CPI", "Monthly change")])
def test_rows_for_the_measures_of_one_series_are_not_averaged_in_silence(project, kept, other):
    rows = f"2024-01,{kept},100\n2024-01,{other},90\n2024-02,{kept},110\n2024-02,{other},95\n"
    project.index("method: equal\nprices: p.csv").write("p.csv", f"date,variable,value\n{rows}")
    assert "is read as a symbol" in project.warnings()
    project.index(f"method: equal\nprices: p.csv\nconstituents: [{kept}]")
    assert project.levels("--strict") == near([100, 110])
