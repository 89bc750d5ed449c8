"""Warnings of where two accounts of one figure differ."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from tacbook.base.words import capitalised, listed
from tacbook.equations import Input
from tacbook.equations.amounts import as_reported
from tacbook.inputs.checks import Doubt, as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import place_of
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import TO_CONFIRM
from tacbook.years.history_table import history_columns
from tacbook.years.keys import key_of
from tacbook.years.ledger.entries import Entry, PastLimit
from tacbook.years.ledger.ledger import Ledger


def disagreements(calculation: Calculation, ledger: Ledger) -> list[str]:
    """Where this year's file differs from the records, or from last year's file."""
    warnings = [
        words
        for entry, words in _found(calculation, ledger)
        if _is_ours(calculation, ledger, entry)
    ]
    return [*warnings, *_with_announcements(calculation, ledger)]


def with_another_series(calculation: Calculation, ledger: Ledger) -> list[str]:
    """As ``disagreements``, with years that may be another stock's. These are only notes."""
    found = _found(calculation, ledger)
    return [words for entry, words in found if not _is_ours(calculation, ledger, entry)]


def _is_ours(calculation: Calculation, ledger: Ledger, entry: Entry) -> bool:
    """Another series' record is taken to be the same stock's only if the procedure names that."""
    has_named_stock = any(each.stock for each in calculation.procedure.courses.carried)
    return ledger.is_own(entry) or (has_named_stock and entry.origin.kind == "record")


def _found(calculation: Calculation, ledger: Ledger) -> Iterator[tuple[Entry, str]]:
    yield from _with_typed_figures(calculation, ledger)
    filed = (each for each in ledger.standing if each.origin.kind == "file")
    for entry in (*ledger.recorded, *filed):
        if _is_ours(calculation, ledger, entry):
            yield from ((entry, words) for words in _with_history(calculation, entry))


def all_disagreements(
    calculations: Iterable[Calculation], ledgers: Mapping[str, Ledger]
) -> list[str]:
    """Those of every section, each after the section's name."""
    return [
        f"{calculation.name}: {words}"
        for calculation in calculations
        for words in disagreements(calculation, ledgers[calculation.name])
    ]


def typed_figures(procedure: Procedure, typed: Mapping[str, float]) -> dict[Input, float]:
    """Of the inputs that a held year must have, those that are among these keys."""
    required = procedure.courses.required
    return {each: typed[key_of(each)] for each in required if key_of(each) in typed}


def _with_typed_figures(calculation: Calculation, ledger: Ledger) -> Iterator[tuple[Entry, str]]:
    procedure, section = calculation.procedure, calculation.section
    for previous in procedure.courses.passing(is_held=True):
        if previous.id not in section.inputs or previous.id in section.taken_from:
            continue
        passed = ledger.passed_to(procedure, previous)
        if passed is None or passed.agrees_with(calculation.reported(previous)):
            continue
        if not passed.is_final and passed.entry.origin.kind == "file":
            continue  # a year file is often left as it was before the revision
        initial = "" if passed.is_final else " That is an initial TAC: no revision is on record."
        if initial and passed.standing.stage:
            initial = " Its last revision is not on record."
        words = (
            f"{calculation.meaning(previous)} is {calculation.amount(previous)} in the year file, "
            f"but {passed.entry.found_in} has {passed}.{initial}"
        )
        yield passed.entry, words


def on_record(calculation: Calculation, entry: Entry, name: str) -> tuple[PastLimit, float] | None:
    """What an entry has for one limit of this year's procedure, with its figure."""
    procedure = calculation.procedure
    course = procedure.courses.of(name)
    if (limit := entry.limit_for(procedure, calculation.name, course)) is None:
        return None
    if entry.is_held:
        return limit, limit.stood.value
    if version := limit.version(name):
        return limit, version.value
    if name in limit.names:
        return None
    # Under another procedure, only the carried limit and its first part can be told.
    for each in procedure.courses.carried:
        if name == (each.final if limit.is_final else each.initial):
            return limit, limit.stood.value
    return None


