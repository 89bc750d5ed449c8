"""The short part of a chapter, which the working group reads."""
