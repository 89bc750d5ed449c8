"""A year's notes and warnings: those that any procedure can give, and those in its file."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from tacbook.errors import Finding, FindingKind
from tacbook.indices.reader_words import NO_COASTS
from tacbook.inputs.checks import as_key, as_sentence, as_warning, doubt_for_a_reader
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Alert
from tacbook.rules.checks.linked_values import absent_row_key
from tacbook.rules.checks.refusals import incredible_values
from tacbook.rules.checks.year_values import doubts_of, stray_confirmations
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.year_data import TO_CONFIRM, Section
from tacbook.rules.notes import alerts, assessment, yearly_review
from tacbook.rules.notes import missed_figures as missed

# The doubts about held limits are stored as the terminal's text alone. This is true of any of them.
_HELD_IN_DOUBT = (
    "The figures that are held may not be those that stood last year, and have not been confirmed."
)


def notes_of(calculation: Calculation, by_key: bool = False, padded: bool = False) -> list[Finding]:
    """All of a year's notes and warnings. One that several series share is given once.

    With ``by_key``, a parameter is named by its key and not its meaning, as a program wants.
    With ``padded``, a result has all its usual decimals, even if it is exact with fewer.
    """
    return _notes(calculation, alerts.alerts(calculation, by_key), padded)


def warnings_of(calculation: Calculation, padded: bool = False) -> list[str]:
    """The text of each of a year's warnings, without its other notes."""
    notes = _notes(calculation, alerts.warnings(calculation), padded)
    return [note.message for note in notes if note.is_warning]


def _notes(
    calculation: Calculation, possible: Iterable[Alert], padded: bool = False
) -> list[Finding]:
    """The year's notes, with those of the possible alerts that it raises."""
    notes = fixed_notes(calculation)
    notes += [doubt_as_note(doubt, calculation.section) for doubt in doubts_of(calculation)]
    notes += missed_figures(calculation)
    notes += alerts.raised(calculation, possible, padded)
    notes += past_findings(calculation)
    return list(dict.fromkeys(notes))


def fixed_notes(calculation: Calculation) -> list[Finding]:
    """The notes and warnings that would stand whatever values were tried."""
    section = calculation.section
    notes = [Finding.warning(text) for text in outside_period(calculation)]
    notes += _warnings_from_reading(section)
    notes += [
        Finding.warning(text).read_as(_HELD_IN_DOUBT) for text in section.origin.doubts_of_held
    ]
    notes += [Finding.warning(text).about_files() for text in stray_confirmations(calculation)]
    notes += [Finding.note(text) for text in how_long_it_holds(calculation)]
    for quantity in calculation.procedure.inputs:
        if quantity.id in section.origin.taken_from:
            source = section.origin.taken_from[quantity.id]
            note = Finding.note(f"{calculation.wording.meaning(quantity)} is taken from {source}.")
            notes.append(note.about_files())
    notes += _blank_cells(calculation)
    return notes


def _blank_cells(calculation: Calculation) -> Iterator[Finding]:
    """A note for each input that the rule could use, but whose linked cell is blank."""
    cells = calculation.section.linked_cells
    for quantity in calculation.procedure.every_input:
        cell = cells.get(quantity.id)
        if cell and cell.line and cell.value is None and quantity in calculation.rule.reachable:
            absent = f"{calculation.wording.meaning(quantity)} is not given"
            yield Finding.note(f"{absent}, since its cell is blank: {cell}.").read_as(f"{absent}.")


def illustrative_intervals(study: str) -> Finding:
    """The warning that a real year is set against the intervals of an invented study."""
    warning = Finding.warning(f"The intervals of the study {study} are illustrative.")
    return warning.read_as("The projected intervals are from an illustrative study.")


def catches_due(section: Section) -> Iterator[Finding]:
    """A warning for each catch that the history still lacks. A problem's key is its cell's id."""
    for problem in section.evidence.history.due:
        place = section.origin.places.get(problem.key)
        as_typed = replace(problem, file=place.file) if place else problem
        yield Finding.warning(f"{as_typed}.").read_as(problem.for_reader)


