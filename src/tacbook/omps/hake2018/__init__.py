"""Hake OMP-2018: its procedure file, its quoted tables and its own chapter."""
