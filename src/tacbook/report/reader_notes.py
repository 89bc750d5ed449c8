"""A year's notes and warnings in a reader's words, with nothing about files, keys or commands."""

from tacbook.errors import Finding
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.notes.gathering import notes_of
from tacbook.years.results import Results


def notes_for_a_reader(results: Results, calculation: Calculation) -> list[Finding]:
    """The warnings that bear on a section's limits, and the notes that explain them."""
    return notes_of(calculation)


def warnings_for_the_year(results):
    return []


def notes_on_last_year(calculations, ledgers):
    return []
