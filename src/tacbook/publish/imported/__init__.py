"""Chapters in Word and R Markdown, which pandoc reads into one kind of tree for the book."""
