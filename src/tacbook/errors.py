"""What tacbook has to tell a user, and the two ways in which a command fails."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple


class FindingKind(Enum):
    """What sort of thing a finding is. Code goes by this, and never by the finding's wording."""

    FAULT = auto()  # the input cannot be used
    MISSING = auto()  # a fault: a calculation needs a value that it does not have
    ON_THRESHOLD = auto()  # a fault: a requirement fails only by a value exactly on its threshold
    DOUBT = auto()  # the input is unlikely, but may be right
    WARNING = auto()  # a sentence that the reader of the results must see
    NOTE = auto()  # a sentence that explains the results
    EVIDENCE = auto()  # a note for the yearly review


@dataclass(frozen=True)
class Finding:
    """Something to tell the user. Unless its ``kind`` says otherwise, it is a fault in the input.

    ``file``, ``line`` and ``place`` say where it is; ``place`` is a key, or a year and column.
    A user who confirms a doubt's ``key`` is not warned of it. A doubt with a ``year`` bears on
    that year alone. ``quantity`` is the input or parameter that a calculation is refused for.

    ``for_reader`` says what is true without files, keys or advice on what to type. A doubt's has no
    full stop, and a note needs none if its message will serve. One that ``is_about_files`` has
    nothing to tell someone who only reads the limits. One that ``is_restated`` is in the paper
    already, in a table or a reason.
    """

    file: str
    message: str
    line: int | None = None
    place: str = ""
    kind: FindingKind = FindingKind.FAULT
    key: str = ""
    year: int | None = None
    # A Quantity or None. That type is defined in a higher layer, so it cannot be named here.
    quantity: Any = field(default=None, compare=False, repr=False)
    for_reader: str = field(default="", compare=False, repr=False)
    is_about_files: bool = field(default=False, compare=False, repr=False)
    is_restated: bool = field(default=False, compare=False, repr=False)

    @classmethod
    def note(cls, sentence: str, kind: FindingKind = FindingKind.NOTE) -> "Finding":
        """A whole sentence for the reader of the results, which needs no file or place."""
        return cls("", sentence, kind=kind)

    @classmethod
    def warning(cls, sentence: str) -> "Finding":
        """A note that is a warning."""
        return cls.note(sentence, FindingKind.WARNING)

    @property
    def is_warning(self) -> bool:
        return self.kind is FindingKind.WARNING

    @property
    def is_evidence(self) -> bool:
        return self.kind is FindingKind.EVIDENCE

    def as_doubt(self, key: str, year: int | None = None) -> "Finding":
        """The same words at the same place, as a doubt that ``key`` confirms."""
        return replace(self, kind=FindingKind.DOUBT, key=key, year=year)

    def read_as(self, words: str) -> "Finding":
        """The same finding, with these words for a reader."""
        return replace(self, for_reader=words)

    def about_files(self) -> "Finding":
        """The same finding, as one that a reader of the limits does not need."""
        return replace(self, is_about_files=True)

    def as_fault(self) -> "Finding":
        """The same words at the same place, as a plain fault."""
        return Finding(self.file, self.message, self.line, self.place)

    def of_table(self, table: str, file: str, contents: str = "the data") -> "Finding":
        """A table's doubt as a year file knows it: keyed under the table, and in ``file``.

        A reader knows the table by its ``contents``, such as "the data on survey biomass".
        """
        when = f" for {self.year}" if self.year else ""
        oddity = self.for_reader or "something looks unusual"
        words = f"In {contents}{when}, {oddity}"
        return replace(self, key=f"{table}.{self.key}", file=file, for_reader=words)

    def __str__(self) -> str:
        if self.kind is FindingKind.WARNING:
            return f"Warning: {self.message}"
        if self.kind in (FindingKind.NOTE, FindingKind.EVIDENCE):
            return self.message
        where = self.file if self.line is None else f"{self.file}, line {self.line}"
        parts = [where, self.place, self.message.replace("\u00a0", " ")]
        return ": ".join(part for part in parts if part)


class Place(NamedTuple):
    """Where something was typed."""

    file: str
    line: int | None
    key: str

    def problem(self, message: str) -> Finding:
        """A fault with this message, at this place."""
        return Finding(self.file, message, self.line, self.key)

    def doubt(self, key: str, message: str) -> Finding:
        """A doubt with this message, at this place, that ``key`` confirms."""
        return self.problem(message).as_doubt(key)

    def refused(self, message: str) -> "InputError":
        """An InputError, for the caller to raise, with one problem at this place."""
        return InputError([self.problem(message)])


class InputError(Exception):
    """Bad input, with every problem that was found. The commands exit with status 2.

    ``warnings`` has any unlikely values that may explain the problems.
    """

    def __init__(self, problems: Iterable[Finding], warnings: Iterable[str] = ()) -> None:
        self.problems = list(problems)
        self.warnings = list(warnings)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join([*map(str, self.problems), *(f"warning: {e}" for e in self.warnings)])


class BuildError(Exception):
    """The input was good, but the work could not be done. The commands exit with status 1."""


def refused(file: object, message: str, line: int | None = None, place: str = "") -> InputError:
    """An InputError with one problem, for the caller to raise."""
    return InputError([Finding(str(file), message, line, place)])


def quoted(text: object, longest: int = 60) -> str:
    """A user's value for a message: short, and with nothing that a terminal would act on."""
    shown = str(text)[:longest]
    if not shown.isprintable():
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in shown)
    return f"'{shown}{'…' if len(str(text)) > longest else ''}'"
