"""A review in steps: its dates, its fields, and then screen, rank, select, weigh and cap."""
