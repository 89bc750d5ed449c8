__version__ = "1.3.0"
RECORD_FORMAT = 4
