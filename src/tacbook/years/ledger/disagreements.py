"""Warnings of where two accounts of one figure differ."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from tacbook.base.words import capitalised, listed
from tacbook.equations.amounts import as_reported
from tacbook.errors import Finding
from tacbook.inputs.checks import as_key
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.likely_sizes import name_of, place_of
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.notes.gathering import doubt_as_note
from tacbook.years.history_table import history_columns
from tacbook.years.ledger.entries import LedgerEntry, PastLimit
from tacbook.years.ledger.ledger import Ledger


class OnRecord(NamedTuple):
    """The figure that an entry has for one limit, with the course that it is part of."""

    limit: PastLimit
    value: float

    def agrees_with(self, value: float) -> bool:
        return self.limit.agrees(self.value, value)


class Rewritten(NamedTuple):
    """A limit of an earlier stage, as the year file now gives it and as it was announced."""

    name: str
    now: float
    announced: float


def all_disagreements(
    calculations: Iterable[Calculation], ledgers: Mapping[str, Ledger]
) -> list[str]:
    """The disagreements of every section, each after the section's name."""
    return [
        f"{calculation.name}: {words}"
        for calculation in calculations
        for words in disagreements(calculation, ledgers[calculation.name])
    ]


def disagreements(calculation: Calculation, ledger: Ledger) -> list[str]:
    """The text of each of a section's disagreements."""
    return [warning.message for warning in disagreement_warnings(calculation, ledger)]


def disagreement_warnings(calculation: Calculation, ledger: Ledger) -> list[Finding]:
    """Warnings of where this year's file differs from the records, or from last year's file."""
    warnings = []
    for entry, warning in _with_typed_figures(calculation, ledger):
        if _is_same_stock(calculation, ledger, entry):
            warnings.append(warning)
    filed = [entry for entry in ledger.standing if entry.origin.kind == "file"]
    for entry in (*ledger.recorded, *filed):
        if _is_same_stock(calculation, ledger, entry):
            warnings += _with_history(calculation, entry)
    warnings += _with_announcements(calculation, ledger)
    return warnings


def with_another_series(calculation: Calculation, ledger: Ledger) -> list[str]:
    """The text of each difference from another series."""
    return [note.message for note in differences_from_another_series(calculation, ledger)]


def differences_from_another_series(calculation: Calculation, ledger: Ledger) -> list[Finding]:
    """Notes of where a typed figure differs from a year that may be another stock's."""
    return [
        note
        for entry, note in _with_typed_figures(calculation, ledger)
        if not _is_same_stock(calculation, ledger, entry)
    ]


def _figures_of(entry: LedgerEntry) -> str:
    """What a reader calls an earlier year's figures, wherever they were found."""
    how = "archived" if entry.origin.kind == "record" else "calculated"
    return f"the results {how} for {entry.year}"


def _is_same_stock(calculation: Calculation, ledger: Ledger, entry: LedgerEntry) -> bool:
    """Whether an entry is of this series, or is a record of a stock that the procedure names."""
    has_named_stock = any(carried.stock for carried in calculation.procedure.courses.carried)
    return ledger.is_own(entry) or (has_named_stock and entry.origin.kind == "record")


def _with_typed_figures(
    calculation: Calculation, ledger: Ledger
) -> Iterator[tuple[LedgerEntry, Finding]]:
    """Each entry that has another figure than is typed for last year, with the warning."""
    procedure, section = calculation.procedure, calculation.section
    for previous in procedure.courses.passing(is_held=True):
        if previous.id not in section.inputs or previous.id in section.origin.taken_from:
            continue
        passed = ledger.passed_to(procedure, previous)
        if passed is None or passed.agrees_with(calculation.reported(previous)):
            continue
        if passed.is_final:
            caveat = ""
        elif passed.entry.origin.kind == "file":
            continue  # a year file is often left as it was before the revision
        elif passed.standing.stage > 0:
            caveat = " Its last revision is not {known}."
        else:
            caveat = " That is an initial TAC: no revision is {known}."
        typed = f"{calculation.wording.meaning(previous)} is {calculation.wording.amount(previous)}"
        message = f"{typed} in the year file, but {passed.entry.found_in} has {passed}."
        words = f"{typed} in this calculation, but {passed} in {_figures_of(passed.entry)}."
        warning = Finding.warning(message + caveat.format(known="on record"))
        yield passed.entry, warning.read_as(words + caveat.format(known="known"))


