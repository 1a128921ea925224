# Invented figures.
method: leveraged
underlying: basket.yaml
leverage: 2
rate: 0%
base_value: 100
