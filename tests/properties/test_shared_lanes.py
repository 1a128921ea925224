"""A price table whose symbols take turns in a lane gives what the plain table gives."""

from unittest import mock

import numpy as np
import pytest

import indexcalc
from indexcalc.api.index import Index, inputs_of
from indexcalc.model import grid
from tests.support.project import near
from tests.support.scenario.files import write_scenario
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.results import divisors, exact_figures, figures
from tests.support.scenario.setup import METHODS


def packed(table):
    closes = table.closes
    priced = ~np.isnan(closes)
    starts, stops = priced.argmax(axis=0), len(closes) - priced[::-1].argmax(axis=0)
    lanes = grid.empty_grid(len(closes), starts, stops, table.file)
    for column in range(lanes.width):
        rows, life = lanes.life(column)
        life[:] = closes[rows, column]
    return table._replace(grid=lanes)


@pytest.mark.parametrize("method", METHODS)
def test_shared_lanes_change_no_figure_and_no_finding(project, seed, method):
    scenario = draw_scenario(seed, method, short_lives=True, has_bad_ticks=True)
    write_scenario(project, scenario)
    index = indexcalc.load("basket.yaml")
    plain, inputs = indexcalc.compute(index), inputs_of(index)
    # The engine packs its own copies only where that saves half, which a small table never does.
    with mock.patch.object(grid, "is_sparse", return_value=True):
        table = packed(inputs.prices[0])
        shared = indexcalc.compute(Index(inputs._replace(prices=(table,))))
    assert table.grid.cells.shape[1] < table.grid.width
    assert figures(plain) == near(exact_figures(scenario))
    assert shared.dates == plain.dates
    assert figures(shared) == near(figures(plain), rel=1e-13)
    assert divisors(shared) == near(divisors(plain), rel=1e-13)
    assert shared.weights == near(plain.weights, rel=1e-13)
    assert (shared.warnings, shared.notes, shared.provisional) == (plain.warnings, plain.notes, plain.provisional)
