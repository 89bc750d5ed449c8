"""The what-if page: a year's equations, exported for the scripts in book/what-if to work."""
