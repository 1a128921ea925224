# Less of the index when it is more volatile. The figures are invented.
name: Woodland 8 Risk Control
method: risk-control
target: 10%
max_leverage: 150%
underlying: {path: ../market-cap.yaml, kind: total}
rate: rates.csv
