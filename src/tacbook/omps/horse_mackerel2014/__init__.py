"""Horse mackerel OMP-2014: its procedure file and its index method."""
