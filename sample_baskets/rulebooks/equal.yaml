# The parent's members in equal parts, fixed from the prices of a week before. The figures are invented.
name: Meadow Equal Weight
method: equal
parent: parent.yaml
rebalance: {months: [3, 6, 9, 12], day: third-friday, reference: second-friday}
