"""What is odd about some logbooks, for a reader who has not seen them.

A doubt is stored with the year's inputs, and counts in their fingerprint, so its form cannot gain
words for a reader. They are made here from its key, which says what kind of doubt it is.
"""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from tacbook.errors import Finding
from tacbook.inputs.checks import as_key

if TYPE_CHECKING:
    from tacbook.indices.derivation import AuditEntry

_BY_DIVISION = (
    "Division 1.6 is taken as the west coast and 2.1 and 2.2 as the south. That is the old "
    "boundary: the new one is given only on a map."
)
NO_COASTS = Finding.warning(f"The drags have no coast column, so {_BY_DIVISION}").read_as(
    f"The logbooks do not give each drag's coast, so {_BY_DIVISION}"
)

_ROWS = {"trawls": "trawl", "drags": "drag", "landings": "landing"}
# What each column records, by a pattern for its name, which may end in any unit.
_RECORDED = {
    r"catch(_[a-z]+)?": "catch",
    r"hake(_\w+)?": "hake catch",
    r"dne_\w+": "hake that is in no drag",
    r"(snoek|horse_mackerel|other_bycatch)(_[a-z]+)?": "bycatch",
    r"(duration|effort)(_[a-z]+)?": "duration",
    r"speed(_[a-z]+)?": "towing speed",
    r"net_height(_[a-z]+)?": "net height",
    r"depth(_[a-z]+)?": "depth",
    r"mesh(_[a-z]+)?": "mesh size",
    r"position|latitude|longitude|grid|division": "position",
    r"landing|matched": "match between drags and landings",
    r"time": "time of day",
    r"target": "target species",
    r"coast": "coast",
    r"date": "date",
    r"vessel": "vessel",
    r"company": "company",
}


def with_readers_words(doubt: Finding, audit: Iterable["AuditEntry"]) -> Finding:
    """A stored doubt, with a clause that says what is odd. Its ``file`` is its table's role."""
    for entry in audit:
        if doubt.key == as_key("dropped", entry.rule):
            return doubt.read_as(
                f"the exclusion “{entry.rule}” removes {entry.rows_removed} of {entry.rows_in} "
                "drags, which is more than is usual"
            )
    noun = _ROWS.get(doubt.file, "haul")
    kind, _, which = doubt.key.removeprefix(f"{doubt.file}.").partition(".")
    if rows := re.search(r"line-\d+(?:-and-(\d+)-more)?$", which):
        count = 1 + int(rows[1] or 0)
        return doubt.read_as(_of_rows(kind, noun, count) + _when(doubt, count))
    return doubt.read_as(_of_table(kind, which, noun))


def _recorded(column: str) -> str:
    """What a column records. Empty if it is none of those that are read."""
    return next((words for name, words in _RECORDED.items() if re.fullmatch(name, column)), "")


def _of_rows(kind: str, noun: str, count: int) -> str:
    """What is odd about this many rows."""
    rows, are = (f"one {noun}", "is") if count == 1 else (f"{count} {noun}s", "are")
    if kind == "repeated":
        return f"{rows} may be counted more than once"
    if kind == "hidden":
        return f"{rows} {are} used that may have been meant to be left out"
    if kind == "vessel" and noun == "trawl":
        return f"{rows} may be another vessel's, and only the Desert Diamond's are used"
    if recorded := _recorded(kind):
        return f"the {recorded} of {rows} looks wrong"
    return f"{rows} that may not be valid {are} used like any other"


def _when(doubt: Finding, count: int) -> str:
    """The year of the row at which a doubt is placed, in brackets. Empty if it has none."""
    year = re.match(r"year (\d+)", doubt.place)
    if year is None:
        return ""
    return f" (in {year[1]})" if count == 1 else f" (at least one of them in {year[1]})"


def _of_table(kind: str, which: str, noun: str) -> str:
    """What is odd about a whole year, a whole column or the table itself."""
    if kind == "few":
        _, _, coast = which.partition(".")
        rows = f"days of fishing on the {coast} coast" if coast else f"{noun}s"
        return f"the index rests on very few {rows}"
    if kind == "repeated":
        return f"the catches of {which} are exactly those of an earlier year"
    if kind == "gap":
        return f"there are no {noun}s between {which.replace('-', ' and ')}"
    if kind == "sheet":
        return f"one of two similar sets of {noun}s is used"
    if kind == "vessel" and noun == "trawl":
        return "trawls may be used that are not the Desert Diamond's"
    recorded = _recorded(kind)
    if recorded and which.isdigit():
        return f"the usual {recorded} of a {noun} in {which} is unlike that in other years"
    if recorded:
        return f"the {recorded} is in doubt for the {noun}s as a whole"
    return "some information that may matter is in doubt, or is not used"
