"""Shares beside the closes, where they meet the ledger. Every figure is invented."""

import pytest

from tests.support.project import ledger, near

OPEN, LISTED = "method: market-cap", "method: market-cap\nconstituents: [A, B, C]"
# Worth 6,000 and then 6,100.
START = ("A,10,100 B,20,100 C,30,100", "A,11,100 B,20,100 C,30,100")


def counts(*days):
    """Each day's rows, from 2 January 2024."""
    rows = (f"2024-01-{day:02},{row}\n" for day, own in enumerate(days, 2) for row in own.split())
    return "date,symbol,close,shares\n" + "".join(rows)


def growth(project, basket, third, fourth, events=None):
    """On the fourth day. B issues 10 shares at the close before it."""
    levels = project.index(basket, counts(*START, third, fourth), events).levels()
    assert not project.warnings()
    return levels[-1] / levels[-2]


@pytest.mark.parametrize("basket", [OPEN, LISTED])
@pytest.mark.parametrize(
    ("events", "third", "fourth", "expected"),
    [
        (ledger("ratio", "4,split,A,2:1"), "A,6, B,20,110 C,30,", "A,7, B,20, C,30,", 66 / 64),
        (ledger("shares", "4,shares,C,200"), "A,12, B,20,110 C,30,", "A,14, B,20, C,30,", 96 / 94),
        (ledger("shares", "4,shares,C,200"), "A,12, B,20,110 C,30,100", "A,14, B,20, C,30,", 66 / 64),
        (ledger("other", "4,rename,A,Z"), "Z,12,150 B,20,110 C,30,100", "Z,14,150 B,20,110 C,30,100", 73 / 70),
        (ledger("other", "4,rename,A,Z"), "Z,6,200 B,20,110 C,30,100", "Z,7,200 B,20,110 C,30,100", 66 / 64),
        (ledger("", "4,remove,C"), "A,12,100 B,20,110 C,30,100", "A,14,100 B,20,110 C,30,100", 36 / 34),
        (
            ledger("other,ratio", "4,spinoff,C,D,1:1"),
            "A,12,100 B,20,110 C,25,100 D,5,100",
            "A,14,100 B,20,110 C,25,100 D,6,100",
            67 / 64,
        ),
    ],
    ids=["split", "shares", "the table prevails", "rename", "rename and split", "remove", "spin-off"],
)
def test_new_shares_of_one_company_take_back_no_event_of_another(project, basket, events, third, fourth, expected):
    assert growth(project, basket, third, fourth, events) == near(expected)


def test_one_that_the_ledger_adds_stays_in_and_follows_its_shares(project):
    days = [f"{own} D,5,100" for own in START] + ["A,12,100 B,20,100 D,5,120", "A,12,100 B,20,100 D,6,120"]
    project.index(LISTED, counts(*days), ledger("shares", "4,remove,C,", "4,add,D,100"))
    assert project.levels()[2:] == near([100 * 61 / 60 * 37 / 36, 100 * 61 / 60 * 37 / 36 * 392 / 380])


@pytest.mark.parametrize("symbol", ["A", "Z"])
@pytest.mark.parametrize(("base", "value"), [("2024-01-02", 3000), ("2024-01-04", 3400)])
def test_a_list_may_name_a_company_by_either_symbol(project, symbol, base, value):
    prices = counts("A,10,100 B,20,100", "Z,12,100 B,20,100", "Z,14,100 B,20,100", "Z,16,100 B,20,100")
    basket = f"{OPEN}\nbase_date: {base}\nconstituents: [{symbol}, B]"
    assert project.index(basket, prices, ledger("other", "3,rename,A,Z")).levels()[-1] == near(100 * 3600 / value)


def test_an_empty_cell_at_the_base_has_an_earlier_split_in_it(project):
    prices = counts("A,10,100 B,20,100", "A,5, B,20,", "A,5, B,20,110", "A,6, B,20,")
    project.index(f"{OPEN}\nbase_date: 2024-01-04", prices, ledger("ratio", "3,split,A,2:1"))
    assert project.levels() == near([100, 100 * 34 / 32])


def test_dated_members_keep_their_events_between_their_dates(project):
    project.write("m.csv", "date,symbol\n2024-01-01,A\n2024-01-01,B\n2024-01-02,A\n2024-01-02,B\n2024-01-02,C\n")
    basket, events = (
        f"{OPEN}\nconstituents: m.csv\nbase_date: 2024-01-02",
        ledger("ratio", "4,split,A,2", "4,remove,C,"),
    )
    assert growth(project, basket, "A,6, B,20,110 C,30,100", "A,7, B,20, C,30,", events) == near(36 / 34)


