# Invented figures.
method: weights
base_date: 2024-01-30
prices: rulebook-closes.csv
constituents:
  - {symbol: A, weight: 50%}
  - {symbol: B, weight: 50%}
