# Shares and cash, reset to 60/40 each month. The figures are invented.
name: Woodland 60/40
method: weights
rebalance: monthly
constituents:
  - {symbol: SHARES, basket: ../market-cap.yaml, kind: total, weight: 60%}
  - {symbol: CASH, basket: cash.yaml, weight: 40%}
