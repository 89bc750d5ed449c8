"""What to tell the user of a cell that failed."""

import traceback
from collections.abc import Mapping, Sequence
from typing import Any

from tacbook.errors import BuildError
from tacbook.publish.workspace.document import ChapterFile


def place_of(cell: Any, chapter: ChapterFile) -> str:
    """The notebook and the cell, as a message names them."""
    return f"{chapter.shown}, {cell.id.replace('-', ' ')}"


def failing_lines(error: BaseException, namespace: Mapping[str, object]) -> list[str]:
    """The lines of a notebook's own code that led to an error. ``namespace`` has its variables."""
    if isinstance(error, SyntaxError):
        return [(error.text or "").strip()]
    frames = traceback.walk_tb(error.__traceback__)
    own = [(frame, line) for frame, line in frames if frame.f_globals is namespace]
    return [summary.line or "" for summary in traceback.StackSummary.extract(own)]


def failure(
    place: str, kind: str, words: str, lines: Sequence[str], where_to_list: str
) -> BuildError:
    """``kind`` is the name of the error's class, and ``words`` are its own."""
    cause, where = f"{kind}: {words}", f"under files: {where_to_list}"
    if kind == SystemExit.__name__:
        cause = f"the notebook stopped early ({cause})"
    elif kind == FileNotFoundError.__name__:
        cause += ". A notebook reads only the files that are listed, by their relative paths"
        cause += f"; list this one {where}"
    elif kind == ModuleNotFoundError.__name__:
        cause += f". Install it beside tacbook or, if it is your own file, list it {where}"
    return BuildError("\n    ".join([f"{place}: {cause}", *filter(None, lines)]))
