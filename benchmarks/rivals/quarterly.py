"""Quarterly equal weight in other tools. Usage: quarterly.py pandas|bt|vectorbt PRICES. Prints every level."""

import sys

import numpy as np
import pandas as pd


def with_pandas(closes, resets):
    period = resets.shift(fill_value=False).cumsum()
    growth = (closes / closes.where(resets, axis=0).ffill().shift()).mean(axis=1).fillna(1.0)
    opening = growth.groupby(period).last().cumprod().shift(fill_value=1.0)
    return 100 * growth * period.map(opening)


def with_bt(closes, resets):
    import bt

    steps = [
        bt.algos.RunOnDate(*closes.index[resets]),
        bt.algos.SelectAll(),
        bt.algos.WeighEqually(),
        bt.algos.Rebalance(),
    ]
    test = bt.Backtest(bt.Strategy("equal", steps), closes, integer_positions=False)
    test.run()
    return test.strategy.prices.iloc[1:]


def with_vectorbt(closes, resets):
    import vectorbt

    targets = np.where(resets.to_numpy()[:, None], np.full(closes.shape, 1 / closes.shape[1]), np.nan)
    portfolio = vectorbt.Portfolio.from_orders(
        closes, targets, size_type="targetpercent", group_by=True, cash_sharing=True, call_seq="auto", init_cash=1e6
    )
    return portfolio.value() / 1e4


tool, path = sys.argv[1:]
closes = pd.read_csv(path, parse_dates=["date"]).pivot(index="date", columns="symbol", values="close")
quarters = pd.Series(closes.index.quarter, closes.index)
resets = (quarters != quarters.shift(-1)) | (closes.index == closes.index[0])
levels = {"pandas": with_pandas, "bt": with_bt, "vectorbt": with_vectorbt}[tool](closes, resets)
print(*levels.tolist(), sep="\n")
