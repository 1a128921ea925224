# The five largest of nine. A member stays while it ranks sixth or better. The figures are invented.
name: Woodland Top 5
method: market-cap
select: {top: 5, buffer: 1}
constituents: universe.csv
prices: prices.csv
events: actions.csv
