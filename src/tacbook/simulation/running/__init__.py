"""Running a whole study in batches, and tuning its parameters."""
