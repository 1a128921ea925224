"""A frame gives what its CSV gives."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import yaml

import indexcalc
from tests.support.project import near
from tests.support.scenario.files import write_scenario
from tests.support.scenario.history import draw_scenario
from tests.support.scenario.results import computed, divisors, exact_figures, figures
from tests.support.scenario.setup import METHODS


def pandas_long(path):
    return pd.read_csv(path, parse_dates=["date"])


def pandas_wide(path):
    frame = pandas_long(path)
    if path != "p.csv":
        return frame.convert_dtypes()
    return frame.pivot(index="date", columns="symbol", values="close").tz_localize("Asia/Tokyo")


def polars_frame(path):
    frame = pl.read_csv(path, schema_overrides={"date": pl.Date}, infer_schema_length=None)
    return frame.with_columns(pl.col(pl.String).cast(pl.Categorical))


def stream_to_read_once(path):
    table = pyarrow.csv.read_csv(path)
    return pa.RecordBatchReader.from_batches(table.schema, iter(table.to_batches(7)))


def test_a_frame_and_its_csv_give_the_same_result(project, seed):
    scenario = draw_scenario(seed, METHODS[seed % len(METHODS)])
    write_scenario(project, scenario)
    from_files, basket = computed(), yaml.safe_load(project.read("basket.yaml"))
    for read in (pandas_long, pandas_wide, polars_frame, stream_to_read_once):
        tables = {"prices": basket["prices"] | {"path": read("p.csv")}, "fx": read("fx.csv")}
        result = indexcalc.compute(indexcalc.load(basket | tables, events=read("basket.events.csv")))
        assert result.dates == from_files.dates
        assert figures(result) == near(exact_figures(scenario), rel=1e-9)
        assert figures(result) + divisors(result) == near(figures(from_files) + divisors(from_files), rel=1e-12)
        assert len(result.warnings) == len(from_files.warnings)


def test_constituents_are_those_of_the_command(project, seed):
    write_scenario(project, draw_scenario(seed, METHODS[seed % len(METHODS)]))
    dates = computed().dates
    for date in (None, dates[len(dates) // 2]):
        rows = [row | {"date": str(row["date"])} for row in computed(date).constituents().to_pylist()]
        shown = project.json("constituents" + (f" --date {date}" if date else ""))["constituents"]
        assert rows == [row | {"weight_pct": near(row["weight_pct"], rel=1e-12)} for row in shown]
