# Money on overnight deposit. The figures are invented.
name: Woodland Cash
method: cash
rate: rates.csv
