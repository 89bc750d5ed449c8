"""A procedure's equations as a report prints them."""
