# The same index as sheet.yaml, from its rules. The figures are invented.
name: Woodland Income
method: weights
base_date: 2023-06-30
constituents: universe.csv
prices: prices.csv
events: actions.csv
data: yields.csv
select: {where: [yield >= 1%], by: yield, top: 3}
weight_by: yield
rebalance: {months: [6, 12], day: last, selection: previous-month-end}
