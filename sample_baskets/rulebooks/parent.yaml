# The broad index that the others in this folder draw on. The figures are invented.
name: Meadow 64
method: market-cap
base_date: 2023-12-15
base_value: 1000
calendar: XNYS
constituents: members.csv
prices: prices.csv
