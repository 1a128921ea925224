# Dollars, pence and euros in one index. The figures are invented.
name: Three Markets
method: market-cap
currency: EUR
fx: fx.csv
prices: world-prices.csv
constituents:
  - {symbol: ALDR, shares: 400M, currency: USD, withholding: 15%}
  - {symbol: OAKS, shares: 9B, currency: GBp, withholding: 0%}
  - {symbol: LIND, shares: 1.2B, withholding: 26.375%}
