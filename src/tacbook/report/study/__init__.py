"""The sentences, tables and figures of a study's report."""
