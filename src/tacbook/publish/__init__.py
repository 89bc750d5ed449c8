"""From the notebooks to the finished report."""
