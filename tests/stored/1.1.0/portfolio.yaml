# Invented figures.
method: portfolio
cash: true
prices: closes.csv
