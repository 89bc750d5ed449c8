"""Second calculations of each procedure, written apart from the package to check it."""
