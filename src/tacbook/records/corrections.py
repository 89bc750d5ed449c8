"""Later records that rest on a figure which has since been corrected."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tacbook.equations import Input
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.value_keys import key_of
from tacbook.years.held_limits import Seeker
from tacbook.years.ledger.entries import LedgerEntry
from tacbook.years.ledger.ledger import Passed
from tacbook.years.ledger.past import Past
from tacbook.years.ledger.past_years import PastYear
from tacbook.years.ledger.search import Match, PastSearch


class Outdated(NamedTuple):
    """A warning that the ``later`` record rests on a figure which the ``corrected`` one changes."""

    later: Path
    corrected: Path
    words: str


def outdated_records(records: Path) -> list[Outdated]:
    """The warnings for the latest version under each name in a folder of records."""
    past = Past(records)
    revised_years = [record.year for record in past.recorded if len(past.versions_of(record)) > 1]
    outdated: list[Outdated] = []
    for record in past.recorded:
        if revised_years and record.year > min(revised_years):
            for section in record.sections:
                outdated += _in_section(past, record, section)
    return outdated


def _in_section(past: Past, later: PastYear, section: str) -> Iterator[Outdated]:
    """A warning for each figure that one section took from a version which has been replaced."""
    entry, procedure = later.entry(section), later.procedure(section)
    if entry is None or procedure is None:
        return
    seeker = Seeker(
        name=later.name,
        folder=None,
        year=later.year,
        status=later.status,
        section=section,
        title=entry.title,
        procedure=procedure,
        neighbours=later.sections,
    )
    search = past.search(seeker)
    last, _ = search.for_comparison()
    years = past.since_it_ran(last, None) if last else []
    whose = f"{entry.title or section}: " if len(later.sections) > 1 else ""
    for previous, used in _figures_used(entry, procedure).items():
        differing = _latest_to_differ(search, years, previous, used)
        if differing is None:
            continue
        year, now = differing
        if then := _as_it_was(past, search, year, previous, used):
            words = (
                f"{whose}{later.found_in} rests on {then} for “{now.limit.title}”, as in "
                f"{then.entry.found_in}, but {now.entry.found_in} has since made that "
                f"{now}. Correct {later.name}, and archive it again."
            )
            yield Outdated(later.path, year.source.path, words)


def _latest_to_differ(
    search: PastSearch, years: list[Match], previous: Input, used: float
) -> tuple[Match, Passed] | None:
    """The latest of the years through which a figure was passed that has another, with that."""
    for year in reversed(years):
        passed = search.passed_from(year, previous)
        if passed is None:
            return None
        if not passed.agrees_with(used):
            return year, passed
        by_procedure = passed.entry.by_procedure.get(passed.standing.limit)
        if passed.standing.by_group and by_procedure != passed.value:
            return None  # the working group set it that year, whatever came before
    return None


def _figures_used(entry: LedgerEntry, procedure: Procedure) -> dict[Input, float]:
    """What a year took from the one before. A limit that it worked out counts if it was held."""
    used = {}
    for previous in procedure.courses.passing(entry.is_held):
        course = procedure.courses.optional.get(previous)
        if key_of(previous) in entry.inputs:
            used[previous] = entry.inputs[key_of(previous)]
        elif course and course.name in entry.by_procedure:
            used[previous] = entry.by_procedure[course.name]
    return used


def _as_it_was(
    past: Past, search: PastSearch, year: Match, previous: Input, used: float
) -> Passed | None:
    """The last of a record's earlier versions that has the figure which was used."""
    for version in reversed(past.versions_of(year.source)):
        earlier = search.match(version)
        then = search.passed_from(earlier, previous) if earlier else None
        if then and then.agrees_with(used):
            return then
    return None
