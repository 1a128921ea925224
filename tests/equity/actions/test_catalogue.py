import inspect

import pytest

from indexcalc.cli.catalogue import RECORDING
from indexcalc.equity.actions.action import Action
from indexcalc.equity.actions.catalogue import ACTIONS
from indexcalc.files.ledger.fields import SUMS, TERMS


@pytest.mark.parametrize("action", ACTIONS.values(), ids=ACTIONS)
def test_an_actions_record_is_whole(action):
    assert {*action.needs, *action.needs_one_of, *action.takes} <= {*TERMS, *SUMS}
    assert action.moves_price == (inspect.getattr_static(action, "opening_price") is not Action.opening_price)
    assert action.name in RECORDING
