import pytest

from tests.support.project import near

BASKET = """
    method: price
    base_value: 100
    rebalance: never
    constituents: {A: {shares: 10, weight: 50}, B: {shares: 60, weight: 50}}
"""
HEADER = "date,action,symbol,ratio,amount,price,shares,float,weight,other\n"


def index(project, rows, after="66,40,10", basket=BASKET):
    """A closes at 60, B at 40 and the outsider C at 10, and then at `after`."""
    events = HEADER + "".join(f"2024-01-03,{row}\n" for row in rows.split())
    return project.index(basket, f"date,A,B,C\n2024-01-02,60,40,10\n2024-01-03,{after}\n", events)


# In each case the index moves only because A, or what takes its place, gains a tenth. By price, market cap, equal.
@pytest.mark.parametrize(
    ("rows", "after", "share_of_a"),
    [
        ("split,A,3:1", "22,40,10", (20 / 60, 0.2, 0.5)),
        ("split,A,1-for-2", "132,40,10", (120 / 160, 0.2, 0.5)),
        ("bonus,A,1:5", "55,40,10", (50 / 90, 0.2, 0.5)),
        ("special-dividend,A,,10", "55,40,10", (50 / 90, 500 / 2900, 5 / 11)),
        ("rights,A,1:1,,40", "55,40,10", (50 / 90, 1000 / 3400, 0.5)),
        ("rights,A,1:1,,60", "66,40,10", (0.6, 0.2, 0.5)),
        ("spinoff,A,1:2,,20,,,,KID", "55,40,10", (50 / 90, 500 / 2900, 5 / 11)),
        ("reprice,A,,,50", "55,40,10", (50 / 90, 500 / 2900, 5 / 11)),
        ("shares,A,,,,40,50%", "66,40,10", (0.6, 1200 / 3600, 0.5)),
        ("add,C,,,,100", "66,40,10", (60 / 110, 600 / 4000, 1 / 3)),
        ("remove,B add,C,,,,100", "66,,10", (60 / 70, 600 / 1600, 0.5)),
        ("add,C,,,,100 remove,B", "66,,10", (60 / 70, 600 / 1600, 0.5)),
        ("merger,B,1:2,10,,,,,A", "66,,10", (1, 1, 1)),
        ("rename,A,,,,,,,C", ",40,66", (0.6, 0.2, 0.5)),
        ("split,A,2:1 special-dividend,A,,10", "22,40,10", (20 / 60, 400 / 2800, 0.4)),
        ("special-dividend,A,,20 split,A,2:1", "22,40,10", (20 / 60, 400 / 2800, 0.4)),
        ("split,C,2:1 dividend,C,,1 merger,C,1:1,,,,,,A", "66,40,", (0.6, 0.2, 0.5)),
    ],
)
def test_each_action_under_each_method(project, rows, after, share_of_a):
    index(project, rows, after)
    for method, share in zip(("price", "market-cap", "equal"), share_of_a):
        assert project.levels(f"--method {method}") == near([100, 100 + 10 * share]), method


def test_a_child_that_joins_at_zero_takes_its_parents_float(project):
    basket = BASKET.replace("shares: 10", "shares: 20, float: 50%")
    project.index(
        basket, "date,A,B,KID\n2024-01-02,60,40,\n2024-01-03,45,40,36\n", HEADER + "2024-01-03,spinoff,A,1:2,,,,,,KID\n"
    )
    assert project.levels("--method market-cap --strict") == near([100, 101])
    assert "needs its price" in project.refused("compute")


def test_a_child_joins_after_the_rebalance_and_then_gets_its_own_weight(project):
    prices = "date,A,B,KID\n2024-01-02,60,40,\n2024-01-03,30,40,30\n2024-01-04,30,40,39\n"
    project.index("method: equal\nconstituents: [A, B]", prices, HEADER + "2024-01-03,spinoff,A,1,,,,,,KID\n")
    assert project.levels() == near([100, 100, 110])


def test_the_index_bears_a_removal_at_another_price(project):
    index(project, "remove,B,,,10", "66,,10")
    assert project.levels() == near([100, 77])
    assert project.column("points", "explain") == near([7, -30])


# A leaves at 90% of its adjusted close, or at 0. It weighed 60% by price, 20% by market cap, and 50% if equal.
@pytest.mark.parametrize(
    ("rows", "part_lost"),
    [
        ("split,A,1:10 remove,A,,,540", 0.1),
        ("split,A,1:10 remove,A,,,0", 1),
        ("remove,A,,,54 split,A,1:10", 0.1),
        ("split,A,3:1 remove,A,,,18", 0.1),
        ("rights,A,1:1,,40 remove,A,,,45", 0.1),
        ("shares,A,,,,1000 remove,A,,,0", 1),
    ],
)
def test_a_leaver_loses_a_part_of_what_it_was_worth_at_the_close(project, rows, part_lost):
    index(project, rows, ",40,10")
    for method, weight in (("price", 60), ("market-cap", 20), ("equal", 50)):
        assert project.levels(f"--method {method}") == near([100, 100 - weight * part_lost]), method


def test_a_joiner_by_weight_holds_that_weight(project):
    index(project, "add,C,,,,,,20%", "60,40,11")
    assert project.levels("--method weights") == near([100, 102])


def test_a_weight_event_rebalances_at_the_previous_close(project):
    assert index(project, "weight,A,,,,,,80%").levels("--method weights") == near([100, 108])
    assert index(project, "weight,A,,,,,,30 weight,B,,,,,,70").levels("--method weights") == near([100, 103])


