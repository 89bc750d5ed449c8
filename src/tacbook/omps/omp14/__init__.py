"""OMP-14: its procedure file, its quoted tables and the layouts of its study."""
