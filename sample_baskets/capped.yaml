# No member above 20% and no group above 35% at a rebalance. The figures are invented.
name: Woodland Capped
method: market-cap
cap: 20%
group_cap: 35%
constituents: members.csv
prices: prices.csv
events: actions.csv
