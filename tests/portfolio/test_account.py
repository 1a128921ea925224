"""An account's values and flows, and the money-weighted return. All figures are invented."""

import numpy as np
import pytest

from indexcalc.analysis.money_weighted import money_weighted_over
from tests.support.project import near


def account(project, *rows):
    return project.write("a.csv", "date,value,flow\n" + "\n".join(rows)).json("compute a.csv")


def solved(flows, last_day, value):
    days, amounts = zip(*flows, (last_day, 0))
    return money_weighted_over(np.array(days), np.array(amounts, dtype=float), value)


def test_deposits_and_one_last_value(project):
    # 1,000 × 1.1² + 1,000 × 1.1
    result = account(project, "2021-01-01,,1000", "2022-01-01,,1000", "2023-01-01,2310,")
    assert (result["money_weighted_return_pct"], result["level"], result["warnings"]) == (near(21), near(121), [])


def test_a_withdrawal_cannot_open_an_account(project):
    project.write("a.csv", "date,value,flow\n2021-01-01,,-1000\n2023-01-01,2310,\n")
    assert "money paid in as positive" in project.refused("compute a.csv")


@pytest.mark.parametrize(
    ("first", "flow", "last", "level"),
    [
        (1000, 1000, 390, 9),  # 1,000 × 0.3² + 1,000 × 0.3
        (1000, 1000, 0, 0),
        (100, -190, 20, 400),  # 100 × 2² − 190 × 2
        (100, -250, 150, 900),
        (0, 1000, 1100, 110),
        (100, -110, 0, 110),
    ],
)
def test_where_dietz_breaks_down_the_span_is_money_weighted(project, first, flow, last, level):
    result = account(project, f"2021-01-01,{first},", f"2022-01-01,,{flow}", f"2023-01-01,{last},")
    assert (result["level"], result["money_weighted_return_pct"]) == near((level, level - 100))
    assert "Dietz breaks down" in project.run("compute a.csv").err


def test_flows_that_share_a_date_are_netted():
    assert solved([(0, 50), (0, -50), (10, 300), (10, -200)], 20, 110)[::2] == (near(0.1), 10)


def test_a_loss_in_the_last_days_of_a_long_span():
    assert solved([(0, 1), (3649, 1000)], 3650, 500)[:2] == near((-1, -1))


def test_a_deposit_on_the_last_day_does_not_hide_a_total_loss():
    assert solved([(0, 100), (10, 40)], 10, 40).total == -1


def test_a_rate_near_a_total_loss():
    assert 1 + solved([(0, 1e6)], 400, 1).total == near(1e-6, rel=1e-8)


def test_very_short_spans_have_a_gain_and_no_yearly_rate():
    assert solved([(5, 100), (5, -110)], 9, 0) == (near(0.1), None, 0)
    assert solved([(5, 100)], 6, 1000) == (near(9), None, 1)
