"""Text by line number."""

import numpy as np
import pytest

from indexcalc.files.text.lines import Lines

MIXED = "é,1\r\n\nb,2,3\rc\n".encode()


def test_each_kind_of_line_end_ends_a_line():
    lines = Lines(MIXED)
    assert [lines.text(n, n) for n in (1, 2, 3, 4)] == ["é,1\r\n", "\n", "b,2,3\r", "c\n"]
    assert (lines.text(3, None), lines.counts_of(",").tolist()) == ("b,2,3\rc\n", [1, 0, 2, 0])


def test_padding_goes_before_the_line_end():
    assert Lines(MIXED).padded(np.array([1, 3, 4]), ",", np.array([2, 0, 1])).data == "é,1,,\r\n\nb,2,3\rc,\n".encode()


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([(4, 3, "x\n")], "a\nb\nc\nx\n"),
        ([(2, 2, ""), (2, 1, "x\n")], "a\nx\nc\n"),
        ([(3, 3, ""), (1, 1, "x\n")], "x\nb\n"),
    ],
)
def test_changes_count_lines_as_they_were(changes, expected):
    assert Lines(b"a\nb\nc\n").replacing(changes) == expected.encode()
