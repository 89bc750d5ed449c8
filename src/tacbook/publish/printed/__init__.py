"""The PDF and the Word file, both made from the pages that Sphinx has resolved."""
