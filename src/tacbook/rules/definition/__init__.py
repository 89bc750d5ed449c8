"""What a procedure is, and the plain data that a year gives it."""
