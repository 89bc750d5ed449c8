"""The 2021 anchovy rule: its procedure file and its table of coverage."""
