"""How a long task says what it is doing."""

from collections.abc import Callable
from typing import TypeAlias

# Called with a line for each stage, and with one starting "warning: " for each warning.
Progress: TypeAlias = Callable[[str], None]


def quietly(message: str) -> None:
    """A Progress that discards its messages."""


def as_warnings(progress: Progress) -> Progress:
    """A Progress that passes each of its messages on as a warning."""
    return lambda words: progress(f"warning: {words}")
