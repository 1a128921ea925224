"""What a basket says about its reviews, and the tables that they read."""
