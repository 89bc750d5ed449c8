"""The statistics of a run, their standard errors and the targets that they must meet."""
