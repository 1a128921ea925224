"""A company's action as brokers and downloads each report it, and accounts at two brokers. The figures are invented."""

import pytest

from tests.files.ledger.brokers.test_rows import BOUGHT, account, held
from tests.support.project import near, table

BOTH = "[t.csv, fidelity.csv]"
DOWNLOADS = "prices: {path: downloads, adjusted: splits}"
HALVED = table("A", "100", "50", "50", "60")


def at_fidelity(project, *rows):
    """Each row starts with its day of January 2024."""
    lines = (f"01/{int(day):02}/2024,{rest}\n" for day, rest in (row.split(",", 1) for row in reversed(rows)))
    project.write("fidelity.csv", "Run Date,Action,Symbol,Quantity,Price ($),Amount ($)\n" + "".join(lines))


def download(project, symbol, close, split=0, first=2):
    """Its adjusted close never moves. The split is on the 3rd."""
    rows = "".join(f"2024-01-{day:02},{close},{split * (day == 3)}\n" for day in range(first, 25))
    project.write(f"downloads/{symbol}.csv", "Date,Close,Stock Splits\n" + rows)


@pytest.mark.parametrize("day", [3, 4])
@pytest.mark.parametrize("shares", [6, 15])
def test_a_split_that_two_brokers_book_counts_once(project, day, shares):
    at_fidelity(project, f"2,YOU BOUGHT,A,{shares},100,-{shares}00", f"{day},DISTRIBUTION,A,{shares},,")
    account(project, HALVED, BOUGHT, "3,Stock Split,A,,15,,,", events=BOTH)
    assert (project.levels(), held(project)) == (near([100, 100, 100, 120]), {"A": 2 * (15 + shares)})


def test_each_broker_pays_for_its_own_fraction(project):
    download(project, "A", 400, 0.25)
    rows = "2,YOU BOUGHT,A,7,100,-700", "4,REVERSE SPLIT,A,-6,,", "5,IN LIEU OF FRX SHARE,A,,,300"
    at_fidelity(project, *rows)
    rows = BOUGHT, "3,Reverse Split,A,,-15,,,", "3,Reverse Split,A,,3,,,", "4,Cash In Lieu,A,,,,,$300"
    account(project, None, *rows, events=BOTH, settings=DOWNLOADS)
    assert (held(project), project.json()["gain"]) == (near({"A": 4}), near(0))


def test_a_split_is_measured_against_the_shares_of_its_own_account(project):
    project.write("basket.events.csv", "date,action,symbol,shares\n2024-01-02,buy,A,30\n")
    account(project, HALVED, BOUGHT, "3,Stock Split,A,,15,,,")
    assert held(project) == {"A": 90}


def test_a_merger_that_two_brokers_book_on_different_days_counts_once(project):
    at_fidelity(project, "2,YOU BOUGHT,A,6,100,-600", "4,MERGER,A,-6,,", "4,MERGER,B,2,,")
    rows = BOUGHT, "3,Stock Merger,A,,-15,,,", "3,Stock Merger,B,,5,,,"
    account(project, table("A,B", "100,300", ",300", ",300"), *rows, events=BOTH)
    assert held(project) == near({"B": 7})


@pytest.mark.parametrize("day", [9, 20])
def test_a_stock_dividend_that_is_delivered_late_counts_once(project, day):
    download(project, "A", 100, 1.05)
    rows = "2,Buy,A,,30,$105,,-$3150", "5,Buy,A,,40,$100,,-$4000", f"{day},Stock Div Dist,A,,1,,,"
    account(project, None, *rows, f"{day},Cash In Lieu,A,,,,,$50", settings=DOWNLOADS)
    assert (held(project), project.json()["gain"]) == (near({"A": 71}), pytest.approx(0, abs=1e-9))


@pytest.mark.parametrize("day", [3, 5])
def test_a_split_is_taken_on_the_day_that_the_closes_show(project, day):
    account(project, table("A", "100", "100", "50", "60"), BOUGHT, f"{day},Stock Split,A,,15,,,")
    assert project.levels("--strict") == near([100, 100, 100, 120])


def test_a_split_row_that_the_closes_contradict_is_a_warning(project):
    account(project, HALVED, BOUGHT, "3,Stock Split,A,,30,,,")
    assert "a split of 3:1, but A's closes show one of about 2" in project.warnings()


