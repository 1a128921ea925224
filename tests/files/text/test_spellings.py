import math
import random

import pyarrow as pa
import pytest

from indexcalc.files.table.formatted_numbers import parse_formatted_numbers
from indexcalc.files.text.dates import parse_period
from indexcalc.files.text.numbers import parse_number, parse_ratio


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [
        ("$1,234.50", ".", 1234.5),
        ("1.234,50 €", ",", 1234.5),
        ("1\u202f234,5", ",", 1234.5),
        ("CHF 1'234.50", ".", 1234.5),
        ("₹12,34,567", ".", 1234567),
        ("15.4B", ".", 15.4e9),
        ("2,5 Mio", ",", 2.5e6),
        ("1.5e3", ".", 1500),
        ("7.1%", ".", 0.071),
        ("(250)", ".", -250),
        ("250-", ".", -250),
        ("−$3", ".", -3),
    ],
)
def test_numbers(text, decimal, value):
    assert parse_number(text, decimal) == value


@pytest.mark.parametrize("text", ["12,3.4", "1,5", "0,123", "1x2", "inf", "--1", "$", "1 2", "#DIV/0!", "450p"])
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


@pytest.mark.parametrize("text", ["", "null", "N/A", ".", "-", ":", "#N/A"])
def test_missing_values(text):
    assert math.isnan(parse_number(text))


@pytest.mark.parametrize(
    ("text", "ratio"), [("3:2", 1.5), ("1-for-10", 0.1), ("2 for 1", 2), ("1,5", 1.5), ("02:01:00", 2)]
)
def test_ratios(text, ratio):
    assert parse_ratio(text) == ratio


@pytest.mark.parametrize(
    ("label", "texts"),
    [
        ("2024-03-15", "2024/3/15|20240315|15.03.2024|3/15/24|15-MAR-2024|Mar 15, 2024|Friday, March 15th, 2024"),
        (
            "2024-03-15",
            "15. März 2024|15 mars 2024|15 de marzo de 2024|2024年3月15日|2024-03-15T23:30:00-05:00|3/15/2024 16:00:00",
        ),
        ("2024-03", "2024M03|2024 MAR|Mar-24|03/2024|202403|mars 2024"),
        ("2024", "2024|2024.0"),
        ("2024-Q3", "2024Q3|Q3 2024|2024-T3"),
    ],
)
def test_periods(label, texts):
    assert {str(parse_period(text)) for text in texts.split("|")} == {label}


@pytest.mark.parametrize("text", ["2024-02-30", "0024-01-01", "01/02/2024", "2024-13", "jui 2024", "soon"])
def test_what_is_no_clear_date(text):
    with pytest.raises(ValueError, match="write it"):
        parse_period(text)


@pytest.mark.parametrize("decimal", ".,")
def test_the_fast_parser_takes_only_what_the_slow_one_reads_the_same(decimal):
    rng, taken = random.Random(decimal), 0
    for _ in range(3000):
        text = "".join(rng.choices(["1", "0", "25", "300", "300", ".", ",", "$", "-"], k=rng.randint(0, 5)))
        try:
            fast = parse_formatted_numbers(pa.array(["7", text, "8"]), decimal)[1].as_py()
        except pa.ArrowInvalid:
            continue
        slow, taken = parse_number(text, decimal), taken + 1
        assert fast == (None if math.isnan(slow) else slow), text
    assert taken > 1000
