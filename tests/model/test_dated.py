import numpy as np

from indexcalc.model.dated import Dated, Statement

STATEMENTS = [Statement(5, 0, "late"), Statement(2, 1, "first"), Statement(2, 1, "second")]


def test_a_value_is_never_seen_before_its_moment():
    dated = Dated.of(["a", None], STATEMENTS)
    # Out of order, since the table remembers its last answer.
    answers = {moment: dated.as_of(moment).tolist() for moment in (9, 1, 4, 2, 5, 0)}
    assert answers[0] == answers[1] == ["a", None]
    assert answers[2] == answers[4] == ["a", "second"]
    assert answers[5] == answers[9] == ["late", "second"]


def test_each_cell_is_read_at_its_own_moment():
    moments, columns = np.array([1, 2, 4, 5, 5]), np.array([1, 1, 0, 0, 1])
    assert Dated.of(["a", None], STATEMENTS).at(moments, columns).tolist() == [None, "second", "a", "late", "second"]
