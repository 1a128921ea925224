# A textbook fixed basket. The figures are invented.
name: Student basket
method: cpi
constituents:
  - {symbol: bread, quantity: 100, base_price: 2.00, price: 2.40}
  - {symbol: fuel, quantity: 200, base_price: 1.50, price: 1.80}
  - {symbol: rent, quantity: 1, base_price: 500, price: 550}
