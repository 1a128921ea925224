"""Measures of any level series."""
