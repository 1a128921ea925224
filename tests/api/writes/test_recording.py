import pytest

from tests.support.project import near, table

PRICES = "date,AAPL,MSFT,OUT\n2024-01-04,90,100,10\n2024-01-05,100,100,10\n"


@pytest.fixture
def index(project):
    return project.index("method: price\nconstituents: [AAPL, MSFT]", PRICES)


def test_a_receipt_has_the_date_and_the_figures_before_and_after(index):
    receipt = index.json("split AAPL 4-for-1")
    assert (receipt["date"], receipt["pending"]) == ("2024-01-06", True)
    assert [
        (receipt[side]["prices"]["AAPL"], receipt[side]["divisor"], receipt[side]["level"])
        for side in ("before", "after")
    ] == [
        (100, 2, 100),
        (25, 1.25, 100),
    ]


def test_a_dry_run_writes_nothing(index):
    assert "Would record" in index.run("remove MSFT --dry-run").out
    assert sorted(path.name for path in index.folder.iterdir()) == ["basket.yaml", "p.csv"]


def test_a_repeat_is_recorded_once_unless_asked(index):
    index.run("dividend AAPL 1")
    once = index.files()
    for line in ("dividend AAPL 1.00", "dividend AAPL 1 --date 2024-01-08 --note other"):
        assert "already recorded on 2024-01-06" in index.run(line).err
    assert index.files() == once
    index.run("dividend AAPL 1 --again")
    assert len(index.rows("events")) == 2


def test_a_typed_row_counts_as_recorded(index):
    index.write("basket.events.csv", "date,action,symbol,amount\n2024-01-05,dividend,AAPL,1\n")
    assert "basket.events.csv:2" in index.run("dividend AAPL 1 --date 2024-01-05").err


def test_a_split_that_was_just_recorded_is_not_put_on_a_new_date(index):
    index.run("split AAPL 2:1")
    index.run("update AAPL=51 MSFT=100 --date 2024-01-08")
    assert "already recorded on 2024-01-06" in index.run("split AAPL 2:1").err
    assert len(index.rows("events")) == 1


def test_a_split_that_the_prices_show_names_its_date(index):
    index.write("p.csv", PRICES + "2024-01-08,49,100,10\n2024-01-09,50,100,10\n")
    assert "--date 2024-01-08" in index.refused("split AAPL 2:1")
    assert "does not show" in index.refused("split AAPL 2:1 --date 2024-01-09")
    index.run("split AAPL 2:1 --date 2024-01-08")
    assert index.levels()[-1] == near(100)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("split APPL 2:1", 'did you mean "AAPL"'),
        ("split AAPL 0:1", "impossible"),
        ("split AAPL two", "not a ratio"),
        ("dividend AAPL -1", "negative"),
        ("dividend AAPL 101", "not below its price"),
        ("dividend AAPL 101 --special", "from a price of 100"),
        ("remove OUT", "not a member"),
        ("merger OUT AAPL", "not a member"),
        ("add NEW", "has no price"),
        ("add AAPL", "a member already"),
        ("replace MSFT AAPL", "a member already"),
        ("spinoff AAPL KID 1:2", "needs its price"),
        ("shares AAPL --float 150%", "between 0 and 100%"),
        ("buy AAPL 1", "portfolio method"),
        ("undo", "nothing to undo"),
    ],
)
def test_an_impossible_event_is_refused_with_its_cause(index, line, cause):
    assert cause in index.refused(line)


def test_undo_takes_back_a_whole_command_and_no_typed_row(index):
    index.run("split AAPL 2:1")
    before = index.read("basket.events.csv")
    index.run("replace MSFT OUT")
    typed = "2024-01-05,dividend,AAPL,,1\n"
    index.write("basket.events.csv", index.read("basket.events.csv") + typed).run("undo")
    assert index.read("basket.events.csv") == before + typed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_users_ledger_keeps_its_form(index, encoding):
    lines = [
        "Mein Buch",
        "",
        "Datum;Aktion;Symbol;Betrag;Prüfer",
        '23.01.2024;dividend;AAPL;0,5;"Jörg; geprüft"',
        "",
        "Quelle: Bank",
    ]
    index.write("basket.events.csv", "\r\n".join([*lines, ""]).encode(encoding))
    index.run("dividend MSFT 1.234 --note =A1")
    lines[2:4] = [lines[2] + ";note;entry", lines[3] + ";;", "06.01.2024;dividend;MSFT;1,2340;;'=A1;1"]
    assert index.files()["basket.events.csv"] == "\r\n".join([*lines, ""]).encode(encoding)
    listed = index.json("events")["events"]
    assert [(event["amount"], event["note"], event["Prüfer"]) for event in listed] == [
        (0.5, None, "Jörg; geprüft"),
        (1.234, "=A1", None),
    ]


def test_an_event_can_mend_a_broken_index(project):
    project.index("method: price\nconstituents: [A]", "date,A,B\n2024-01-02,1,2\n2024-01-03,1,2\n2024-01-04,1,2\n")
    project.write("basket.events.csv", "date,action,symbol\n2024-01-04,remove,B\n").refused("compute")
    project.run("add B --date 2024-01-03")
    assert project.column("divisor") == near([1, 3, 1])


def test_the_basket_comes_from_the_environment(index, monkeypatch):
    index.write("sub/other.yaml", "method: price\nprices: ../p.csv\n")
    monkeypatch.setenv("INDEXCALC_BASKET", "sub/other.yaml")
    index.run("split OUT 2:1")
    assert "split,OUT,2-for-1" in index.read("sub/other.events.csv")
    assert index.json()["level"] == 70


def test_a_new_column_goes_after_cells_that_hold_commas_and_line_breaks(project):
    header = "date,action,symbol,amount,note"
    rows = ['2024-01-03,dividend,A,0.1,"one, two\nthree"', "2024-01-03,dividend,B,0.2"]
    project.index("method: price", table("A,B", "10,30", "12,30"), "\n".join([header, rows[0], "", rows[1], ""]))
    project.run("split B 2:1")
    new = "2024-01-04,split,B,,,2-for-1,1"
    expected = [f"{header},ratio,entry", f"{rows[0]},,", "", f"{rows[1]},,,", new, ""]
    assert project.read("basket.events.csv") == "\n".join(expected)
