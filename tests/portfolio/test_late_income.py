"""Income that comes well after it was earned."""

import pytest

from tests.support.project import ledger, near, table

SOLD = "2,deposit,,,1000,", "2,buy,A,10,,", "3,sell,A,10,,"
WITH_CASH = "method: portfolio\ncash: true\n"
FLAT = table("A", *["100"] * 5)


def with_download(project, *rows):
    """10 shares are held, and 1 a share goes ex on 1 March."""
    days = {"01-02": 0, "02-01": 0, "03-01": 1, "03-15": 0, "04-30": 0}
    project.write("A.csv", "Date,Close,Dividends\n" + "".join(f"2024-{day},100,{paid}\n" for day, paid in days.items()))
    events = "date,action,symbol,total\n" + "".join(f"2024-{day},dividend,A,{total}\n" for day, total in rows)
    return project.index("method: portfolio\nconstituents: {A: {quantity: 10}}\nprices: A.csv", events=events)


@pytest.mark.parametrize("left", [0, 1])
def test_what_reaches_an_emptied_account_is_a_return_on_its_value_before(project, left):
    rows = f"3,withdraw,,,{1000 - left},", "4,dividend,A,,10,", "5,interest,,,2,", "6,fee,,,3,"
    project.index(WITH_CASH, FLAT, ledger("shares,total,tax", *SOLD, *rows))
    assert project.levels("--strict") == near([100, 100, 101, 101 * 1.002, 101 * 1.002 * 0.997])


def test_interest_on_cash_that_stays_is_a_return_on_that_cash(project):
    project.index(WITH_CASH, FLAT, ledger("shares,total,tax", *SOLD, "3,withdraw,,,500,", "4,interest,,,5,"))
    assert project.levels()[-1] == near(101)


def test_a_downloads_dividend_may_be_all_that_is_left_when_it_is_paid(project):
    project.write("A.csv", "Date,Close,Dividends\n" + "".join(f"2024-01-0{n},100,{+(n == 3)}\n" for n in (2, 3, 4)))
    events = ledger("shares,total,tax", *SOLD, "3,withdraw,,,1000,", "4,dividend,A,,10,2")
    project.index(WITH_CASH + "prices: A.csv", events=events)
    assert project.levels() == near([100, 101, 100.8])


def test_a_dividend_that_may_count_twice_is_a_warning_with_a_remedy(project):
    assert "may count twice: basket.events.csv:2" in with_download(project, ("04-30", 10)).warnings()
    assert project.json("compute --strict --set 'prices={path: A.csv, columns: {ignore: [Dividends]}}'")["income"] == 10


def test_one_accounts_dividend_in_place_of_the_whole_is_a_warning(project):
    assert "far less than the prices list" in with_download(project, ("03-15", 3)).warnings()
    assert with_download(project, ("03-15", 3), ("03-16", 7)).json("compute --strict")["income"] == near(10)


def test_an_earlier_payment_of_another_size_is_another_dividend(project):
    assert with_download(project, ("02-01", 200)).json("compute --strict")["income"] == near(210)
