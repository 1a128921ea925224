# Twice each day's move, less interest on what is borrowed. The figures are invented.
name: Woodland 8 Leveraged
method: leveraged
leverage: 2
underlying: {path: ../market-cap.yaml, kind: total}
rate: rates.csv
