"""The programs that a build starts, each in a process of its own."""
