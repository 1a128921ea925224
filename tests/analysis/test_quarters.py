"""Quarters that are dated by one of their months. Every figure here is invented."""

import pytest

from tests.support.project import near

# The month of the first quarter's label, and what follows a month.
BY_MONTH = [(3, ""), (2, ""), (1, "")]
BY_DAY = [(3, "-01"), (2, "-15"), (1, "-01")]


def quarters(project, month, day):
    """100 in the first quarter of 2022, and two more in each of the next seven."""
    labels = [f"{2022 + n // 4}-{month + 3 * (n % 4):02}{day}" for n in range(8)]
    project.index("method: cpi", "date,all\n" + "".join(f"{own},{100 + 2 * n}\n" for n, own in enumerate(labels)))
    return labels


@pytest.mark.parametrize(("month", "day"), BY_MONTH + BY_DAY)
def test_rates_means_and_labels(project, month, day):
    labels = quarters(project, month, day)
    rows = project.rows("history")
    assert [row["date"] for row in rows] == labels
    assert (float(rows[1]["change_pct"]), float(rows[4]["annual_pct"])) == near((2, 8))
    assert project.levels("--annual") == near([103, 111])
    assert project.levels("--rebase 2022 --strict")[0] == near(1e4 / 103)
    assert project.levels("--rebase 2022-05-20")[0] == near(1e4 / 102)
    assert project.levels("--base-date 2022-05-20")[:2] == near([100, 1e4 * 1.04 / 102])
    for basket in ("basket.yaml", "p.csv"):
        assert project.json(f"inflate 102 --from 2022-04-02 --to 2023 -b {basket} --strict")["amount"] == near(111)
    # In a file of levels, a day in the middle of a month may be a close.
    for basket in ("basket.yaml",) if day == "-15" else ("basket.yaml", "p.csv"):
        assert project.json(f"returns {basket} --from 2022-04-02 --to 2023-01")["return_pct"] == near(600 / 102)
    assert "Volatility (4 a year)" in project.run("returns").out


@pytest.mark.parametrize(("month", "day"), BY_MONTH + BY_DAY)
def test_a_date_finds_its_quarter(project, month, day):
    labels = quarters(project, month, day)
    assert project.json("compute --date 2023-04-02")["date"] == labels[5]
    assert [row["date"] for row in project.rows("history --from 2022-06-30 --to 2022-07-01")] == labels[1:3]
    assert project.json("explain --from 2022-04-02 --to 2022-07")["points"] == near(2)
    assert project.json("explain --from 2023")["points"] == near(8)


def test_quarters_go_by_their_months_in_answers(project):
    project.write("cpi.csv", "date,all\nMar-2022,100\nJun-2022,101\nSep-2022,99\nDec-2022,103\n")
    assert project.json("inflate 1 --from 2022-Q1 -b cpi.csv")["to"] == "2022-12"
    assert "from 2022-06 to 2022-09" in project.run("returns cpi.csv").out


@pytest.mark.parametrize("months", ["2022-03 2022-06", "2022-03 2022-06 2022-09", "2020-03 2021-03 2022-03 2022-06"])
def test_a_few_months_three_apart_stay_months(project, months):
    project.index("method: cpi", "date,all\n" + "".join(f"{own},{100 + n}\n" for n, own in enumerate(months.split())))
    assert set(project.column("change_pct")) == {None}
    assert "no level for 2022-05" in project.refused("inflate 1 --from 2022-05")


def test_a_missing_quarter_is_not_stood_in_for(project):
    project.index("method: cpi", "date,all\n2022-03,1\n2022-06,1\n2022-09,1\n2022-12,1\n2023-06,1\n")
    assert project.column("change_pct")[-2:] == [0, None]
    for line in ("compute --date 2023-02", "inflate 1 --from 2023-02"):
        assert "no level for 2023-02" in project.refused(line)


def test_closes_are_never_taken_from_later_in_the_quarter(project):
    project.index("method: price", "date,A\n2022-03-01,10\n2022-06-01,11\n2022-09-01,12\n2022-12-01,13\n")
    assert project.json("compute --date 2022-05-20")["date"] == "2022-03-01"
