"""The two ways in which a command fails."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Problem:
    """One fault in the input. ``place`` is a key, or a year and column."""

    file: str
    message: str
    line: int | None = None
    place: str = ""

    def __str__(self) -> str:
        where = self.file if self.line is None else f"{self.file}, line {self.line}"
        return ": ".join(filter(None, [where, self.place, self.message.replace("\u00a0", " ")]))


class Place(NamedTuple):
    """Where something was typed."""

    file: str
    line: int | None
    key: str

    def problem(self, message: str) -> Problem:
        """A Problem with this message, at this place."""
        return Problem(self.file, message, self.line, self.key)

    def refused(self, message: str) -> "InputError":
        """An InputError, for the caller to raise, with one problem at this place."""
        return InputError([self.problem(message)])


class InputError(Exception):
    """Bad input, with every problem that was found. The commands exit with status 2.

    ``warnings`` has any unlikely values that may explain the problems.
    """

    def __init__(self, problems: Iterable[Problem], warnings: Iterable[str] = ()) -> None:
        self.problems = list(problems)
        self.warnings = list(warnings)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join([*map(str, self.problems), *(f"warning: {e}" for e in self.warnings)])


class BuildError(Exception):
    """The input was good, but the work could not be done. The commands exit with status 1."""


def refused(file: object, message: str, line: int | None = None, place: str = "") -> InputError:
    """An InputError with one problem, for the caller to raise."""
    return InputError([Problem(str(file), message, line, place)])


def quoted(text: object, longest: int = 60) -> str:
    """A user's value for a message: short, and with nothing that a terminal would act on."""
    shown = str(text)[:longest]
    if not shown.isprintable():
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown)
    return f"'{shown}{'…' if len(str(text)) > longest else ''}'"
