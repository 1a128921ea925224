"""`update` with shares beside the closes. Every figure is invented."""

import random

import pytest

from tests.support.project import near

HEADER = "date,symbol,close,shares\n"
FIRST = "2024-01-02,A,10,100\n2024-01-02,B,20,100\n"
# A issues 200 shares at the close of the 3rd: 3,000 grows to 3,200, and then 5,600 to 5,900.
ISSUE = "2024-01-03,A,12,300\n2024-01-03,B,20,100\n"
AFTER = "2024-01-04,A,13,300\n2024-01-04,B,20,100\n"
LEVELS = [100, 100 * 32 / 30, 100 * 32 / 30 * 59 / 56]


@pytest.fixture
def counted(project):
    return project.index("method: market-cap", HEADER + FIRST)


def update(project, rows, options="", header=HEADER):
    return project.write("new.csv", header + rows).json(f"update new.csv --strict {options}")


def test_new_shares_count_from_their_close(counted):
    assert [update(counted, rows)["level"] for rows in (ISSUE, AFTER)] == near(LEVELS[1:])
    assert (counted.read("basket.prices.csv"), counted.levels()) == (HEADER + ISSUE + AFTER, near(LEVELS))


def test_the_same_rows_again_change_nothing(counted):
    update(counted, ISSUE)
    update(counted, FIRST + ISSUE)
    assert counted.read("basket.prices.csv") == HEADER + ISSUE


def test_closes_alone_keep_the_members_and_their_shares(counted):
    update(counted, ISSUE)
    counted.run("update A=13 --date 2024-01-04")
    counted.run("update A=13 B=26 --date 2024-01-05")
    assert counted.levels() == near([*LEVELS, LEVELS[1] * 65 / 56])


def test_shares_may_come_after_their_closes(counted):
    counted.run("update A=12 B=20 --date 2024-01-03")
    assert update(counted, ISSUE + AFTER)["level"] == near(LEVELS[2])
    assert counted.read("basket.prices.csv") == HEADER + ISSUE + AFTER


def test_other_shares_for_a_stored_date_need_restate(counted):
    update(counted, ISSUE + AFTER)
    counted.write("new.csv", HEADER + "2024-01-02,A,10,200\n")
    assert "A on 2024-01-02 has shares of 100, not 200" in counted.refused("update new.csv", 3)
    counted.run("update new.csv --restate")
    assert counted.levels() == near([100, 100 * 44 / 40, 100 * 44 / 40 * 59 / 56])


def test_a_corrected_close_keeps_its_shares(counted):
    update(counted, ISSUE + AFTER)
    assert counted.json("update A=11 --date 2024-01-03 --restate")["level"] == near(100 * 31 / 30 * 59 / 53)
    assert "2024-01-03,A,11,300\n" in counted.read("basket.prices.csv")


def test_a_halted_member_stays_in_by_its_shares(counted):
    counted.write("new.csv", HEADER + "2024-01-03,A,12,100\n2024-01-03,B,,100\n").run("update new.csv")
    counted.write("new.csv", HEADER + "2024-01-04,A,12,100\n2024-01-04,B,26,100\n").run("update new.csv")
    assert counted.levels() == near([100, 100 * 32 / 30, 100 * 38 / 30])


def test_a_missing_row_is_mended_by_a_strict_update(counted):
    counted.write("new.csv", HEADER + "2024-01-03,A,12,300\n" + AFTER)
    assert "no row for B on 2024-01-03" in counted.warnings("update new.csv")
    assert update(counted, "2024-01-03,B,20,100\n")["level"] == near(LEVELS[2])


def test_a_store_with_shares_survives_a_spreadsheet(counted):
    header = "date,symbol,close,shares,float\n"
    update(counted, "2024-01-03,A,12,600,0.5\n2024-01-03,B,20,100,1\n", header=header)
    counted.write("basket.prices.csv", counted.read("basket.prices.csv").replace(",", ";").replace(".", ","))
    update(counted, "2024-01-04,A,13,600,0.5\n2024-01-04,B,20,100,1\n", header=header)
    assert counted.levels() == near(LEVELS)


@pytest.mark.parametrize("seed", range(8))
def test_nights_of_updates_give_the_chain_of_each_days_growth(project, seed):
    draw, days = random.Random(seed), []
    members = dict.fromkeys("ABC", (50.0, 100))
    for day in range(2, 10):
        members = {
            symbol: (round(price * draw.uniform(0.95, 1.05), 2), shares + draw.choice([0, 0, 7]))
            for symbol, (price, shares) in members.items()
        }
        if draw.random() < 0.3:
            members[f"N{day}"] = (30.0, 200)
        days.append((f"2024-07-0{day}", members))
    rows = ["".join(f"{date},{symbol},{p},{n}\n" for symbol, (p, n) in own.items()) for date, own in days]
    project.index("method: market-cap", HEADER + rows[0])
    levels = [100.0]
    for night in range(1, len(days)):
        held, now = days[night - 1][1], days[night][1]
        levels.append(
            levels[-1] * sum(now[s][0] * n for s, (_, n) in held.items()) / sum(p * n for p, n in held.values())
        )
        overlap = "".join(rows[draw.randint(0, night) : night + 1])
        assert project.write("new.csv", HEADER + overlap).json("update new.csv")["level"] == near(levels[-1])
    assert project.levels() == near(levels)
