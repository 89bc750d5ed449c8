"""Stand-ins for the characters that a stream's encoding lacks, as cp1252 lacks the minus sign."""

import codecs
import io
import sys
import unicodedata
from typing import TextIO

from anyascii import anyascii

_HANDLER = "tacbook_legible"
# anyascii's look-alikes for these would mislead: it gives = for ≠, and 11/2 for 1½.
_SIGNS = {
    "≠": "!=",
    "±": "+/-",
    "·": "*",
    "→": "->",
    "†": "(!)",
    "☐": "[ ]",
    "½": " 1/2",
    "²": "^2",
    "³": "^3",
}


def _stand_in(character: str) -> str:
    """A Greek letter is spelt out, since a rule may have both α and a."""
    name = unicodedata.name(character, "")
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")) and "WITH" not in name:
        letter = name.split()[-1].lower().replace("lamda", "lambda")
        return letter.capitalize() if character.isupper() else letter
    return _SIGNS.get(character) or anyascii(character)


def _replaced(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _replaced)


def make_output_legible() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def as_printed(text: str, stream: TextIO) -> str:
    """The text with the stand-ins that the stream will give it, which may make it longer."""
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, _HANDLER).decode(encoding)
