"""Looking through a raw table for the slips that a well-formed file can still hold."""
