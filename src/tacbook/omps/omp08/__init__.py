"""OMP-08: its procedure file and its table of coverage."""
