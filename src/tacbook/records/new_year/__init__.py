"""Starting a year file, from last year's or from nothing."""
