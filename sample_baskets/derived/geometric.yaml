# The geometric mean of the members' moves. The figures are invented.
name: Woodland Geometric
method: geometric
constituents: ../members.csv
prices: ../prices.csv
events: ../actions.csv
