"""Stand-ins for the characters that a stream's encoding lacks, as cp1252 lacks the minus sign."""

import codecs
import io
import re
import sys
import unicodedata
from typing import TextIO

_HANDLER = "tacbook_legible"
_STAND_INS = {
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("‘’′", "'"),
    **dict.fromkeys("“”″", '"'),
    **dict.fromkeys("×·", "*"),
    **dict.fromkeys("÷⁄", "/"),
    "—": "--",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "≈": "~",
    "→": "->",
    "½": " 1/2",
    "²": "^2",
    "³": "^3",
    "°": " deg ",
    "†": "(!)",
    "☐": "[ ]",
}


def _stand_in(character: str) -> str:
    if character.isascii() or character in _STAND_INS:
        return _STAND_INS.get(character, character)
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        return "".join(map(_stand_in, parts))
    if unicodedata.category(character) in ("Mn", "Cf"):  # an accent, or something invisible
        return ""
    name = unicodedata.name(character, f"U+{ord(character):04X}")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)", name):
        letter = greek[2].lower().replace("lamda", "lambda")
        return letter if greek[1] == "SMALL" else letter.capitalize()
    return f"[{name.lower()}]"


def _replaced(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _replaced)


def make_output_legible() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def as_printed(text: str, stream: TextIO) -> str:
    """For measuring a column, since a stand-in may be longer than its character."""
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)
