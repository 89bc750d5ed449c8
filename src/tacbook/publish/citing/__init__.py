"""Works from BibTeX files, and citations of them. pandoc reads and formats both."""
