"""A large file is read in little memory, with the result and the faults of a small one."""

import random
from unittest import mock

import numpy as np
import pytest

from indexcalc.files.prices import sieves
from tests.support.project import near

DAYS = [str(day) for day in np.busday_offset("2024-01-01", np.arange(100))]


def both_ways(project, line, sieve):
    """The outcome with all rows kept, and with the sieve, which must have been asked."""
    whole = project.attempt(line)
    with (
        mock.patch("indexcalc.files.system.content._WHOLE_BYTES", 1 << 16),
        mock.patch.object(sieve, "kept", autospec=True, side_effect=sieve.kept) as kept,
    ):
        sifted = project.attempt(line)
    assert kept.called
    return whole, sifted


def closes(seed):
    dice = random.Random(seed)
    rows = [
        f"{day},S{n},{dice.randint(900, 1100) / 10}"
        for day in DAYS
        for n in range(60)
        if dice.random() > 0.03 or day == DAYS[0]
    ]
    return rows if seed % 2 else dice.sample(rows, len(rows))


EVENTS = f"""date,action,symbol,ratio,other
{DAYS[20]},add,S7,,
{DAYS[30]},rename,S1,,NEW
{DAYS[40]},split,S9,2,
{DAYS[41]},split,T,2,
"""


@pytest.mark.parametrize(
    "more",
    [
        "",
        f"{DAYS[3]},S30,1\n{DAYS[3]},S30,2",
        "2024-06-03,S30,-1",
        "2024-06-03,S30,5",
        "2024-13-45,S31,5",
        f"{DAYS[3]},,5",
    ],
    ids=["sound", "a conflict", "a negative price", "a date of its own", "a bad date", "no symbol"],
)
@pytest.mark.parametrize("seed", range(2))
def test_a_few_members_of_a_large_file(project, seed, more):
    rows = closes(seed)
    prices = "\n".join(["date,symbol,close", *rows[:5000], more, *rows[5000:], ""]).replace("\n\n", "\n")
    project.index("method: equal\nconstituents: [S1, S2, S3]", prices, EVENTS)
    whole, sifted = both_ways(project, "history -f json", sieves.MembersOnly)
    assert sifted == whole


def test_members_without_any_price_get_the_same_error(project):
    project.index("method: equal\nconstituents: [s1]", "\n".join(["date,symbol,close", *closes(1), ""]))
    whole, sifted = both_ways(project, "compute", sieves.MembersOnly)
    assert (sifted, whole.code) == (whole, 1)


@pytest.mark.parametrize("figure", ["price", "turnover"])
@pytest.mark.parametrize("seed", range(2))
def test_sales_become_unit_values_as_they_are_read(project, figure, seed):
    dice = random.Random(seed)
    rows = [
        f"2024-0{dice.randint(1, 6)},i{(item := dice.randint(1, 300))},g{item % 3 + (dice.random() < 0.02)},"
        f"{dice.randint(100, 200) / 100},{dice.randint(figure != 'price', 9)}"
        for _ in range(6000)
    ]
    project.index(
        "method: cpi\nformula: geks-fisher\nfilter: off", "\n".join([f"period,item,group,{figure},quantity", *rows, ""])
    )
    whole, sifted = both_ways(project, "history -f csv", sieves.UnitValues)
    levels = [[float(line.split(",")[1]) for line in own.out.splitlines()[1:]] for own in (whole, sifted)]
    assert (levels[1], sifted.err) == (near(levels[0]), whole.err)
    assert "repeated rows merged" in sifted.err


@pytest.mark.parametrize("row", ["2024-01,i1,1,-1", "2024-01,i1,1,", "2024-01,i1,-1,1"])
def test_a_faulty_sale_keeps_its_line(project, row):
    rows = [f"2024-0{n % 2 + 1},i{n % 7},1.5,2" for n in range(6000)]
    project.index("method: cpi", "\n".join(["period,item,price,quantity", *rows[:5000], row, *rows[5000:], ""]))
    whole, sifted = both_ways(project, "compute", sieves.UnitValues)
    assert sifted == whole
    assert "p.csv:5002" in sifted.err
