# Holdings, with trades in portfolio.events.csv. The figures are invented.
name: My portfolio
method: portfolio
prices: prices.csv
constituents:
  - {symbol: ALDR, quantity: 10}
  - {symbol: CEDR, quantity: 100}
