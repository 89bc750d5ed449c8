"""Working out whether a table's decimal mark is a point or a comma.

A mark that the user states always holds. Otherwise most numbers show their own, as 1,5 and 1234.567
do. One such as 1,234 does not, and is settled by the file's separator or by the other numbers.
"""

import re
from collections.abc import Iterable

from tacbook.errors import quoted
from tacbook.inputs.numbers import Mark, could_be_thousands, implied_mark

# In these units, a value is likelier to be in the thousands than to have three decimals.
_SMALL_UNITS = ("_kg", "_t", "_nm2", "_km2")
_CLEAR_POINT = re.compile(r"\.(?!\d{3}$)|(\d{4}|^-?0)\.", re.MULTILINE)
_UNCLEAR_POINT = re.compile(r"^-?[1-9]\d{0,2}\.\d{3}$", re.MULTILINE)


def _comma_is_decimal(stated: Mark | None, separator: str) -> bool:
    """A spreadsheet puts semicolons between cells where the comma is the decimal mark."""
    if stated:
        return stated == ","
    return separator == ";"


def mark_of_plain_digits(stated: Mark | None, separator: str, has_comma: bool) -> Mark:
    """The mark with which to read many numbers at once, if none has its digits in groups."""
    if stated:
        return stated
    return "," if has_comma and _comma_is_decimal(stated, separator) else "."


class MarkClues:
    """What the cells of one column of numbers have shown of its decimal mark.

    ``expects_thousands`` says whether 1.234 is likelier to be over a thousand, if nothing else
    shows.
    """

    def __init__(self, stated: Mark | None, separator: str, header: str) -> None:
        self._stated = stated
        self._comma_is_decimal = _comma_is_decimal(stated, separator)
        self.expects_thousands = self._comma_is_decimal and header.endswith(_SMALL_UNITS)
        self._marks_seen: set[Mark] = set()
        # The row and the text of the first number like 1.234.
        self._unclear_point: tuple[int, str] | None = None

    def note_batch(self, lines: str, first_row: int) -> None:
        """Take note of a batch of plain numbers, one to a line."""
        if "," in lines:
            self._marks_seen.add(",")
        elif "." in lines:
            if "." not in self._marks_seen and _CLEAR_POINT.search(lines):
                self._marks_seen.add(".")
            if self._unclear_point is None:
                unclear = _UNCLEAR_POINT.search(lines)
                if unclear:
                    row = first_row + lines.count("\n", 0, unclear.start())
                    self._unclear_point = (row, unclear[0])

    def must_wait(self, text: str) -> bool:
        """Whether a number is like 1,234, and can be read only once the whole column is known."""
        return not self._comma_is_decimal and "," in text and could_be_thousands(text)

    def note_cell(self, text: str, row: int) -> Mark | None:
        """Take note of a number that need not wait. Returns the mark to read it by, if need be."""
        if not could_be_thousands(text):
            if mark := implied_mark(text):
                self._marks_seen.add(mark)
            return None
        if "." in text:
            if self._unclear_point is None:
                self._unclear_point = (row, text)
            return None
        self._marks_seen.add(",")
        return ","

    def mark_of_column(self) -> Mark | None:
        """The mark for the numbers that waited. None unless the others show just one."""
        if len(self._marks_seen) == 1:
            return next(iter(self._marks_seen))
        return None

    def doubtful_point(self, all_columns: Iterable["MarkClues"]) -> tuple[int, str] | None:
        """The row of a number like 1.234 that may be over a thousand, and the message for it."""
        if self._unclear_point is None or self._stated or "." in self._marks_seen:
            return None
        marks_in_file = {mark for column in all_columns for mark in column._marks_seen}
        if "," in marks_in_file:
            clue = "decimal commas"
        elif "." not in marks_in_file and self.expects_thousands:
            clue = "semicolons"
        else:
            return None
        row, text = self._unclear_point
        message = (
            f"{quoted(text)} could be {text.replace('.', '')} or {text.replace('.', ',')} in a "
            f"file that has {clue}: write one of those, or state decimal: comma or point"
        )
        return row, message
