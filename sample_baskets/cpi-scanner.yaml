# Sales data with promotions, and items that come and go. The figures are invented.
name: Coffee
method: cpi
prices: scanner.csv
formula: geks-tornqvist
window: 7
