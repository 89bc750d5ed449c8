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
from tacbook.rules.definition.courses import Standing, YearFigures
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading.loader import built_in
from tacbook.years.frozen import EDITION
from tacbook.years.held_limits import Seeker, Stood
from tacbook.years.ledger.entries import Entry, Gave, Origin, PastLimit, entry_of, stocks_of
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.series_names import series_of
from tacbook.years.ledger.stood import from_another_series, stood_in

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
    try:
        outcomes = [_entry(each, seeker) for each in edition.get("history", ())]
        last, run = (edition.get(key, {}).get(seeker.section) for key in ("last_year", "last_run"))
        standing = (_entry(last, seeker),) if last else ()
        last_run = _entry(run or last, seeker) if last else None
    except _FAULTS as error:
        raise refused(snapshot / EDITION, DAMAGED) from error
    stocks = set(stocks_of(seeker.procedure, seeker.section).values())
    recorded = [
        each
        for each in outcomes
        if each.section == seeker.section or any(limit.stock in stocks for limit in each.limits)
    ]
    series = series_of(seeker.name, seeker.year)
    return Ledger(seeker.section, seeker.year, standing, last_run, tuple(recorded), series=series)


def what_stood(seeker: Seeker, snapshot: Path, stored: Stood | None) -> Stood | None:
    """What a held section stored, completed from the outcomes if the snapshot is an older one."""
    if (edition := older_edition(snapshot)) is None:
        return stored
    ledger, series = ledger_in(edition, seeker, snapshot), series_of(seeker.name, seeker.year)
    years = seeker.procedure.cycle.before(seeker.year)
    entries = [
        each
        for each in (*ledger.recorded, *ledger.standing)
        if each.section == seeker.section and each.year in years
    ]
    if stored:
        last = next((each for each in entries if each.found_in == stored.found_in), None)
    else:
        last = next((each for each in reversed(entries) if each.origin.series == series), None)
    stood = stored
    if last:
        before = [
            e for e in entries if e.origin.series == last.origin.series and e.year < last.year
        ]
        stood = _after([*before, last], seeker)
    if stood and stored and all(_origin(stored.found_in, e, "").series != series for e in years):
        return replace(stood, warnings=(from_another_series(stored.found_in, seeker.name),))
    return stood


def _after(entries: list[Entry], seeker: Seeker) -> Stood:
    """A figure that the working group set still stood, though a held year worked it out again."""
    procedure, by_group, earlier = seeker.procedure, dict[str, float](), None
    for entry in entries:
        stood = stood_in(Ledger(seeker.section, seeker.year, (entry,)), procedure)
        if earlier:
            ledger = Ledger(seeker.section, entry.year, (earlier,))
            for held, course in procedure.courses.required.items():
                passed = ledger.passed_to(procedure, held)
                figure = entry.by_procedure.get(course.name)
                if passed and figure is not None and not passed.agrees_with(figure):
                    rest = procedure.courses.of
                    by_group = {
                        n: v for n, v in by_group.items() if course.name not in rest(n).rests_on
                    }
        by_group |= {
            name: stood.limits[name] for name in stood.set_by_group if name in stood.limits
        }
        earlier = entry
    return replace(stood, limits=stood.limits | by_group, set_by_group=tuple(by_group))


def _origin(found_in: str, year: int, status: str) -> Origin:
    match = _FOUND_IN.fullmatch(found_in)
    if match and match["file"]:
        return Origin("file", found_in, year, series_of(match["file"], year), status)
    return Origin(
        "record", found_in, year, series_of(match["record"] if match else "", year), status
    )


def _entry(outcome: Mapping[str, Any], seeker: Seeker) -> Entry:
    """An outcome does not have its procedure, so it is read with the one that is most like it."""
    section, rule = str(outcome["procedure"]), outcome.get("rule") or {}
    name = rule.get("built_in") if rule else section
    procedure: Procedure = seeker.procedure
    if section != seeker.section and name in built_in_names():
        procedure = built_in(name)
    origin = _origin(str(outcome["found_in"]), int(outcome["year"]), str(outcome["status"]))
    limits, decided = (
        {str(limit): float(value) for limit, value in outcome[key].items()}
        for key in ("limits", "decided")
    )
    is_held = procedure.cycle.holds(origin.year)
    stages = {each.name: 0 if is_held else each.stage for each in procedure.limits}
    by_stage = {
        stage: {name: value for name, value in decided.items() if stages.get(name) == stage}
        for stage in stages.values()
    }
    reached = max((stages.get(name, 0) for name in limits), default=0)
    gave = Gave(YearFigures(limits, by_stage, reached, is_held), outcome.get("inputs", {}))
    entry = entry_of(origin, section, procedure, gave)
    if entry.carried or not rule:
        return replace(entry, rule=replace(entry.rule, title=rule.get("title", procedure.title)))
    others = (_carried(each, limits, decided) for each in rule["carried"])
    return replace(
        entry,
        rule=replace(entry.rule, title=rule["title"]),
        limits=(*entry.limits, *filter(None, others)),
    )


def _carried(
    stated: Mapping[str, Any], limits: Mapping[str, float], decided: Mapping[str, float]
) -> PastLimit | None:
    """A carried limit that this year's procedure knows by no name."""
    names = tuple(filter(None, (stated["final"], *stated.get("between", ()), stated["initial"])))
    if not (name := next((each for each in names if each in limits), "")):
        return None
    standing = Standing(name, 0, decided.get(name, limits[name]), name in decided)
    stock, is_final = str(stated["stock"]), name == stated["final"]
    return PastLimit(
        names, capitalised(stock), stated["unit"], stated["decimals"], (standing,), is_final, stock
    )
