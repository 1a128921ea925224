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
    "signs, newest first": "date,rate\n2024-01-09,1%\n2024-01-08,{1}%\n2024-01-04,{0}%\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("rates", [(3.6, 7.2), (-0.09, 0)])
def test_each_layout(project, layout, rates):
    project.write("r.csv", LAYOUTS[layout].format(*rates)).index("method: cash\nrate: r.csv")
    second = 100 + rates[0] * 4 / 360
    assert project.levels("--strict") == near([100, second, second * (1 + rates[1] / 36000)])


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
