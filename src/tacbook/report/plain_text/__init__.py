"""Rows and sentences with no markup, which the terminal and the report both show."""
