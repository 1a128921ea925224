import random
import re
from datetime import date

import numpy as np
import pytest

from indexcalc.model.periods import NO_DATE, Timeline, day_number
from indexcalc.render.axes import date_ticks, value_ticks

HALF_YEARS = "2020-07 2021-01 2021-07 2022-01 2022-07 2023-01".split()


def day(text):
    return day_number(date.fromisoformat(text))


def daily(first, last):
    return Timeline("day", np.arange(day(first), day(last) + 1))


def labels(ticks):
    return " ".join(tick.label for tick in ticks)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([828.3, 1008.2], "800 850 900 950 1,000 1,050"),
        ([0.3, 0.7], "0.3 0.4 0.5 0.6 0.7"),
        ([-17.8, np.nan, 0], "-20 -15 -10 -5 0"),
        ([100, 100], "99.0 99.5 100.0 100.5 101.0"),
        ([0, 0], "0.0 0.2 0.4 0.6 0.8 1.0"),
        ([0.00011, 0.00014], "0.00011 0.00012 0.00013 0.00014"),
    ],
)
def test_figures_are_round(values, expected):
    assert labels(value_ticks([np.array(values, dtype=float)])) == expected


def test_figures_take_in_every_value_and_are_what_their_labels_say():
    chance = random.Random(1)
    for _ in range(500):
        low = chance.uniform(-1, 1) * 10 ** chance.randint(-4, 9)
        high = low + abs(low) * 10 ** chance.uniform(-5, 3)
        ticks = value_ticks([np.array([low]), np.array([high])])
        assert ticks[0].position <= low < ticks[1].position
        assert ticks[-2].position < high <= ticks[-1].position
        assert 3 <= len(ticks) <= 8
        assert [float(label.replace(",", "")) for _, label in ticks] == pytest.approx([at for at, _ in ticks], 1e-12)


@pytest.mark.parametrize(
    ("timeline", "expected"),
    [
        (daily("2024-01-02", "2024-01-04"), "2024-01-02 2024-01-03 2024-01-04"),
        (daily("2024-01-03", "2024-01-31"), "2024-01-08 2024-01-15 2024-01-22 2024-01-29"),
        (daily("2023-01-03", "2024-03-28"), "2023-04 2023-07 2023-10 2024-01"),
        (daily("2000-01-01", "2024-12-31"), "2000 2005 2010 2015 2020"),
        (Timeline("month", np.arange(2023 * 12, 2025 * 12)), "2023-01 2023-07 2024-01 2024-07"),
        (Timeline("quarter", np.arange(2023 * 4 + 1, 2024 * 4 + 1)), "2023-Q2 2023-Q3 2023-Q4 2024-Q1"),
        (Timeline("year", np.arange(1913, 2025)), "1920 1940 1960 1980 2000 2020"),
        (Timeline("step", np.arange(1, 24)), "5 10 15 20"),
        (Timeline("day", np.array([NO_DATE, NO_DATE])), "base now"),
    ],
)
def test_dates_are_round(timeline, expected):
    assert labels(date_ticks([timeline], 6)) == expected


def test_a_date_stands_where_it_begins_and_inside_the_chart():
    chance = random.Random(2)
    for _ in range(500):
        first = chance.randint(-20_000, 20_000)
        last, most = first + int(10 ** chance.uniform(0, 4.5)), chance.randint(3, 10)
        ticks = date_ticks([Timeline("day", np.array([first, last]))], most)
        assert 1 <= len(ticks) <= most
        assert all(first <= at <= last and at == day((label + "-01-01")[:10]) for at, label in ticks)


def test_a_history_after_an_undated_base_has_round_dates_at_their_rows():
    timeline = daily("2024-01-31", "2024-04-02").after_undated(1)
    assert date_ticks([timeline], 3) == [(2, "2024-02"), (31, "2024-03"), (62, "2024-04")]


def test_a_month_stands_at_its_own_level():
    ticks = date_ticks([Timeline("month", np.arange(2024 * 12, 2024 * 12 + 2))], 6)
    assert ticks == [(day("2024-01-31"), "2024-01"), (day("2024-02-29"), "2024-02")]


@pytest.fixture
def rising(project):
    rows = "".join(f"{year}-06-15,{100 + 13 * n}\n" for n, year in enumerate(range(2020, 2024)))
    return project.index("method: price", "date,A\n" + rows)


@pytest.mark.parametrize("command", ["history", "compare"])
def test_the_terminal_has_round_axes_with_even_steps(rising, command):
    lines = rising.run(f"{command} --chart").out.splitlines()
    marks = {line.partition("┤")[0].strip(): row for row, line in enumerate(lines) if "┤" in line}
    assert list(marks) == ["140", "130", "120", "110", "100"]
    assert len(set(np.diff(list(marks.values())))) == 1
    assert lines[marks["100"] + 2].split() == HALF_YEARS


def test_a_picture_has_round_axes(rising):
    rising.run("history -o c.svg")
    texts = re.findall("<!-- (.*?) -->", rising.read("c.svg"))
    assert texts[:-1] == [*HALF_YEARS, "100", "110", "120", "130", "140"]
