"""A year or a run of years, as a study types it: 2033, or 2033-2037."""

import re
from collections.abc import Iterator, Mapping

from tacbook.errors import Finding, quoted
from tacbook.inputs.forms import Entry
from tacbook.inputs.values import YEARS

EXPECTED = "a year or a run of years, such as 2033-2037"


def span_of(typed: str) -> range:
    """The years that a typed year or run of years covers. Raises ValueError."""
    match = re.fullmatch(r"([0-9]{4})(?: *(?:[-–—]|to) *([0-9]{4}))?", typed)
    if match is None or int(match[1]) < YEARS.low:
        raise ValueError(f"expected {EXPECTED}, not {quoted(typed)}")
    first, last = int(match[1]), int(match[2] or match[1])
    if last < first:
        raise ValueError(f"{typed} ends before it starts; expected {EXPECTED}")
    return range(first, last + 1)


def by_year(spans: Mapping[str, float]) -> dict[int, float]:
    """The value for each single year, from values that are typed by runs of years."""
    return {year: value for typed, value in spans.items() for year in span_of(typed)}


def overlaps(spans: Entry) -> Iterator[Finding]:
    """A problem for each run of years that covers a year already given."""
    seen: set[int] = set()
    for typed in spans:
        if again := seen.intersection(span_of(typed)):
            yield spans.at(typed).problem(f"gives {min(again)} a second value; keep only one")
        seen.update(span_of(typed))
