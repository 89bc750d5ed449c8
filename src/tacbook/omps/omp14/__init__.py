"""OMP-14: its procedure file, its quoted tables and its own chapter."""