def test_a_dividend_before_a_split_in_the_same_week_is_per_old_share(project):
    events = HEADER + "2024-01-09,dividend,A,,4\n2024-01-11,split,A,4:1\n"
    project.index("method: equal", "date,A\n2024-01-05,100\n2024-01-12,24\n", events)
    assert project.column("total_return") == near([100, 100])


def test_one_days_events_make_one_change_with_every_reason(project):
    rows = index(project, "split,A,3:1 remove,B add,C", "20,,10").rows("divisors")
    assert [(row["date"], float(row["divisor"])) for row in rows] == [("2024-01-02", 1), ("2024-01-03", near(0.3))]
    assert rows[1]["reason"] == "A split 3:1; B removed; C added"


def test_pending_events_get_an_estimate_and_change_nothing_yet(project):
    project.index(BASKET, "date,A,B\n2024-01-02,60,40\n", HEADER + "2024-01-09,split,A,2:1\n2024-02-01,add,NEW\n")
    result = project.json()
    assert (result["level"], result["divisor"]) == (100, 1)
    assert result["divisor_history"][1] == {
        "date": "2024-01-09",
        "divisor": near(0.7),
        "reason": "pending (estimate): A split 2:1",
        "pending": True,
    }
    assert "NEW has no price" in project.warnings()


@pytest.mark.parametrize(
    ("method", "comes", "goes"),
    [("price", "add", "remove"), ("portfolio", "add", "remove"), ("portfolio", "buy", "sell")],
)
def test_a_pending_leaver_waits_with_the_row_that_brings_it_in(project, method, comes, goes):
    basket = f"method: {method}\nbase_value: 100\nconstituents: {{A: {{quantity: 1}}, B: {{quantity: 1}}}}"
    rows = f"2024-01-08,{comes},NEW,,,,5\n2024-01-09,{goes},NEW,,,,5\n2024-01-10,remove,B\n"
    result = project.index(basket, "date,A,B\n2024-01-02,60,40\n", HEADER + rows).json()
    assert (result["level"], result["divisor_history"][-1]["divisor"]) == (100, near(60 / 100))
    assert f"NEW's {goes} of 2024-01-09 follows a row that lacks its price" in project.warnings()


def test_a_pending_leaver_that_has_left_already_is_no_member(project):
    rows = "2024-01-08,add,NEW\n2024-01-09,remove,NEW\n2024-01-10,remove,NEW\n"
    project.index(BASKET, "date,A,B\n2024-01-02,60,40\n", HEADER + rows)
    assert "basket.events.csv:4: NEW is not a member" in project.refused("compute")


@pytest.mark.parametrize(
    ("rows", "method", "cause"),
    [
        ("split,A,0:1", "price", '2: ratio "0:1" is impossible'),
        ("split,A", "price", "2: split needs its ratio"),
        ("splt,A,2", "price", '2: unknown action "splt"; did you mean "split"?'),
        ("dividend,A,,61", "price", "2: A's dividend of 61 is not below its price of 60"),
        (
            "split,B,1 special-dividend,A,,60",
            "price",
            "3: A's special-dividend of 2024-01-03 takes 60 from a price of 60",
        ),
        ("remove,C", "price", "2: C is not a member"),
        ("add,A", "price", "2: A is a member already"),
        ("add,NEW", "price", "2: NEW has no price before 2024-01-03"),
        ("add,C", "market-cap", "2: C cannot join without its number of shares"),
        ("add,C", "weights", "2: C needs a weight"),
        ("remove,A remove,B", "price", "3: this leaves the index with nothing"),
        ("rename,A,,,,,,,B", "price", "2: B is a member already"),
    ],
)
def test_impossible_events(project, rows, method, cause):
    assert f"basket.events.csv:{cause}" in index(project, rows).refused(f"compute --method {method}")


def test_unknown_symbols_get_one_warning_with_near_matches(project):
    project.index(
        "method: price",
        "date,ALDR\n2024-01-02,9\n2024-01-03,9\n",
        HEADER + "2024-01-03,split,ALDER,2\n2024-01-03,remove,ZZ\n",
    )
    assert project.json()["warnings"] == [
        "ledger rows for 2 symbols in neither the basket nor the prices are left out: ALDER (did you mean ALDR?), ZZ"
    ]


def test_a_row_that_stands_twice_gets_a_warning(project):
    assert "basket.events.csv:3" in index(project, "dividend,A,,1 dividend,A,,1").warnings()
    assert "--replace" in index(project, "dividend,A,,1 dividend,A,,2").warnings()


@pytest.mark.parametrize("method", ["equal", "weights"])
def test_a_child_is_kept_through_rebalances_until_it_trades(project, method):
    prices = "date,A,B,KID\n2024-01-02,60,40,\n2024-01-03,48,40,\n2024-01-04,48,40,\n2024-01-05,48,40,12\n"
    project.index(BASKET.replace("never", "daily"), prices, HEADER + "2024-01-03,spinoff,A,1,,,,,,KID\n")
    assert project.levels(f"--method {method}") == near([100, 90, 90, 100])


@pytest.mark.parametrize("method", ["market-cap", "equal"])
def test_a_spin_off_above_a_reverse_split_is_per_old_share(project, method):
    assert index(project, "spinoff,A,1,,,,,,C split,A,1:3", "150,40,10").levels(f"--method {method}") == near(
        [100, 100]
    )
