"""Reading a file's bytes, and decoding them whichever program saved them."""

import codecs
from collections.abc import Callable
from pathlib import Path

from tacbook.errors import refused

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


# Each is told of a file, or of a listed folder, before it is read.
read_watchers: list[Callable[[Path], None]] = []


def note_reading(path: Path) -> None:
    """Tell each of ``read_watchers`` that a file or a folder is about to be read."""
    for watcher in read_watchers:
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
    return f"{size >> 20} MiB" if size >> 20 else f"{size >> 10} KiB"


def decode(content: bytes, file: str) -> str:
    """A file's bytes as text, in whichever usual encoding, with each line end as a line feed."""
    encoding = _declared_encoding(content)
    try:
        text = content.decode(encoding) if encoding else _utf8_or_windows(content)
    except UnicodeDecodeError as error:
        raise refused(
            file, "is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8"
        ) from error
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise refused(file, "holds binary data where text was expected; save it as UTF-8", line)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _declared_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero half of each Latin letter.
    start = content[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.start + 1].decode("cp1252"), error.start + 1


codecs.register_error("tacbook_windows_1252", _as_windows_1252)


def _utf8_or_windows(content: bytes) -> str:
    """Byte by byte, since a file that two programs have saved may have some of each."""
    return content.decode("utf-8", errors="tacbook_windows_1252")
