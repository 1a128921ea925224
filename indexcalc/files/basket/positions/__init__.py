"""A broker's list of positions, as a portfolio's holdings on one date."""
