"""What tacbook stored of earlier years before version 1.3, read as today's entries.

Such a snapshot's edition.json has a list of outcomes in place of the ledgers.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from tacbook.base.words import capitalised
from tacbook.errors import refused
from tacbook.inputs.files import read_bytes
from tacbook.rules.definition.courses import StandingFigure, YearFigures
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading.loader import built_in
from tacbook.years.frozen import EDITION
from tacbook.years.held_limits import Seeker, Stood
from tacbook.years.ledger.disagreements import from_another_series
from tacbook.years.ledger.entries import (
    FoundIn,
    LedgerEntry,
    Outcome,
    PastLimit,
    entry_of,
    stocks_of,
)
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.series_names import series_of

MOST_BYTES = 64 << 20
DAMAGED = "is damaged; expected the report's version and earlier years"
_FAULTS = (ValueError, LookupError, TypeError, AttributeError, RecursionError)
# These two forms are all that was stored of a source's name.
_FOUND_IN = re.compile(r"record (?P<record>.*)/v[0-9]+|the year file (?P<file>.*)\.ya?ml")


def older_edition(snapshot: Path) -> Mapping[str, Any] | None:
    """The edition in a snapshot's folder, if it is of the older kind."""
    path = snapshot / EDITION
    if not path.is_file():
        return None
    try:
        edition = dict(json.loads(read_bytes(path, MOST_BYTES)))
    except _FAULTS as error:
        raise refused(path, DAMAGED) from error
    return None if "ledgers" in edition else edition


def ledger_in(edition: Mapping[str, Any], seeker: Seeker, snapshot: Path) -> Ledger:
    """A section's ledger, from the older edition of the snapshot in this folder."""
    try:
        entries = [_entry(stored, seeker) for stored in edition.get("history", ())]
        last_year = edition.get("last_year", {}).get(seeker.section)
        run = edition.get("last_run", {}).get(seeker.section)
        standing = (_entry(last_year, seeker),) if last_year else ()
        last_run = _entry(run or last_year, seeker) if last_year else None
    except _FAULTS as error:
        raise refused(snapshot / EDITION, DAMAGED) from error
    stocks = set(stocks_of(seeker.procedure, seeker.section).values())
    recorded = [
        entry
        for entry in entries
        if entry.section == seeker.section or any(limit.stock in stocks for limit in entry.limits)
    ]
    series = series_of(seeker.name, seeker.year)
    return Ledger(seeker.section, seeker.year, standing, last_run, tuple(recorded), series=series)


def what_stood(seeker: Seeker, snapshot: Path, stored: Stood | None) -> Stood | None:
    """What a held section stored, completed from the outcomes if the snapshot is an older one."""
    edition = older_edition(snapshot)
    if edition is None:
        return stored
    ledger = ledger_in(edition, seeker, snapshot)
    years = seeker.procedure.cycle.before(seeker.year)
    entries = [
        entry
        for entry in (*ledger.recorded, *ledger.standing)
        if entry.section == seeker.section and entry.year in years
    ]

    # The year that was followed is the one that is named, or else the latest of its own series.
    if stored:
        followed = [entry for entry in entries if entry.found_in == stored.found_in]
    else:
        followed = [entry for entry in reversed(entries) if ledger.is_own(entry)]
    stood = stored
    if followed:
        last = followed[0]
        same_series = [entry for entry in entries if entry.origin.series == last.origin.series]
        before = [entry for entry in same_series if entry.year < last.year]
        stood = _stood_after([*before, last], seeker)

    if stood and stored:
        possible_series = [_origin(stored.found_in, year, "").series for year in years]
        if ledger.series not in possible_series:
            warning = from_another_series(stored.found_in, seeker.name)
            return replace(stood, warnings=(warning.message,))
    return stood


