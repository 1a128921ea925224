# The 12 highest yields that profits cover, with at most 4 from a sector. The figures are invented.
name: Meadow High Dividend
method: weights
parent: parent.yaml
data: fundamentals.csv
select: {where: [yield > 0, payout < 90%], stay: [yield > 0, payout < 100%], by: yield, top: 12, buffer: 4, per_group: 4}
weight_by: yield
cap: 10%
floor: 6%
rebalance: {months: [3, 6, 9, 12], day: third-friday, selection: previous-month-end}
