"""Horse mackerel OMP-2014: its procedure file, its quoted tables and its own chapter."""
