# Target weights, restored at each month end. The figures are invented.
name: Woodland 50/30/20
method: weights
rebalance: monthly
constituents:
  ALDR: {weight: 50%}
  CEDR: {weight: 30%}
  GUMT: {weight: 20%}
prices: prices.csv
events: actions.csv
