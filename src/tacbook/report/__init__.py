"""The sentences, tables and figures that the notebooks call."""
