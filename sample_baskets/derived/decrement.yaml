# A yearly charge on another derived index. The figures are invented.
name: Woodland 8 Risk Control Decrement
method: decrement
decrement: 3.65%
underlying: risk-control.yaml
