# Invented figures.
name: Stored
method: market-cap
base_value: 1000
withholding: 25%
prices: vendor.csv
constituents:
  - {symbol: A, shares: 10}
  - {symbol: B, shares: 40, float: 50%}
