"""The 2021 anchovy rule: its procedure file, its quoted tables and its own chapter."""
