"""What is said beside a year's limits: its notes, warnings and evidence."""
