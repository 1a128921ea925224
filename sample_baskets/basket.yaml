# A snapshot: prices typed into the basket. The figures are invented.
name: Three stocks
method: price
constituents:
  - {symbol: AAPL, shares: 15B, base_price: 180, price: 200}
  - {symbol: MSFT, shares: 7B, base_price: 370, price: 400}
  - {symbol: KO, shares: 4B, base_price: 62, price: 60}
