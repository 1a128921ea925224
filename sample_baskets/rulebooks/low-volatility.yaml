# The 15 steadiest over 60 days, with most weight on the steadiest. The figures are invented.
name: Meadow Low Volatility
method: weights
parent: parent.yaml
select: {by: volatility_60d, order: ascending, top: 15}
weight_by: 1/volatility_60d
rebalance: {months: [3, 6, 9, 12], day: third-friday, selection: previous-month-end}
