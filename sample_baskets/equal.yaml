# Equal weights, reset each quarter from prices a week earlier. The figures are invented.
name: Woodland Equal Weight
method: equal
rebalance: {months: [3, 6, 9, 12], day: third-friday, reference_days: 5}
constituents: members.csv
prices: prices.csv
events: actions.csv
