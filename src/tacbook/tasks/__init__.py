"""The tasks that end in a document: build, simulate and check_procedure."""
