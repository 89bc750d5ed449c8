"""Advice for a step that may have failed for want of a file that it does not list."""

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from tacbook.base.words import listed
from tacbook.errors import quoted

_MOST_LINES = 100
_LONGEST_LINE = 1000
_MOST_NAMED = 3
# A program names a file in some kind of quotation marks, or else as a word by itself.
_NAMES = (
    re.compile(r"'([^']+)'"),
    re.compile(r'"([^"]+)"'),
    re.compile(r"[‘“«`]\s*(.+?)\s*[’”»`]"),
    re.compile(r"""([^\s'"‘’“”«»`(),;]*[^\s'"‘’“”«»`(),;.:])"""),
)


def advice_on_reads(log: str, scratch: Path, is_at_hand: Callable[[str], bool]) -> str:
    """Name each file in the log that the user has and the scratch folder lacks, or give the rule.

    ``is_at_hand`` says whether there is a file at a path from the year file.
    """
    unlisted = [
        quoted(name, 200)
        for name in dict.fromkeys(_paths_in(log, scratch))
        if is_at_hand(name) and not os.path.lexists(os.path.normpath(scratch / name))
    ]
    if not unlisted:
        return "If it could not find a file, note that a step has only those under reads and raw."
    return (
        f"The log names {listed(unlisted[:_MOST_NAMED])}, which the step does not list, and so "
        "cannot open. List each file that it needs under reads, or under raw if it is confidential."
    )


def _paths_in(log: str, scratch: Path) -> Iterator[str]:
    """Whatever may be a path at the end of a log, as it would be typed from the scratch folder."""
    for line in log.splitlines()[-_MOST_LINES:]:
        for pattern in _NAMES:
            for words in pattern.findall(line[:_LONGEST_LINE]):
                path = Path(words)
                if path.is_relative_to(scratch):
                    path = path.relative_to(scratch)
                if not path.anchor:
                    yield Path(os.path.normpath(path)).as_posix()