def on_record(calculation: Calculation, entry: LedgerEntry, name: str) -> OnRecord | None:
    """What an entry has for one limit of this year's procedure, if anything."""
    procedure = calculation.procedure
    limit = entry.limit_for(procedure, calculation.name, procedure.courses.of(name))
    if limit is None:
        return None
    if entry.is_held:
        return OnRecord(limit, limit.stood.value)
    if version := limit.version(name):
        return OnRecord(limit, version.value)
    if name in limit.names:
        return None
    # Under another procedure, only the carried limit and its first part can be told.
    for carried in procedure.courses.carried:
        if name == (carried.final if limit.is_final else carried.initial):
            return OnRecord(limit, limit.stood.value)
    return None


def _with_history(calculation: Calculation, entry: LedgerEntry) -> Iterator[Finding]:
    """A warning for each cell of the history that differs from an entry, unless it is confirmed."""
    for column, in_history, in_entry in _differing_cells(calculation, entry):
        id = column.at(entry.year).id
        if as_key(id) not in calculation.section.origin.confirmed:
            message = f"is {in_history}, but {entry.found_in} has {in_entry}"
            doubt = place_of(calculation, id).doubt(as_key(id), message)
            words = (
                f"{name_of(calculation, column.at(entry.year))} is {in_history} among the figures "
                f"for past years, but {in_entry} in {_figures_of(entry)}"
            )
            yield doubt_as_note(doubt.read_as(words), calculation.section)


def _differing_cells(
    calculation: Calculation, entry: LedgerEntry
) -> Iterator[tuple[Series, str, str]]:
    """Each column that differs in the entry's year, with the history's figure and the entry's."""
    procedure, history = calculation.procedure, calculation.section.evidence.history
    if entry.year not in history.years:
        return
    columns = history_columns(procedure)
    for name, value in history.limits.get(entry.year, {}).items():
        recorded = on_record(calculation, entry, name)
        if recorded and not recorded.agrees_with(value):
            step = calculation.rule.named[name]
            yield columns.limits[name], as_reported(step, value), as_reported(step, recorded.value)

    inputs = {quantity.id: quantity for quantity in procedure.every_input}
    for id, value in history.inputs.get(entry.year, {}).items():
        quantity = inputs[id]
        if key_of(quantity) in entry.inputs:
            in_history = as_reported(quantity, quantity.unit.reported(value))
            in_entry = as_reported(quantity, entry.inputs[key_of(quantity)])
            if in_history != in_entry:
                yield columns.inputs[id], in_history, in_entry


def rewritten(calculation: Calculation, ledger: Ledger, stage: int) -> list[Rewritten]:
    """The limits of an earlier stage for which the year file does not give the record's figure."""
    entry = ledger.announced.get(stage)
    if entry is None:
        return []
    procedure, figures = calculation.procedure, calculation.standing.figures
    listed_limits = {limit.name for limit in calculation.rule.listed_limits}
    changed = []
    for course in procedure.courses:
        limit = entry.limit_for(procedure, calculation.name, course)
        if limit is None:
            continue
        now = course.standing(figures, stage)
        announced = limit.at(stage)
        if now is None or announced is None or now.limit not in listed_limits:
            continue
        # A figure that has stood since an earlier meeting on record is reported for that one.
        has_earlier_meeting = any(now.stage <= earlier < stage for earlier in ledger.announced)
        if has_earlier_meeting and announced == limit.at(stage - 1):
            continue
        if not limit.agrees(now.value, announced.value):
            changed.append(Rewritten(now.limit, now.value, announced.value))
    return changed


