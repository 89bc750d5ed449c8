"""The formulas of a procedure file: their text, names, years and order."""
