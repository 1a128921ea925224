import numpy as np
import pytest
from numpy.testing import assert_array_equal

from indexcalc.model import grid as grids
from indexcalc.model.grid import Grid, empty_grid
from indexcalc.model.joining import combine
from indexcalc.model.periods import Timeline
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log

HEIGHT, WIDTH = 60, 40


def lives(rng):
    """A grid of short lives, and the plain array that it stands for."""
    starts = rng.integers(0, HEIGHT - 8, WIDTH)
    stops = starts + rng.integers(0, 9, WIDTH)
    grid, plain = empty_grid(HEIGHT, starts, stops, "p"), np.full((HEIGHT, WIDTH), np.nan)
    for column, (start, stop) in enumerate(zip(starts, stops)):
        plain[start:stop, column] = grid.life(column)[1][:] = 100 * column + np.arange(start, stop)
    return grid, plain


def table(grid, rows=slice(0, HEIGHT), columns=range(WIDTH)):
    timeline = Timeline("day", np.arange(HEIGHT)[rows])
    return PriceTable("p", timeline, tuple(f"S{n}" for n in columns), grid.take(rows).select(np.array(columns)))


@pytest.mark.parametrize("seed", range(5))
def test_a_grid_with_shared_lanes_is_the_table_that_it_stands_for(seed, monkeypatch):
    monkeypatch.setattr(grids, "BLOCK_CELLS", 50)
    grid, plain = lives(np.random.default_rng(seed))
    filled = ~np.isnan(plain)
    assert grid.cells.shape[1] == filled.sum(axis=1).max()
    assert_array_equal(grid.dense("p"), plain)
    assert_array_equal(grid.row(30), plain[30])
    assert_array_equal(grid.column(7), plain[:, 7])
    assert_array_equal(grid.take(np.arange(5, 50, 3)).dense("p"), plain[5:50:3])
    assert_array_equal(grid.select(np.array([9, -1, 2])).dense("p").T, [plain[:, 9], [np.nan] * HEIGHT, plain[:, 2]])
    for column in range(grid.width):
        assert grid.has_values(column, 28, 31) == filled[28:31, column].all()


@pytest.mark.parametrize("seed", range(5))
def test_overlapping_parts_are_joined_without_a_dense_table(seed, monkeypatch):
    grid, plain = lives(np.random.default_rng(seed))
    parts = [table(grid, slice(0, 35)), table(grid, slice(25, 60), range(25)), table(grid, columns=range(39, 19, -1))]
    with monkeypatch.context() as patch:
        patch.setattr(Grid, "dense", None)
        joint = combine(parts, Log())
    assert not joint.grid.is_plain
    assert_array_equal(joint.closes, plain)


def test_parts_that_disagree_are_refused_unless_one_corrects():
    grid, plain = lives(np.random.default_rng(1))
    row, column = np.argwhere(~np.isnan(plain))[50].tolist()
    other = table(grid, slice(row, row + 1), [column]).with_closes(np.array([[0.5]]))
    with pytest.raises(InputError, match=rf"S{column} on .* is 0\.5 here"):
        combine([table(grid), other], Log())
    plain[row, column] = 0.5
    assert_array_equal(combine([table(grid)], Log(), corrections=other).closes, plain)


def test_sales_that_overlap_each_need_a_quantity():
    part = PriceTable("p", Timeline("year", np.array([2020])), ("oil",), grids.plain_grid(np.ones((1, 1))))
    with pytest.raises(InputError, match="each needs a quantity"):
        combine([part._replace(quantities=np.array([[sold]])) for sold in (2.0, np.nan)], Log())
