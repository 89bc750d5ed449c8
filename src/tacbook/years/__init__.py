"""A year file: reading it, computing its results, and keeping a snapshot of its inputs."""
