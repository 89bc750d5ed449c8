"""Binding a procedure to a year, and working it with that year's numbers."""
