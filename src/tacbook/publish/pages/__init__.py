"""The sources of the Jupyter Book: fixed pages, and executed notebooks as pages."""
