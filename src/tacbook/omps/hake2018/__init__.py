"""Hake OMP-2018: its procedure file, quoted tables, index method and the layouts of its study."""
