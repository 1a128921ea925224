# A whole account, from a broker's export. The figures are invented.
name: My account
method: portfolio
cash: true
prices: prices.csv
events: export.csv
