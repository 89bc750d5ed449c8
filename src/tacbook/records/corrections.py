"""Later records that rest on a figure which has since been corrected."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.held_limits import Seeker
from tacbook.years.keys import key_of
from tacbook.years.ledger.entries import Entry
from tacbook.years.ledger.ledger import Ledger, Passed
from tacbook.years.ledger.past import Past
from tacbook.years.ledger.search import Found, Search
from tacbook.years.ledger.sources import PastYear


class Outdated(NamedTuple):
    """A warning that the ``later`` record rests on a figure which the ``corrected`` one changes."""

    later: Path
    corrected: Path
    words: str


def outdated_records(records: Path) -> list[Outdated]:
    """Of the latest version under each name in a folder of records."""
    past = Past(records)
    years = [each.year for each in past.recorded if len(past.versions_of(each)) > 1]
    return [
        outdated
        for record in past.recorded
        if years and record.year > min(years)
        for section in record.sections
        for outdated in _in_section(past, record, section)
    ]


def _in_section(past: Past, later: PastYear, section: str) -> Iterator[Outdated]:
    entry, procedure = later.entry(section), later.procedure(section)
    if entry is None or procedure is None:
        return
    search = past.search(
        Seeker(
            later.name,
            None,
            later.year,
            later.status,
            section,
            entry.title,
            procedure,
            later.sections,
        )
    )
    last, _ = search.for_comparison()
    years = past.since_it_ran(last, None) if last else []
    for previous, used in _figures_used(entry, procedure).items():
        for found in reversed(years):
            now = _passed(search, found, previous)
            if now is None:
                break
            if not now.agrees_with(used):
                if then := _as_it_was(past, search, found, previous, used):
                    whose = f"{entry.title or section}: " if len(later.sections) > 1 else ""
                    words = (
                        f"{whose}{later.found_in} rests on {then} for “{now.limit.title}”, as in "
                        f"{then.entry.found_in}, but {now.entry.found_in} has since made that "
                        f"{now}. Correct {later.name}, and archive it again."
                    )
                    yield Outdated(later.path, found.source.path, words)
                break
            if (
                now.standing.by_group
                and now.entry.by_procedure.get(now.standing.limit) != now.value
            ):
                break  # the working group set it that year, whatever came before


def _figures_used(entry: Entry, procedure: Procedure) -> dict[Input, float]:
    """What a year took from the one before. A limit that it worked out counts if it was held."""
    used = {}
    for previous in procedure.courses.passing(entry.is_held):
        course = procedure.courses.optional.get(previous)
        if key_of(previous) in entry.inputs:
            used[previous] = entry.inputs[key_of(previous)]
        elif course and course.name in entry.by_procedure:
            used[previous] = entry.by_procedure[course.name]
    return used


def _passed(search: Search, found: Found, previous: Input) -> Passed | None:
    seeker = search.seeker
    ledger = Ledger(seeker.section, seeker.year, found.entries)
    return ledger.passed_to(seeker.procedure, previous)


def _as_it_was(
    past: Past, search: Search, found: Found, previous: Input, used: float
) -> Passed | None:
    """The last of a record's earlier versions that has the figure which was used."""
    for version in reversed(past.versions_of(found.source)):
        earlier = search.found_in(version)
        then = _passed(search, earlier, previous) if earlier else None
        if then and then.agrees_with(used):
            return then
    return None
