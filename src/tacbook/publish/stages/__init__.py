"""The stages of a build, each of which runs in a process of its own."""
