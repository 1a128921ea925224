# The return on a holding that is all borrowed. The figures are invented.
name: Woodland 8 Excess Return
method: excess
underlying: {path: ../market-cap.yaml, kind: total}
rate: rates.csv
