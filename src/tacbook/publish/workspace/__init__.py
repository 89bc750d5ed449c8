"""Where a build works: its folders, its processes and the orders that they are given."""
