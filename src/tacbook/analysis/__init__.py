"""A calculation run again with something changed: the answers to a reviewer's questions."""
