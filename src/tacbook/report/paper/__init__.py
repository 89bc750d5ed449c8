"""The parts of the short paper that the report does not have in the same form."""
