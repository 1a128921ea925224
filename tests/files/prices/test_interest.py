"""Files of interest rates, in their publishers' layouts, with invented figures."""

import pytest

from tests.support.project import near

LAYOUTS = {
    "FRED": "observation_date,SOFR\n2024-01-04,{0}\n2024-01-05,\n2024-01-08,{1}\n2024-01-09,1\n",
    "older FRED": "DATE,DFF\n2024-01-04,{0}\n2024-01-05,.\n2024-01-08,{1}\n2024-01-09,1\n",
    "the ECB's portal": '"DATE","TIME PERIOD","Euro short-term rate (EST.B.EU000A2X2A25.WT)"\n'
    '"2024-01-04","04 Jan 2024","{0}"\n"2024-01-08","08 Jan 2024","{1}"\n"2024-01-09","09 Jan 2024","1"\n',
    "the ECB's service": "KEY,FREQ,BENCHMARK_ITEM,DATA_TYPE_EST,TIME_PERIOD,OBS_VALUE,OBS_STATUS\n"
    + "".join(
        f"EST.B.EU000A2X2A25.WT,B,EU000A2X2A25,WT,2024-01-0{day},{rate},A\n"
        for day, rate in ((4, "{0}"), (8, "{1}"), (9, 1))
    ),
    "Yahoo": "Date,Open,High,Low,Close,Adj Close,Volume\n2024-01-04,{0},{0},{0},{0},{0},0\n"
    "2024-01-05,null,null,null,null,null,null\n2024-01-08,{1},{1},{1},{1},{1},0\n2024-01-09,1,1,1,1,1,0\n",
    "signs, newest first": "date,rate\n2024-01-09,1%\n2024-01-08,{1}%\n2024-01-04,{0}%\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("rates", [(3.6, 7.2), (-0.09, 0)])
def test_each_layout(project, layout, rates):
    project.write("r.csv", LAYOUTS[layout].format(*rates)).index("method: cash\nrate: r.csv")
    second = 100 + rates[0] * 4 / 360
    assert project.levels("--strict") == near([100, second, second * (1 + rates[1] / 36000)])


OF_365_DAYS = [
    ("DATE,IUDSOIA\n04 Jan 2024,3.65\n05 Jan 2024,1\n", "r.csv"),
    (
        '"Date","Daily Sterling overnight index average (SONIA) rate     [a] [b]     IUDSOIA"\n'
        '"05 Jan 24","1"\n"04 Jan 24","3.65"\n',
        "r.csv",
    ),
    (
        '"SERIES"\n"id","label","description"\n"AVG.INTWO","CORRA (%)","CORRA (%)"\n'
        '"CORRA_TOTAL_VOLUME","Volume ($)","Volume ($)"\n\n"OBSERVATIONS"\n"date","AVG.INTWO","CORRA_TOTAL_VOLUME"\n'
        '"2024-01-04","3.6500",""\n"2024-01-05","1.0000","900"\n',
        "{path: r.csv, series: AVG.INTWO}",
    ),
    (
        "F1 INTEREST RATES,,\nTitle,Interbank Overnight Cash Rate,Total Return Index\nFrequency,Daily,Daily\n"
        "Units,Per cent,Index 04-Jan-2011=100\n,,\n,,\nSource,RBA,RBA\nSeries ID,FIRMMCRID,FIRMMCTRI\n"
        "04-Jan-2024,3.65,120\n05-Jan-2024,1,120.012\n",
        "r.csv",
    ),
    (
        'Date,"4 WEEKS BANK DISCOUNT","4 WEEKS COUPON EQUIVALENT"\n01/17/2024,0.9,1\n01/16/2024,3.5,3.65\n',
        "{path: r.csv, series: 4 WEEKS COUPON EQUIVALENT}",
    ),
]


@pytest.mark.parametrize(("content", "rate"), OF_365_DAYS)
def test_a_rate_for_365_days_asks_for_the_basis(project, content, rate):
    project.write("r.csv", content).index(f"method: cash\nrate: {rate}")
    assert "set basis: 365" in project.warnings()
    assert project.levels("--strict --set basis=365") == near([100, 100.01])
    assert project.levels("--strict --set basis=360") == near([100, 100 + 3.65 / 360])


def test_a_basis_in_two_places(project):
    project.write("r.csv", "date,rate\n2024-01-04,3.65\n2024-01-05,1\n")
    project.index("method: cash\nbasis: 360\nrate: {path: r.csv, basis: 365}")
    assert project.levels() == near([100, 100.01])
    assert "basis is left out" in project.warnings()


def test_the_swiss_national_banks_table(project):
    rows = [("01", "SARON", 3.6), ("01", "SOFR", 9), ("02", "SARON", 1), ("02", "SOFR", 9)]
    head = '"CubeId";"zimoma"\n"PublishingDate";"2024-03-01 14:30"\n\n"Date";"D0";"Value"\n'
    project.write("r.csv", head + "".join('"2024-{}";"{}";"{}"\n'.format(*row) for row in rows))
    assert project.index("method: cash\nrate: {path: r.csv, series: SARON}").levels("--strict") == near([100, 100.29])


def test_rates_that_look_like_fractions(project):
    project.write("r.csv", "date,rate\n2024-01-04,0.036\n2024-01-05,0.035\n").index("method: cash\nrate: r.csv")
    assert "look like fractions, and are taken as percent: the largest is 0.036%, on 2024-01-04" in project.warnings()
    for unit, level in (("fraction", 100.01), ("percent", 100.0001)):
        assert project.index(f"method: cash\nrate: {{path: r.csv, unit: {unit}}}").levels("--strict")[-1] == near(level)


def test_levels_in_place_of_rates(project):
    project.write("r.csv", "date,rate\n2024-01-04,533\n2024-01-05,531\n").index("method: cash\nrate: r.csv")
    assert "look like levels or basis points" in project.warnings()


def test_one_of_several_series(project):
    project.write("r.csv", "date,DGS1,DGS10\n2024-01-04,3.6,7.2\n2024-01-05,1,1\n")
    assert "series: NAME" in project.index("method: cash\nrate: r.csv").refused("compute")
    assert project.index("method: cash\nrate: {path: r.csv, series: DGS10}").levels() == near([100, 100.02])


@pytest.mark.parametrize(
    ("dates", "words"),
    [
        (["2024-01-02", "2024-01-03", "2024-01-04"], "the rate of 2024-01-04 stands in on 2024-02-20, 47 days later"),
        (["2023-12-01", "2024-01-01", "2024-02-01"], ""),
    ],
)
def test_a_rate_is_stale_by_its_files_own_spacing(project, dates, words):
    project.write("r.csv", "date,rate\n" + "".join(f"{date},5\n" for date in dates))
    project.write("u.csv", "date,level\n2024-01-04,100\n2024-02-20,100\n2024-02-21,100\n")
    warnings = project.index("method: excess\nunderlying: u.csv\nrate: r.csv").warnings()
    assert words in warnings
    assert bool(words) == bool(warnings)
