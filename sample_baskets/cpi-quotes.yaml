# Shop quotes, aggregated through groups. The figures are invented.
name: Town prices
method: cpi
prices: quotes.csv
groups: groups.csv
