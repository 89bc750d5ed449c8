"""What every layer needs: progress, folders, checksums, lists of words and the bundled files."""
