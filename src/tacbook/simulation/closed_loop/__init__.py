"""Where a procedure meets an operating model, year after year."""
