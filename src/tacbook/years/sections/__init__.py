"""Making a Section from a year file's checked keys, or finding the problems that prevent one.

``reader`` does the whole job. ``typed`` gives it the keys and gathers the problems, and each of the
other modules reads one part of a section.
"""
