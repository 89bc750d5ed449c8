"""The calc command, apart from the parsing of its arguments."""

import json
from collections.abc import Iterable
from pathlib import Path

import tacbook
from tacbook.cli import terminal
from tacbook.cli.file_output import print_or_save
from tacbook.cli.messages import tell, warn
from tacbook.errors import quoted, refused
from tacbook.report.plain_text.last_year import ledger_notes
from tacbook.years.ledger.disagreements import all_disagreements
from tacbook.years.ledger.revised_cells import revised_cells


def print_calculation(
    file: str, as_json: bool, settings: Iterable[str] = (), save: Path | None = None
) -> None:
    changes = changes_in(settings)
    original = tacbook.calculate(file, progress=tell)
    results = original.what_if(changes) if changes else original
    if as_json and changes:
        what_if = {"set": changes, "original_limits": original.limits}
        print_or_save(json.dumps({**results.to_dict(), "what_if": what_if}, indent=2) + "\n", save)
    elif as_json:
        print_or_save(results.to_json(), save)
    elif changes:
        terminal.print_what_if(original, results, changes)
    else:
        terminal.print_results(results)
    warn(results.warnings)
    edition, calculations = original.edition, list(original.calculations.values())
    warn([*all_disagreements(calculations, edition.ledgers), *edition.warnings])
    notes = ledger_notes(calculations, edition.ledgers)
    for name, section in original.year_file.sections.items():
        if section.linked_cells:  # last year's inputs take time to read
            last_year = original.start_of_bridge(name)
            notes += revised_cells(original.year_file, edition.ledgers[name], last_year)
    for note in notes:
        tell(f"note: {note}")


def changes_in(settings: Iterable[str]) -> dict[str, str]:
    """The value for each key, from the --set options."""
    changes = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise refused("--set", f"{quoted(key)} is not of the form KEY=VALUE")
        if key in changes:
            raise refused("--set", f"{quoted(key)} is given twice")
        changes[key] = value
    return changes
