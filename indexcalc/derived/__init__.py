"""Indices that are built on another: each method is a function of that one's daily growth."""
