"""Brokers' histories, read as ledger rows."""
