"""The long part of a chapter, with which a reviewer checks the limits."""