def _warnings_from_reading(section: Section) -> Iterator[Finding]:
    """The warnings about a section's study and its raw data, and the catches that are still due."""
    reworded = (illustrative_intervals(section.evidence.study), NO_COASTS, *catches_due(section))
    by_message = {warning.message: warning for warning in reworded}
    for text in section.origin.warnings:
        yield by_message.get(text, Finding.warning(text))


def past_findings(calculation: Calculation) -> list[Finding]:
    """Notes on the routine assessment and past catches, as evidence for the yearly review."""
    # The assessment is first, since the paper has room for only a few findings.
    findings = (*assessment.findings(calculation), *yearly_review.findings(calculation))
    return [Finding.note(text, FindingKind.EVIDENCE) for text in findings]


def how_long_it_holds(calculation: Calculation) -> Iterator[str]:
    """A sentence on when the rule next runs, if it does not run every year."""
    cycle = calculation.procedure.cycle
    ran = calculation.year_name.of(cycle.latest(calculation.year))
    until = (
        f"until the end of {ran + (cycle.years - 1)}. The rule next runs for {ran + cycle.years}."
    )
    if calculation.rule.setting.is_held:
        yield f"The limits are held at last year’s. They were set for {ran}, and hold {until}"
    elif cycle.years > 1:
        yield f"These limits hold {until}"


def doubt_as_note(doubt: Finding, section: Section) -> Finding:
    """A doubt as a warning, or as a plain note if the section confirms the value."""
    is_confirmed = doubt.key in section.origin.confirmed
    if is_confirmed:
        note = Finding.note(f"The year file confirms this as right: {as_sentence(str(doubt))}")
    else:
        note = Finding.warning(as_warning(doubt, TO_CONFIRM))
    return note.read_as(doubt_for_a_reader(doubt, is_confirmed))


def beside_a_refusal(calculation: Calculation) -> list[str]:
    """The warnings about unlikely values that may explain why a calculation was refused."""
    said = {as_key(each.quantity.id) for each in incredible_values(calculation) if each.quantity}
    said.update(map(absent_row_key, calculation.section.linked_cells))
    doubts = (each for each in doubts_of(calculation) if each.key not in said)
    notes = (doubt_as_note(each, calculation.section) for each in doubts)
    return [f"{calculation.name}: {each.message}" for each in notes if each.is_warning]


def for_first_page(calculation: Calculation) -> list[str]:
    """The notes for the first page: how long the limits hold, changed parameters and any tie."""
    possible = (*alerts.overrides(calculation), *alerts.ties(calculation))
    said = [note.message for note in alerts.raised(calculation, possible)]
    return list(dict.fromkeys([*how_long_it_holds(calculation), *said]))


def _years_of(procedure: Procedure) -> str:
    if procedure.period is None:
        return ""
    first, last = procedure.period
    return str(first) if first == last else f"{first} to {last}"


def period_of(procedure: Procedure) -> str:
    """A procedure's period of use in words, such as "2030 to 2033". Empty if it has none."""
    years, source = _years_of(procedure), procedure.period_inferred_from
    return years + (f", inferred from {source}" if years and source else "")


def outside_period(calculation: Calculation) -> Iterator[str]:
    """A warning if the year is outside the procedure's period of use, or before it first runs."""
    procedure, year = calculation.procedure, calculation.year
    first, last = procedure.period or (year, year)
    if not first <= year <= last:
        period = f"the period of {procedure.title} ({_years_of(procedure)})"
        yield f"{calculation.year_name} is outside {period}."
    elif year < procedure.cycle.first:
        start = calculation.year_name.of(procedure.cycle.first)
        yield f"{calculation.year_name} is before {start}, when {procedure.title} first runs."


def missed_figures(calculation: Calculation) -> list[Finding]:
    """A warning for each published figure that the calculation does not reproduce."""
    return list(missed.missed_figures(calculation))
