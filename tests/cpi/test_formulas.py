import math
import random

import numpy as np
import pytest

from indexcalc.model.basket import BILATERAL_FORMULAS, MULTILATERAL_FORMULAS, SPLICES
from tests.support.project import near

SEEDS = range(5)


def panel(project, prices, quantities):
    rows = [
        f"{t},i{n},{p!r},{q}\n"
        for t, own in enumerate(zip(prices, quantities), 1)
        for n, (p, q) in enumerate(zip(*own))
        if p
    ]
    return project.index("method: cpi\nfilter: off", "period,item,price,quantity\n" + "".join(rows))


def random_panel(seed, periods=6, gaps=0.25):
    rng = random.Random(seed)
    prices = [[rng.uniform(1, 4) if n < 2 or rng.random() > gaps else None for n in range(7)] for _ in range(periods)]
    return prices, [[rng.randint(1, 50) for _ in range(7)] for _ in range(periods)]


def log_mean(a, b):
    return (a - b) / math.log(a / b)


# Prices go from (2, 4) to (3, 4), and quantities from (4, 1) to (1, 9). Shares go from 2/3 to 1/13 for the first.
@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("laspeyres", 16 / 12),
        ("paasche", 39 / 38),
        ("fisher", math.sqrt(16 / 12 * 39 / 38)),
        ("tornqvist", 1.5 ** ((2 / 3 + 1 / 13) / 2)),
        ("walsh", 18 / 16),
        ("marshall-edgeworth", 55 / 50),
        ("sato-vartia", 1.5 ** (log_mean(2 / 3, 1 / 13) / (log_mean(2 / 3, 1 / 13) + log_mean(1 / 3, 12 / 13)))),
        ("geometric-laspeyres", 1.5 ** (2 / 3)),
        ("geometric-paasche", 1.5 ** (1 / 13)),
        ("lowe", 16 / 12),
        ("young", 16 / 12),
        ("jevons", math.sqrt(1.5)),
        ("dutot", 7 / 6),
        ("carli", 1.25),
    ],
)
def test_bilateral_formulas(project, formula, expected):
    assert panel(project, [[2, 4], [3, 4]], [[4, 1], [1, 9]]).levels(f"--set formula={formula}") == near(
        [100, 100 * expected]
    )


def test_lowe_and_young_differ_when_the_weights_predate_the_base(project):
    panel(project, [[1, 1], [2, 1], [3, 1]], [[1, 1], [5, 7], [9, 2]])
    assert project.levels("--base-date 2 --set formula=lowe") == near([100, 400 / 3])
    assert project.levels("--base-date 2 --set formula=young") == near([100, 125])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("formula", ["fisher", "tornqvist", "walsh", "sato-vartia", "jevons"])
def test_time_reversal(project, seed, formula):
    prices, quantities = random_panel(seed, periods=2)
    forward = panel(project, prices, quantities).levels(f"--set formula={formula}")[1]
    assert panel(project, prices[::-1], quantities[::-1]).levels(f"--set formula={formula}")[1] == near(1e4 / forward)


@pytest.mark.parametrize("formula", [*BILATERAL_FORMULAS, *MULTILATERAL_FORMULAS])
def test_proportionality(project, formula):
    prices, quantities = random_panel(formula)
    scaled = [[price and (n + 1) * 1.1**t for n, price in enumerate(row)] for t, row in enumerate(prices)]
    assert panel(project, scaled, quantities).levels(f"--set formula={formula}") == near(
        [100 * 1.1**t for t in range(6)]
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("formula", MULTILATERAL_FORMULAS)
def test_transitivity(project, seed, formula):
    prices, quantities = random_panel(seed)
    levels = panel(project, prices, quantities).levels(f"--set formula={formula}")
    order = random.Random(seed).sample(range(6), 6)
    shuffled = panel(project, [prices[t] for t in order], [quantities[t] for t in order]).levels(
        f"--set formula={formula}"
    )
    assert shuffled == near([100 * levels[t] / levels[order[0]] for t in order])


@pytest.mark.parametrize("chain", ["true", "false"])
@pytest.mark.parametrize("formula", BILATERAL_FORMULAS)
def test_contributions_add_up(project, formula, chain):
    options = f"--set formula={formula} --set chain={chain}"
    levels = panel(project, *random_panel(formula)).levels(options)
    assert sum(project.column("points", f"explain --from 2 --to 5 {options}")) == near(levels[4] - levels[1], rel=1e-9)


def geks_jevons(prices):
    def log_jevons(first, second):
        return np.mean([math.log(b / a) for a, b in zip(first, second) if a and b])

    return np.array([np.mean([log_jevons(link, period) for link in prices]) for period in prices])


@pytest.mark.parametrize("splice", SPLICES)
def test_splices_against_their_definitions(project, splice):
    prices, quantities = random_panel(1, periods=11, gaps=0.4)
    published = list(geks_jevons(prices[:5]) - geks_jevons(prices[:5])[0])
    for t in range(5, 11):
        new, old = (dict(enumerate(geks_jevons(prices[start : start + 5]), start)) for start in (t - 4, t - 5))
        base = 4 if t <= 8 else 8
        links = {
            "movement": [t - 1],
            "window": [t - 4],
            "wisp": [t - 4],
            "half": [t - 2],
            "hasp": [t - 2],
            "fbmw": [base],
        }
        shared = links.get(splice, range(t - 4, t))
        if splice == "fbew":
            published.append(published[base] + np.diff(geks_jevons(prices[base : t + 1])[[0, -1]])[0])
        elif splice in ("wisp", "hasp", "mean-pub", "fbmw"):
            published.append(np.mean([published[s] + new[t] - new[s] for s in shared]))
        else:
            published.append(published[-1] + np.mean([new[t] - new[s] - old[t - 1] + old[s] for s in shared]))
    options = f"--set formula=geks-jevons --set window=5 --set splice={splice}"
    assert panel(project, prices, quantities).levels(options) == near(list(100 * np.exp(published)))


def test_tpd_is_the_weighted_regression(project):
    prices, quantities = random_panel(2)
    p, q = np.array(prices, dtype=float), np.array(quantities)
    periods, items = np.nonzero(~np.isnan(p))
    roots = np.sqrt(p * q / np.nansum(p * q, axis=1, keepdims=True))[periods, items]
    dummies = np.hstack([np.eye(6)[periods][:, 1:], np.eye(7)[items]])
    fitted = np.linalg.lstsq(dummies * roots[:, None], np.log(p[periods, items]) * roots)[0]
    assert panel(project, prices, quantities).levels("--set formula=tpd")[1:] == near(list(100 * np.exp(fitted[:5])))


def test_geary_khamis_is_the_fixed_point(project):
    prices, quantities = random_panel(3)
    p = np.nan_to_num(np.array(prices, dtype=float))
    q, levels = np.array(quantities) * (p > 0), np.ones(6)
    for _ in range(500):
        reference = (p * q / levels[:, None]).sum(axis=0) / q.sum(axis=0)
        levels = (p * q).sum(axis=1) / (q @ reference)
    assert panel(project, prices, quantities).levels("--set formula=geary-khamis") == near(
        list(100 * levels / levels[0])
    )
