# One sector, with no member above 22.5%, and those above 4.5% at 45% in all. The figures are invented.
name: Meadow Technology Capped
method: market-cap
parent: parent.yaml
select: {where: [group = tech]}
cap: 4.5/22.5/45
rebalance: {months: [3, 6, 9, 12], day: third-friday, reference: second-friday}