def _stood_after(entries: list[LedgerEntry], seeker: Seeker) -> Stood:
    """What stood after a run of years.

    A figure that the working group set still stood, though a held year worked it out again. It
    lapsed only when a limit on which it rests was changed.
    """
    procedure = seeker.procedure
    by_group: dict[str, float] = {}
    for position, entry in enumerate(entries):
        if position > 0:
            changed = _changed_courses(entries[position - 1], entry, seeker)
            for name in list(by_group):
                if changed.intersection(procedure.courses.of(name).rests_on):
                    del by_group[name]
        stood = Ledger(seeker.section, seeker.year, standing=(entry,)).what_stood(procedure)
        for name in stood.set_by_group:
            if name in stood.limits:
                by_group[name] = stood.limits[name]
    return replace(stood, limits=stood.limits | by_group, set_by_group=tuple(by_group))


def _changed_courses(before: LedgerEntry, entry: LedgerEntry, seeker: Seeker) -> set[str]:
    """The required courses for which a year has another figure than the year before passed on."""
    ledger = Ledger(seeker.section, entry.year, standing=(before,))
    changed = set()
    for previous, course in seeker.procedure.courses.required.items():
        passed = ledger.passed_to(seeker.procedure, previous)
        figure = entry.by_procedure.get(course.name)
        if passed and figure is not None and not passed.agrees_with(figure):
            changed.add(course.name)
    return changed


def _origin(found_in: str, year: int, status: str) -> FoundIn:
    """Where an outcome was found, from the words that were stored for that."""
    match = _FOUND_IN.fullmatch(found_in)
    if match and match["file"]:
        return FoundIn("file", found_in, year, series_of(match["file"], year), status)
    name = match["record"] if match else ""
    return FoundIn("record", found_in, year, series_of(name, year), status)


def _entry(stored: Mapping[str, Any], seeker: Seeker) -> LedgerEntry:
    """A stored outcome as an entry. It lacks its procedure, so the most like it is used."""
    section = str(stored["procedure"])
    rule = stored.get("rule") or {}
    built_in_name = rule.get("built_in") if rule else section
    procedure = seeker.procedure
    if section != seeker.section and built_in_name in built_in_names():
        procedure = built_in(built_in_name)

    origin = _origin(str(stored["found_in"]), int(stored["year"]), str(stored["status"]))
    limits = {str(name): float(value) for name, value in stored["limits"].items()}
    decided = {str(name): float(value) for name, value in stored["decided"].items()}
    figures = _year_figures(procedure, origin.year, limits, decided)
    entry = entry_of(origin, section, procedure, Outcome(figures, stored.get("inputs", {})))
    if entry.carried or not rule:
        return replace(entry, rule=replace(entry.rule, title=rule.get("title", procedure.title)))

    every_limit = list(entry.limits)
    for stated in rule["carried"]:
        if limit := _carried(stated, limits, decided):
            every_limit.append(limit)
    return replace(entry, rule=replace(entry.rule, title=rule["title"]), limits=tuple(every_limit))


def _year_figures(
    procedure: Procedure, year: int, limits: dict[str, float], decided: dict[str, float]
) -> YearFigures:
    """An outcome's figures. Each decision is taken to be of the meeting that sets its limit."""
    is_held = procedure.cycle.holds(year)
    stages = {limit.name: 0 if is_held else limit.stage for limit in procedure.limits}
    by_stage: dict[int, dict[str, float]] = {stage: {} for stage in stages.values()}
    for name, value in decided.items():
        if name in stages:
            by_stage[stages[name]][name] = value
    reached = max((stages.get(name, 0) for name in limits), default=0)
    return YearFigures(limits, by_stage, reached, is_held)


def _carried(
    stated: Mapping[str, Any], limits: Mapping[str, float], decided: Mapping[str, float]
) -> PastLimit | None:
    """A carried limit that this year's procedure knows by no name, if the outcome has it."""
    latest_first = (stated["final"], *stated.get("between", ()), stated["initial"])
    names = tuple(name for name in latest_first if name)
    given = [name for name in names if name in limits]
    if not given:
        return None
    name = given[0]
    stock = str(stated["stock"])
    return PastLimit(
        names=names,
        title=capitalised(stock),
        unit=stated["unit"],
        decimals=stated["decimals"],
        stages=(StandingFigure(name, 0, decided.get(name, limits[name]), name in decided),),
        is_final=name == stated["final"],
        stock=stock,
    )