@pytest.mark.parametrize("is_recorded", [False, True])
def test_a_spin_off_that_a_download_lists_as_a_split_adds_no_shares_of_the_parent(project, is_recorded):
    # A falls from 111 to 100, and a third of a share of B makes up for it.
    download(project, "A", 100, 1.11)
    download(project, "B", 33, first=3)
    if is_recorded:
        project.write("basket.events.csv", "date,action,symbol,other,ratio\n2024-01-03,spinoff,A,B,1:3\n")
    account(project, None, "2,Buy,A,,15,$111,,-$1665", "8,Spin-off,B,,5,,,", settings=DOWNLOADS)
    assert (project.levels(), held(project)) == (near([100] * 23), near({"A": 15, "B": 5}))


def test_a_stock_dividend_is_not_taken_for_another_companys_spin_off(project):
    download(project, "A", 100, 1.1)
    download(project, "B", 33)
    rows = "2,Buy,A,,10,$110,,-$1100", "3,Stock Div Dist,A,,1,,,", "8,Spin-off,B,,5,,,"
    assert held(account(project, None, *rows, settings=DOWNLOADS)) == near({"A": 11, "B": 5})


def test_like_rows_at_two_brokers_both_count(project):
    at_fidelity(project, "2,Electronic Funds Transfer Received,,,,2000")
    account(project, HALVED, "2,Wire Received,,,,,,$2000", events=BOTH, settings="cash: true")
    assert project.json()["value"] == 4000


def test_shares_that_move_between_two_accounts_on_one_day_are_still_held(project):
    project.write("other.csv", "Date,Action,Symbol,Quantity,Fees & Comm,Amount\n01/03/2024,Security Transfer,A,15,,\n")
    account(project, table("A", "100", "110"), BOUGHT, "3,Security Transfer,A,,-15,,,", events="[t.csv, other.csv]")
    assert (held(project), project.json()["gain"]) == ({"A": 15}, near(150))


def test_shares_keep_their_cost_on_the_way_to_another_broker(project):
    at_fidelity(project, "4,TRANSFER OF ASSETS,A,15,,")
    account(project, table("A", "100", "120", "120"), BOUGHT, "3,Security Transfer,A,,-15,,,", events=BOTH)
    assert project.json("compute --strict")["constituents"][0]["cost"] == near(1500)


def test_a_split_of_shares_that_later_constituents_list_is_no_gain(project):
    download(project, "A", 50, 2)
    settings = DOWNLOADS + "\nas_of: 2024-01-10\nconstituents: {A: {quantity: 20}}"
    account(project, None, "3,Stock Split,A,,10,,,", settings=settings)
    assert (project.levels(), held(project)) == (near([100] * 23), {"A": 20})


def test_a_second_split_is_not_taken_for_the_recorded_one_before_it(project):
    project.write("basket.events.csv", "date,action,symbol,ratio\n2024-01-03,split,A,2\n")
    prices = table("A", "100", *["50"] * 17, "25")
    assert held(account(project, prices, BOUGHT, "3,Stock Split,A,,15,,,", "20,Stock Split,A,,30,,,")) == {"A": 60}


def test_constituents_from_after_a_listed_spin_off_keep_their_shares(project):
    download(project, "A", 100, 1.11)
    download(project, "B", 33, first=3)
    basket = DOWNLOADS + "\nmethod: portfolio\nas_of: 2024-01-10\nconstituents: {A: {quantity: 15}, B: {quantity: 5}}"
    project.index(basket, events="date,action,symbol,other,ratio\n2024-01-03,spinoff,A,B,1:3\n")
    assert (held(project), project.levels()[-1]) == (near({"A": 15, "B": 5}), near(100))


def test_an_index_takes_a_listed_spin_off_once(project):
    download(project, "A", 100, 1.11)
    download(project, "B", 33, first=3)
    basket = DOWNLOADS + "\nmethod: market-cap\nas_of: 2024-01-02\nconstituents: {A: {shares: 15}}"
    project.index(basket, events="date,action,symbol,other,ratio\n2024-01-03,spinoff,A,B,1:3\n")
    assert project.levels("--strict") == near([100] * 23)


def test_a_recorded_spin_off_dates_the_shares_that_are_booked_later(project):
    project.write("basket.events.csv", "date,action,symbol,other,ratio\n2024-01-03,spinoff,A,B,1:3\n")
    account(project, table("A,B", "100,", *["80,60"] * 12), BOUGHT, "14,Spin-off,B,,5,,,")
    assert project.levels("--strict") == near([100] * 13)


@pytest.mark.parametrize(("day", "is_doubted"), [(3, False), (4, True)])
def test_a_later_row_of_tax_beside_withholding(project, day, is_doubted):
    rows = (BOUGHT, "3,Cash Dividend,A,,,,,20", f"{day},NRA Tax Adj,A,,,,,-3")
    account(project, table("A", "100", "100", "100"), *rows, settings="withholding: 15%")
    assert ("bears withholding already" in project.warnings()) == is_doubted
