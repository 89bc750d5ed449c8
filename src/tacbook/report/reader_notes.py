"""A year's notes and warnings in a reader's words, with nothing about files, keys or commands.

Each finding is given those words where it is made. A few warnings are stored with a year's inputs
as the terminal's text alone, so those are made again from the ledger, which is stored too.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from tacbook.base.words import capitalised, listed
from tacbook.errors import Finding
from tacbook.report.plain_text.last_year import as_announced, what_they_are_against
from tacbook.report.plain_text.year_rows import earlier_stages
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.notes.gathering import notes_of, outside_period
from tacbook.years.ledger import disagreements
from tacbook.years.ledger.entries import LedgerEntry
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.results import Results


def notes_for_a_reader(results: Results, calculation: Calculation) -> list[Finding]:
    """One section's warnings, notes and evidence. Each message is plain text for a reader."""
    ledger = results.ledger(calculation.name)
    findings = notes_of(calculation)
    findings += _held_without_revision(calculation, ledger)
    findings += disagreements.disagreement_warnings(calculation, ledger)

    is_invented = results.year_file.status == "illustrative"
    in_the_notice = list(outside_period(calculation)) if is_invented else []
    made_again = {
        warning.message: warning for warning in _doubts_of_held(results, calculation, ledger)
    }
    notes = []
    for finding in findings:
        if finding.is_about_files or finding.is_restated or finding.message in in_the_notice:
            continue
        words = made_again.get(finding.message, finding).for_reader or finding.message
        notes.append(Finding.note(words, finding.kind))
    return list(dict.fromkeys(notes))


def _held_without_revision(calculation: Calculation, ledger: Ledger) -> Iterator[Finding]:
    """A note for each held figure that was taken from a year whose revision is not known."""
    procedure = calculation.procedure
    for previous, course in procedure.courses.required.items():
        if previous.id not in calculation.section.origin.taken_from or len(course.limits) == 1:
            continue
        passed = ledger.passed_to(procedure, previous)
        if passed and not passed.is_final:
            name, figure = (
                calculation.wording.meaning(previous),
                calculation.wording.amount(previous),
            )
            yield Finding.note(f"{name} is taken as {figure}, since its revision is not known.")


def _doubts_of_held(
    results: Results, calculation: Calculation, ledger: Ledger
) -> Iterator[Finding]:
    """The warnings that a held section may have been given, as far as its ledger can tell."""
    if not calculation.section.origin.doubts_of_held:
        return
    for entry in ledger.standing:
        yield disagreements.from_another_series(entry.found_in, results.year_file.name)
        yield disagreements.from_another_rule(entry, calculation.procedure)
    yield from _changes_while_held(calculation, ledger)


def _since_it_ran(ledger: Ledger) -> list[LedgerEntry]:
    """The entries that a ledger has, from the year in which the rule last ran up to last year."""
    if ledger.last_run is None or not ledger.standing:
        return []
    first, last = ledger.last_run, ledger.standing[0]
    between = [entry for entry in ledger.recorded if first.year < entry.year < last.year]
    return [first] if first.year == last.year else [first, *between, last]


def _changes_while_held(calculation: Calculation, ledger: Ledger) -> Iterator[Finding]:
    """A warning for each figure that changed between two of those entries, for any reason."""
    for before, held in pairwise(_since_it_ran(ledger)):
        yield from disagreements.while_held(calculation.procedure, before, held, True)


def warnings_for_the_year(results: Results) -> list[str]:
    """The warnings about earlier years. One that leaves nothing unchecked is left out."""
    unexplained = set(results.edition.warnings)
    warnings = []
    for name, calculation in results.calculations.items():
        for change in _changes_while_held(calculation, results.ledger(name)):
            in_the_terminal = f"{name}: {change.message}"
            if in_the_terminal in unexplained:
                unexplained.remove(in_the_terminal)
                warnings.append(change.for_reader)
    if unexplained:
        calculations = list(results.calculations.values())
        unchecked = {
            calculation.name: list(_left_unchecked(calculation, results.ledger(calculation.name)))
            for calculation in calculations
        }
        warnings += _each_said_once(calculations, unchecked)
    return list(dict.fromkeys(warnings))


def _left_unchecked(calculation: Calculation, ledger: Ledger) -> Iterator[str]:
    """What is not known of a section's past, and so may be what a stored warning is about."""
    if not ledger.standing:
        yield "The figures used here could not be checked against last year's results."
    years = [entry.year for entry in _since_it_ran(ledger)]
    if any(later - earlier > 1 for earlier, later in pairwise(years)):
        since = calculation.year_name.of(years[0])
        yield f"It is not confirmed that the limits set for {since} were held in every year since."
    if calculation.section.stage > 0 and not ledger.announced:
        yield "This year's earlier limits could not be checked against those that were announced."


def notes_on_last_year(
    calculations: Sequence[Calculation], ledgers: Mapping[str, Ledger]
) -> list[str]:
    """What the table of limits says of its earlier meetings, and of last year's figures."""
    sources = {
        calculation.name: list(_source_of_last_year(calculation, ledgers[calculation.name]))
        for calculation in calculations
    }
    notes = [
        _earlier_meetings(calculations, ledgers),
        *what_they_are_against(calculations, ledgers),
        *_each_said_once(calculations, sources),
    ]
    return [note for note in notes if note]


def _earlier_meetings(calculations: Sequence[Calculation], ledgers: Mapping[str, Ledger]) -> str:
    """A sentence on the columns of the earlier stages. Empty if there are none."""
    earlier = earlier_stages(calculations)
    for calculation in calculations:
        ledger = ledgers[calculation.name]
        for stage in ledger.announced:
            if earlier and disagreements.rewritten(calculation, ledger, stage):
                return (
                    f"Those under {listed(earlier)} are worked from the present data, and some "
                    "differ from what was announced."
                )
    return as_announced(calculations, ledgers)


def _source_of_last_year(calculation: Calculation, ledger: Ledger) -> Iterator[str]:
    """Where last year's figures are from. A ledger has notes only if that is not its own series."""
    if ledger.notes and ledger.standing:
        yield "Any figure for last year that was not given is from another series of results."
    elif ledger.notes:
        yield "Several series of results could be last year's, so no figure is taken from them."
    for difference in disagreements.differences_from_another_series(calculation, ledger):
        yield f"{difference.for_reader} Those results may be another stock's."


def _each_said_once(
    calculations: Sequence[Calculation], by_section: Mapping[str, list[str]]
) -> list[str]:
    """The sections' sentences. One that is not true of them all comes after their titles."""
    titles_of: dict[str, list[str]] = {}
    for calculation in calculations:
        for sentence in by_section[calculation.name]:
            titles_of.setdefault(sentence, []).append(capitalised(calculation.title))
    return [
        sentence if len(titles) == len(calculations) else f"{listed(titles)}: {sentence}"
        for sentence, titles in titles_of.items()
    ]
