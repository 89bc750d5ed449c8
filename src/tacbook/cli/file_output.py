"""Output that is a file in itself, which a shell may not pass on as it is."""

import os
import stat
import sys
from pathlib import Path

from tacbook.base.folders import refuse_existing, write_new_files
from tacbook.cli.encodings import as_printed
from tacbook.cli.messages import warn

_WAY_OUT = "name another file with --save"


def check_can_save(path: Path) -> None:
    """Refuse a file that may not be written, before the work starts, since that may be long."""
    from tacbook.years.record import refuse_inside_record  # loads pydantic

    refuse_inside_record(path)
    refuse_existing([path], _WAY_OUT)


def print_or_save(content: str | bytes, path: Path | None, option: str = "--save") -> None:
    """Bytes are UTF-8, and go as they are into a file to which the output is redirected."""
    exact = content if isinstance(content, bytes) else content.encode()
    if path is not None:
        write_new_files({path: exact}, _WAY_OUT)
        print(path)
    elif isinstance(content, bytes) and stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode):
        sys.stdout.buffer.write(exact)
    else:
        text = exact.decode()
        sys.stdout.write(text)
        _warn_of_stand_ins(text, option)


def _warn_of_stand_ins(text: str, option: str) -> None:
    if as_printed(text, sys.stdout) != text:
        first = next(
            character for character in text if as_printed(character, sys.stdout) != character
        )
        message = (
            f"the output's encoding, {sys.stdout.encoding}, lacks some characters, so they have "
            f"stand-ins, such as '{as_printed(first, sys.stdout)}' for U+{ord(first):04X}; to "
            f"write the file exactly, add {option} FILE"
        )
        warn([message])
