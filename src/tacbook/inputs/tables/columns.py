"""What a column of a table may hold, and how its cells are compared."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from tacbook.equations import Range
from tacbook.inputs.tables.source import Cell

MISSING = frozenset({"", "na", "n/a", "-", "–", "—"})
LARGEST = 1e30


@dataclass(frozen=True)
class InputColumn:
    """A column to read from a table, and what it may hold.

    Every kind is read as numbers, with NaN for a blank.
    A date is its ordinal, a time is minutes after midnight, a choice is its code in ``codes``, and
    a label is its position among the column's distinct labels. ``spellings`` has the headers that
    give the column, each with the power of ten that converts it. ``hints`` is a pattern for a word
    in a header that was probably meant for it. Where a value ``may_be_due``, TODO is a blank.
    """

    name: str
    kind: Literal["number", "whole", "label", "choice", "date", "time"] = "number"
    required: bool = True
    may_be_blank: bool = False
    allowed: Range = Range()
    codes: Mapping[str, float] = field(default_factory=dict)
    spellings: Mapping[str, int] = field(default_factory=dict)
    hints: str = ""
    may_be_season: bool = False
    may_be_due: bool = False

    @property
    def headers(self) -> Mapping[str, int]:
        """The headers that give this column, each with the power of ten that converts it."""
        return self.spellings or {self.name: 0}

    @property
    def usual_header(self) -> str:
        """The header by which a message names this column when the table lacks it."""
        return next(iter(self.headers))


def is_missing(cell: Cell) -> bool:
    """Whether a cell is blank, or has a mark for that such as NA or a dash."""
    return isinstance(cell, str) and cell.strip().lower() in MISSING


def label_text(cell: Cell) -> str:
    """A cell as a label to compare, in lower case and with single spaces.

    It is the same whether a code was saved as 12 or 12.0.
    """
    if isinstance(cell, str) and cell.isdigit():
        return cell
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split()).lower()
    if "." in text or "," in text:
        return re.sub(r"^(\d+)[.,]0+$", r"\1", text)
    return text