def _with_history(calculation: Calculation, entry: Entry) -> Iterator[str]:
    procedure, history = calculation.procedure, calculation.section.history
    if entry.year not in history.years:
        return
    columns, cells = history_columns(procedure), []
    for name, value in history.limits.get(entry.year, {}).items():
        found = on_record(calculation, entry, name)
        if found and not found[0].agrees(value, found[1]):
            step = calculation.rule.named[name]
            cells.append(
                (columns.limits[name], as_reported(step, value), as_reported(step, found[1]))
            )
    inputs = {each.id: each for each in procedure.every_input}
    for id, value in history.inputs.get(entry.year, {}).items():
        if (recorded := entry.inputs.get(key_of(inputs[id]))) is not None:
            figures = inputs[id].unit.reported(value), recorded
            shown, on_file = (as_reported(inputs[id], each) for each in figures)
            if shown != on_file:
                cells.append((columns.inputs[id], shown, on_file))
    for column, shown, on_file in cells:
        id = column.at(entry.year).id
        if as_key(id) not in calculation.section.confirmed:
            message = f"is {shown}, but {entry.found_in} has {on_file}"
            yield Doubt(as_key(id), place_of(calculation, id).problem(message)).warning(TO_CONFIRM)


class Rewritten(NamedTuple):
    """A limit of an earlier stage, as the year file now gives it and as it was announced."""

    name: str
    now: float
    announced: float


def rewritten(calculation: Calculation, ledger: Ledger, stage: int) -> list[Rewritten]:
    """The limits of an earlier stage for which the year file no longer gives the record's."""
    if (entry := ledger.announced.get(stage)) is None:
        return []
    procedure, figures, found = calculation.procedure, calculation.figures, []
    listed_limits = {each.name for each in calculation.rule.listed_limits}
    for course in procedure.courses:
        limit = entry.limit_for(procedure, calculation.name, course)
        now, then = course.standing(figures, stage), limit.at(stage) if limit else None
        if not (limit and now and then) or now.limit not in listed_limits:
            continue
        is_said = any(now.stage <= at < stage for at in ledger.announced)
        was_the_same = is_said and then == limit.at(stage - 1)
        if not limit.agrees(now.value, then.value) and not was_the_same:
            found.append(Rewritten(now.limit, now.value, then.value))
    return found


def _with_announcements(calculation: Calculation, ledger: Ledger) -> Iterator[str]:
    for at, entry in sorted(ledger.announced.items()):
        if not (limits := rewritten(calculation, ledger, at)):
            continue
        stage, figures, keys = calculation.procedure.stages[at], [], []
        for name, now, announced in limits:
            step = calculation.rule.named[name]
            figures.append(
                f"{calculation.meaning(step)} is now {as_reported(step, now)}, where the record "
                f"has {as_reported(step, announced)}."
            )
            typed = as_reported(step, announced).removesuffix(step.unit.reported_symbol)
            keys.append(f"{key_of(step)}: {''.join(typed.split())}")
        block = f"{stage.name}'s decision" if at else "the section's decision"
        yield (
            f"The year file no longer gives the limits that {entry.found_in} announced "
            f"{stage.when}. {' '.join(figures)} To keep what was announced, put back the inputs "
            f"of that meeting, or give {listed(keys)} under limits in {block}."
        )


def with_its_file(recorded: Entry, filed: Entry) -> Iterator[str]:
    """Where a year's file gives other limits than its record."""
    by_names = {each.names: each for each in filed.limits}
    for limit in recorded.limits:
        other = by_names.get(limit.names)
        if other and not limit.agrees(limit.stood.value, other.stood.value):
            yield (
                f"{limit.title}: {recorded.found_in} has {limit.shown(limit.stood.value)}, but "
                f"{filed.found_in} now gives {other.shown(other.stood.value)}. If the file is "
                "right, archive it."
            )


def while_held(
    procedure: Procedure, before: Entry, held: Entry, has_same_choices: bool
) -> Iterator[str]:
    """Where a held year's limit is not the one that stood before it, for no reason that shows."""
    ledger = Ledger(held.section, held.year, (before,))
    for previous, course in (
        *procedure.courses.required.items(),
        *procedure.courses.optional.items(),
    ):
        passed, name = ledger.passed_to(procedure, previous), course.latest(held.by_procedure)
        if passed is None or not name or passed.agrees_with(held.by_procedure[name]):
            continue
        if course.is_worked and not (has_same_choices or passed.standing.by_group):
            continue
        yield (
            f"{passed.limit.title}: {held.found_in} holds it at "
            f"{passed.limit.shown(held.by_procedure[name])}, but {before.found_in} has {passed}. "
            f"Check which figure stood. {capitalised(held.found_in)} is the one that is followed."
        )
