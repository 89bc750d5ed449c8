"""A procedure run against an operating model."""
