"""Scanner indices in pyindexnum. Usage: scanner.py fisher|geks PRICES. Prints every level.

In version 0.1, its GEKS skips any two periods whose items differ, and its Törnqvist weights by quantities where the
usual formula has spending. So this is GEKS-Fisher, put together from its bilateral Fisher.
"""

import functools
import sys

import numpy as np
import polars as pl
import pyindexnum

WINDOW = 13

name, path = sys.argv[1:]
spent, sold = (pl.col("price") * pl.col("quantity")).sum(), pl.col("quantity").sum()
rows = pl.read_csv(path).rename({"period": "date", "item": "product_id"})
months = rows.group_by("date", "product_id").agg(price=spent / sold, quantity=sold).sort("date").partition_by("date")


@functools.cache
def log_index(first, second):
    if first >= second:
        return 0.0 if first == second else -log_index(second, first)
    pair = months[first], months[second]
    matched = [own.join(other, on="product_id", how="semi") for own, other in (pair, pair[::-1])]
    return np.log(pyindexnum.fisher(pl.concat(matched)))


def geks(start):
    window = range(start, start + WINDOW)
    return np.array([np.mean([log_index(link, month) for link in window]) for month in window])


if name == "fisher":
    logs = np.cumsum([0, *(log_index(month - 1, month) for month in range(1, len(months)))])
else:
    logs = list(geks(0) - geks(0)[0])
    for start in range(1, len(months) - WINDOW + 1):
        old, new = geks(start - 1), geks(start)
        logs.append(logs[-1] + np.mean((new[-1] - new[:-1]) - (old[-1] - old[1:])))
print(*(100 * np.exp(logs)).tolist(), sep="\n")
