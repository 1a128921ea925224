# Invented figures.
method: equal
prices: rulebook-closes.csv
data: scores.csv
rebalance: monthly
select: {by: score, top: 1}
