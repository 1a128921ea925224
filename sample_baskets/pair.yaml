# Two companies with round, invented figures, for trying each corporate action on.
name: Pair
method: price
constituents:
  - {symbol: A, shares: 100, base_price: 80, price: 80}
  - {symbol: B, shares: 100, base_price: 20, price: 20}
