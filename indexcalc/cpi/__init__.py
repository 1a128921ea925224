"""Price-index formulas, chaining and aggregation."""
