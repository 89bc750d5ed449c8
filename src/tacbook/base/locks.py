"""A lock between processes, which the system lets go of however its holder ends.

SQLite takes it, since that is the standard library's only such lock that works on every system.
"""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from tacbook.errors import BuildError

_PAUSE_SECONDS = 0.3


@contextmanager
def locked(path: Path, on_waiting: Callable[[], None]) -> Iterator[None]:
    """Hold the lock on an empty file during the block. ``on_waiting`` is called if it is taken.

    The file stays, since another process may be waiting on it.
    """
    try:
        connection = sqlite3.connect(path.absolute(), timeout=_PAUSE_SECONDS, isolation_level=None)
    except sqlite3.Error as error:
        raise BuildError(f"cannot write {path}: {error}") from error
    with closing(connection):
        if not _take(connection, path):
            on_waiting()
            while not _take(connection, path):
                pass
        yield


def _take(connection: sqlite3.Connection, path: Path) -> bool:
    """Try for a moment to take the lock, and say whether that was done."""
    try:
        connection.execute("PRAGMA journal_mode = OFF")
        connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            return False
        raise BuildError(f"cannot lock {path}: {error}; delete it, and try again") from error
    return True
