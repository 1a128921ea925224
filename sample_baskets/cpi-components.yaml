# Component indices with annual weights, chained each December. The figures are invented.
name: Woodland CPI
method: cpi
prices: components.csv
weights: component-weights.csv
