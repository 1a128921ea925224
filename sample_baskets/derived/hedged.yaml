# The index in euros, with its dollars sold a month forward. The figures are invented.
name: Woodland 8 Euro Hedged
method: currency
currency: EUR
base_date: 2023-01-31
underlying: {path: ../market-cap.yaml, kind: net, currency: USD}
fx: {path: euro.csv, columns: {close: spot}, quote: USD per EUR}
hedge: monthly
forwards: {path: euro.csv, columns: {close: forward}, quote: USD per EUR}
