"""Helpers for every layer: safe folder writes, checksums, wording and paths of bundled files."""
