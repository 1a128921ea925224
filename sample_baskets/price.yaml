# Price weighting, as in the Dow. The figures are invented.
name: Woodland Average
method: price
constituents: members.csv
prices: prices.csv
events: actions.csv
