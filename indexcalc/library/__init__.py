"""The public functions and classes, for Python callers."""
