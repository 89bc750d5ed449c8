"""A year file and its results."""
