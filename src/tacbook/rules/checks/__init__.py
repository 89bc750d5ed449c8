"""Suspect input: what is refused, and what is unlikely enough for a warning."""
