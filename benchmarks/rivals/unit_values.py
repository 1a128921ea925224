"""The floor for scanner data: DuckDB makes only the unit values. Usage: unit_values.py FILE"""

import sys

import duckdb

QUERY = "select period, item, sum(price * quantity) / sum(quantity) as price from read_csv(?) group by all"
print(len(duckdb.execute(QUERY, [sys.argv[1]]).fetchnumpy()["price"]))
