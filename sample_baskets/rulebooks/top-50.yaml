# The 45 largest are in. Then come members that rank 55th or better, and then the largest of the rest.
# The figures are invented.
name: Meadow Top 50
method: market-cap
parent: parent.yaml
select: {top: 50, enter: 45, buffer: 5}
rebalance: {months: [3, 6, 9, 12], day: third-friday, selection: previous-month-end}