def test_shares_without_a_first_price_wait_for_it(project):
    rows = "A,11,100 B,20,100 C,30,100"
    project.index(OPEN, counts(*START, f"{rows} D,,100", f"{rows} D,9,100", f"{rows} D,10,100"))
    assert project.levels()[-2:] == near([100 * 61 / 60, 100 * 61 / 60 * 71 / 70])


@pytest.mark.parametrize(
    ("third", "events", "words"),
    [
        ("A,6,100", ledger("ratio", "4,split,A,2:1"), "100 to 100 on 2024-01-04, which does not show its 2:1 split"),
        ("A,6,201", None, "record it with `indexcalc split A 2:1 --date 2024-01-04`"),
        ("A,,200", None, "record it with `indexcalc split A 2:1 --date 2024-01-04`"),
        ("A,8,200", None, "record it with `indexcalc split A 2:1 --date 2024-01-04`"),
        ("A,11,100000", None, "100 to 100,000 on 2024-01-04, with no event to explain it"),
        ("A,11,100 N,5,", None, "no shares for N"),
        ("", None, "no row for A on 2024-01-04, so it is out of the index from that close"),
    ],
)
def test_doubtful_shares_stop_one_night_only(project, third, events, words):
    project.index(OPEN, counts(*START, f"{third} B,20,100 C,30,100"), events)
    assert words in project.refused("publish --strict", 3)
    project.run("publish")
    project.run("publish --strict")


@pytest.mark.parametrize(
    ("method", "field", "first", "later", "expected"),
    [("weights", "weight", "50%", "80%", 1.08), ("price", "factor", "1", "3", 43 / 40)],
)
@pytest.mark.parametrize("base", ["2024-01-02", "2024-01-04"])
def test_new_shares_take_back_no_weight_or_factor(project, base, method, field, first, later, expected):
    members = f"constituents: {{A: {{{field}: {first}}}, B: {{{field}: {first}}}}}"
    basket = f"method: {method}\n{members}\nselect: {{where: [market_cap > 1]}}\nrebalance: [2024-01-04]"
    prices = counts("A,10,100 B,10,100", "A,10,100 B,10,100", "A,10,101 B,10,100", "A,11,101 B,10,100")
    levels = project.index(basket, prices, ledger(field, f"3,{field},A,{later}")).levels(f"--base-date {base}")
    assert levels[-1] / levels[0] == near(expected)


@pytest.mark.parametrize("base", ["2024-01-02", "2024-01-04"])
@pytest.mark.parametrize(
    ("events", "second", "shares"),
    [
        (ledger("ratio,price", "3,rights,A,1:2,9"), "A,10, B,20, C,30,", (150, 100)),
        (ledger("ratio,price", "3,rights,A,1:2,11"), "A,10, B,20, C,30,", (100, 100)),
        (ledger("other,ratio", "3,merger,C,A,3"), "A,10, B,20,", (400, 0)),
        (ledger("float", "3,shares,A,50%"), "A,10, B,20, C,30,", (50, 100)),
    ],
    ids=["rights", "rights that lapse", "merger", "float"],
)
def test_an_empty_cell_has_the_events_in_it_at_any_base(project, base, events, second, shares):
    a, c = shares
    rest = " C,30," if c else ""
    prices = counts(START[0], second, f"A,10, B,20,110{rest}", f"A,11, B,20,{rest}")
    levels = project.index(f"{OPEN}\nbase_date: {base}", prices, events).levels()
    assert levels[-1] / levels[-2] == near((11 * a + 2200 + 30 * c) / (10 * a + 2200 + 30 * c))


def test_new_shares_take_back_no_float(project):
    basket = f"{OPEN}\nconstituents: {{A: {{float: 20%}}, B: {{}}, C: {{}}}}"
    third, fourth = "A,12,100 B,20,110 C,30,100", "A,14,100 B,20,110 C,30,100"
    assert growth(project, basket, third, fourth, ledger("float", "3,shares,A,50%")) == near(59 / 58)


