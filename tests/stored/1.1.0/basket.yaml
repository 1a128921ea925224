# Invented figures.
name: Stored
method: market-cap
base_value: 1000
withholding: 25%
prices: closes.csv
constituents:
  - {symbol: A, shares: 10}
  - {symbol: B, shares: 20}
