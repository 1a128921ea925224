"""Quarterly equal weight in polars. Usage: quarterly_polars.py PRICES. Prints every level."""

import sys

import polars as pl

prices = pl.read_csv(sys.argv[1], schema={"date": pl.Date, "symbol": pl.Categorical, "close": pl.Float64})
quarter = pl.col("date").dt.truncate("1q")
resets = (quarter != quarter.shift(-1)).fill_null(True) | (pl.col("date") == pl.col("date").first())
# Each day is priced from the last reset before it.
days = (
    prices.select(pl.col("date").unique().sort())
    .with_columns(reset=pl.when(resets).then("date").forward_fill().shift().fill_null(pl.col("date")))
    .lazy()
)
openings = prices.lazy().join(days.select(date="reset"), on="date", how="semi")
growth = (
    prices.lazy()
    .join(days, on="date")
    .join(openings.rename({"date": "reset", "close": "opening"}), on=["reset", "symbol"])
    .group_by("date", "reset")
    .agg(growth=(pl.col("close") / pl.col("opening")).mean())
    .sort("date")
    .collect()
)
ends_quarter = (pl.col("reset") != pl.col("reset").shift(-1)).fill_null(False)
carried = pl.when(ends_quarter).then("growth").otherwise(1.0).cum_prod().shift(fill_value=1.0)
print(*growth.select(100 * pl.col("growth") * carried).to_series(), sep="\n")