def _with_announcements(calculation: Calculation, ledger: Ledger) -> Iterator[Finding]:
    """A warning for each earlier meeting of this year whose limits have been rewritten."""
    for number, entry in sorted(ledger.announced.items()):
        limits = rewritten(calculation, ledger, number)
        if not limits:
            continue
        sentences, for_reader, lines_to_type = [], [], []
        for name, now, announced in limits:
            step = calculation.rule.named[name]
            is_now = f"{calculation.wording.meaning(step)} is now {as_reported(step, now)}"
            sentences.append(f"{is_now}, where the record has {as_reported(step, announced)}.")
            for_reader.append(f"{is_now}, where {as_reported(step, announced)} was announced.")
            figure = as_reported(step, announced).removesuffix(step.unit.reported_symbol)
            lines_to_type.append(f"{key_of(step)}: {''.join(figure.split())}")
        stage = calculation.procedure.stages[number]
        block = f"{stage.name}'s decision" if number > 0 else "the section's decision"
        warning = Finding.warning(
            f"The year file no longer gives the limits that {entry.found_in} announced "
            f"{stage.when}. {' '.join(sentences)} To keep what was announced, put back the inputs "
            f"of that meeting, or give {listed(lines_to_type)} under limits in {block}."
        )
        opening = f"The data used here do not give the limits that were announced {stage.when}."
        yield warning.read_as(" ".join([opening, *for_reader]))


def with_its_file(recorded: LedgerEntry, filed: LedgerEntry) -> Iterator[str]:
    """A warning for each limit for which a year's file gives another figure than its record."""
    by_names = {limit.names: limit for limit in filed.limits}
    for limit in recorded.limits:
        other = by_names.get(limit.names)
        if other and not limit.agrees(limit.stood.value, other.stood.value):
            yield (
                f"{limit.title}: {recorded.found_in} has {limit.shown(limit.stood.value)}, but "
                f"{filed.found_in} now gives {other.shown(other.stood.value)}. If the file is "
                "right, archive it."
            )


def while_held(
    procedure: Procedure, before: LedgerEntry, held: LedgerEntry, has_same_choices: bool
) -> Iterator[Finding]:
    """A warning for each limit that a held year changes, for no reason that shows."""
    ledger = Ledger(held.section, held.year, standing=(before,))
    courses = procedure.courses
    for previous, course in (*courses.required.items(), *courses.optional.items()):
        passed = ledger.passed_to(procedure, previous)
        name = course.latest(held.by_procedure)
        if passed is None or not name or passed.agrees_with(held.by_procedure[name]):
            continue
        if course.is_worked and not (has_same_choices or passed.standing.by_group):
            continue  # it was worked out again under other choices
        title, figure = passed.limit.title, passed.limit.shown(held.by_procedure[name])
        warning = Finding.warning(
            f"{title}: {held.found_in} holds it at {figure}, but {before.found_in} has {passed}. "
            f"Check which figure stood. {capitalised(held.found_in)} is the one that is followed."
        )
        yield warning.read_as(
            f"“{title}” was held at {figure} for {held.year}, although it stood at {passed} for "
            f"{before.year}. The later figure is followed."
        )


def from_another_series(found_in: str, name: str) -> Finding:
    """The warning that the year file of this name takes its held limits from another series."""
    warning = Finding.warning(
        f"The held limits are taken from {found_in}, which is not of the same series as {name}. "
        "Check that it is the same stock's, and type the figures in the year file."
    )
    return warning.read_as(
        "The held limits are taken from another series of results, which has not been confirmed "
        "to be this stock's."
    )


def from_another_rule(entry: LedgerEntry, procedure: Procedure) -> Finding:
    """The warning that held limits are taken from a year under an unrelated procedure."""
    unrelated = f"{entry.rule.title}. That is not related to {procedure.title}"
    warning = Finding.warning(
        f"The held limits are taken from {entry.found_in}, which is under {unrelated}, so check "
        "that they are this section's, and type them in the year file."
    )
    return warning.read_as(
        f"The held limits were set under {unrelated}, so they may not be this stock's."
    )
