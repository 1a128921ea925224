# Free-float market-cap weighting. Its ledger is market-cap.events.csv. The figures are invented.
name: Woodland 8
method: market-cap
base_value: 1000
withholding: 15%
constituents: members.csv
prices: prices.csv
