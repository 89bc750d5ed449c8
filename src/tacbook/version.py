__version__ = "1.2.0"
RECORD_FORMAT = 3
