# Two vendors' layouts, each with its own splits and dividends. The figures are invented.
name: From downloads
method: equal
rebalance: quarterly
prices: downloads
