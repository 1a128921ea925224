# Invented figures.
method: price
constituents:
  - {symbol: A, base_price: 120, price: 46}
  - {symbol: B, base_price: 80, price: 80}
