"""Reading a file's bytes, and decoding them whichever program saved them."""

import codecs
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from tacbook.errors import refused

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_UNICODE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"


_watcher: ContextVar[Callable[[Path], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def watching_reads(watcher: Callable[[Path], None]) -> Iterator[None]:
    """Within the block, call ``watcher`` with each file or folder that is about to be read."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def not_watching(folder: Path) -> Iterator[None]:
    """Within the block, no watcher hears of the files in a scratch folder, which will be gone."""
    watcher = _watcher.get()

    def note_any_other(path: Path) -> None:
        if watcher and not path.is_relative_to(folder):
            watcher(path)

    with watching_reads(note_any_other):
        yield


def note_reading(path: Path) -> None:
    if watcher := _watcher.get():
        watcher(path)


def read_bytes(path: Path, most_bytes: int) -> bytes:
    """A file's content. Raises InputError if it is missing, unreadable or too large."""
    note_reading(path)
    try:
        if not path.is_file():
            raise refused(path, "is not a file" if path.exists() else "no such file")
        if path.stat().st_size > most_bytes:
            raise refused(path, f"is larger than the limit of {size_in_words(most_bytes)}")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise refused(path, f"cannot be read: {getattr(error, 'strerror', error)}") from error


def size_in_words(size: int) -> str:
    """A number of bytes for a message, such as 8 MiB."""
    kibibytes = size // 1024
    return f"{kibibytes // 1024} MiB" if kibibytes >= 1024 else f"{kibibytes} KiB"


def decode(content: bytes, file: str) -> str:
    """A file's bytes as text, in whichever usual encoding, with each line end as a line feed."""
    try:
        text = _as_text(content)
    except UnicodeDecodeError as error:
        raise refused(
            file, "is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8"
        ) from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise refused(file, "holds binary data where text was expected; save it as UTF-8", line)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip(_BYTE_ORDER_MARK).removesuffix(_DOS_END_OF_FILE)


def _as_text(content: bytes) -> str:
    """Decode by fixed rules. A library that guesses takes many a short file for UTF-16."""
    for encoding in _UNICODE_ENCODINGS:
        if content.startswith(_BYTE_ORDER_MARK.encode(encoding)):
            return content.decode(encoding)
    # Unmarked UTF-16 shows in the zero half of each Latin letter.
    for encoding, halves in (("utf-16-le", content[1:200:2]), ("utf-16-be", content[0:200:2])):
        if halves.count(0) > len(halves) / 2:
            return content.decode(encoding)
    return content.decode("utf-8", errors="tacbook_windows_1252")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read one byte that is not UTF-8. A file that two programs have saved may have both kinds."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252"), error.start + 1


codecs.register_error("tacbook_windows_1252", _as_windows_1252)
