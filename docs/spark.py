"""A price index for each product group of scanner data that sits in a cluster. Usage: spark.py SALES

Spark adds the sales up to unit values, and indexcalc computes each group on a worker. SALES has the columns
period,item,group,price,quantity. Every worker needs pandas and indexcalc.
"""

import json
import os
import sys

import pandas as pd
from pyspark.sql import SparkSession
from pyspark.sql import functions as f

import indexcalc


def index_of_group(unit_values):
    sales = unit_values[["period", "item", "price", "quantity"]]
    result = indexcalc.compute(indexcalc.load({"method": "cpi", "formula": "geks-tornqvist", "prices": sales}))
    figures = {"period": result.dates, "level": result.levels, "warnings": "\n".join(result.warnings)}
    return pd.DataFrame({"group": unit_values["group"].iloc[0], **figures})


if __name__ == "__main__":
    # Without a cluster, the workers are processes of this same Python.
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    spark = SparkSession.builder.config("spark.ui.enabled", "false").getOrCreate()
    columns = "period string, item string, group string, price double, quantity double"
    # FAILFAST keeps a damaged row from becoming an empty one.
    sales = spark.read.csv(sys.argv[1], schema=columns, header=True, enforceSchema=False, mode="FAILFAST")
    unit_values = sales.groupBy("group", "period", "item").agg(
        f.try_divide(f.sum(f.col("price") * f.col("quantity")), f.sum("quantity")).alias("price"),
        f.sum("quantity").alias("quantity"),
    )
    fields = "group string, period string, level double, warnings string"
    levels = unit_values.groupBy("group").applyInPandas(index_of_group, fields)
    print(json.dumps([row.asDict() for row in levels.collect()]))
