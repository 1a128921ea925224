# Members and weights from a spreadsheet. The figures are invented.
name: Woodland Income
method: weights
constituents: sheet.csv
prices: prices.csv
events: actions.csv
