"""The divisor engine, and the methods, actions and rules that plug into it."""