@pytest.mark.parametrize("events", [ledger("shares", "4,add,B,400"), ledger("", "4,add,B")])
def test_a_joiner_has_the_figures_beside_its_closes(project, events):
    rows = "".join(f"2024-01-0{n},A,10,100,1\n2024-01-0{n},B,{b},400,0.5\n" for n, b in enumerate((10, 10, 11), 2))
    project.index(f"{OPEN}\nconstituents: [A]", f"date,symbol,close,shares,float\n{rows}", events)
    assert project.levels() == near([100, 100, 100 * 32 / 30])


def test_one_that_comes_back_has_its_latest_shares(project):
    days = ("A,10,100 B,10,190", "A,10,100 B,10,200", "A,10,100 B,10,200", "A,10,100 B,11,200")
    assert project.index(OPEN, counts(*days), ledger("", "3,remove,B", "5,add,B")).levels()[-1] == near(100 * 32 / 30)


def test_a_dated_joiner_has_the_rights_that_it_issued_while_it_was_out(project):
    project.write("m.csv", "date,symbol\n2024-01-02,A\n2024-01-04,A\n2024-01-04,B\n")
    prices = counts("A,10,100 B,11,100", "A,10, B,10,", "A,10, B,10,", "A,10, B,11,")
    project.index(f"{OPEN}\nconstituents: m.csv", prices, ledger("ratio,price", "3,rights,B,1:1,9"))
    assert project.levels()[-1] == near(100 * 32 / 30)


@pytest.mark.parametrize(
    ("events", "third", "fourth", "expected"),
    [
        (ledger("other", "4,rename,A,Z"), "Z,12, B,20,110 C,30,", "Z,14, B,20, C,30,", 66 / 64),
        (ledger("other", "4,rename,A,Z", "5,rename,C,A"), "Z,12,100 B,20,110 C,30,", "Z,14, B,20, A,30,100", 66 / 64),
        (ledger("other,ratio", "4,spinoff,C,D,1"), "A,12, B,20,110 C,25, D,5,", "A,14, B,20, C,25, D,6,", 67 / 64),
        (ledger("", "4,merger,C"), "A,12, B,20,110", "A,14, B,20, C,31,100", 36 / 34),
    ],
    ids=["renamed", "symbol passed on", "spun off", "symbol of a merged company"],
)
def test_rows_that_the_ledger_explains_get_no_warning(project, events, third, fourth, expected):
    assert growth(project, OPEN, third, fourth, events) == near(expected)


def test_a_joiner_before_the_base_needs_its_shares_too(project):
    prices = counts(*(f"A,10,{shares} D,5," for shares in (100, 100, 110, 110)))
    project.index(f"{OPEN}\nconstituents: [A]\nbase_date: 2024-01-04", prices, ledger("", "3,add,D"))
    assert "D has no shares by the base date" in project.refused("compute")


def test_a_symbol_that_has_passed_on_by_the_base_does_not_take_its_currency_along(project):
    project.write("m.csv", "date,symbol,currency\n2024-01-01,B,EUR\n2024-01-02,B,EUR\n2024-01-02,A,USD\n")
    project.write("fx.csv", "date,currency,rate\n2024-01-02,USD,1\n2024-01-06,USD,1.2\n")
    prices = counts("A,10,100 B,20,100", "Z,10, B,20,", "Z,10, A,20,", "Z,10, A,20,150", "Z,10, A,20,")
    basket = f"{OPEN}\nconstituents: m.csv\ncurrency: EUR\nfx: fx.csv\nbase_date: 2024-01-05"
    project.index(basket, prices, ledger("other", "3,rename,A,Z", "4,rename,B,A"))
    assert project.levels() == near([100, 100 * 42 / 40])


def test_shares_that_the_ledger_has_stated_already_are_no_split(project):
    third, fourth = "A,11, B,20,110 C,30,100", "A,10,110 B,20,110 C,30,100"
    assert growth(project, OPEN, third, fourth, ledger("shares", "4,shares,A,110")) == near(6300 / 6410)


@pytest.mark.parametrize(("listed", "first"), [("A", "Z"), ("Z", "A")])
def test_a_list_may_name_a_company_whose_shares_are_all_under_its_other_symbol(project, listed, first):
    prices = counts(f"{first},10,100 B,20,100", "Z,12, B,20,", "Z,14, B,20,")
    project.index(f"{OPEN}\nconstituents: [{listed}, B]", prices, ledger("other", "3,rename,A,Z"))
    assert (project.levels(), project.warnings()) == (near([100, 100 * 32 / 30, 100 * 34 / 30]), "")
