"""The one reader of tables: CSV, TSV and Excel, for finished series and raw logbooks alike."""
