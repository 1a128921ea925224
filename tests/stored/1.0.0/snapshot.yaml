# Invented figures.
method: price
constituents:
  - {symbol: A, price: 120}
  - {symbol: B, price: 80}
