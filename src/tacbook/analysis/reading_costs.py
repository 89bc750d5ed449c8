"""What the limits would be if an unclear passage of the procedure were read another way."""

from collections.abc import Iterator
from dataclasses import dataclass

from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.refusals import refusals
from tacbook.rules.definition.procedure import Reading


@dataclass(frozen=True)
class Alternative:
    """The limits under an option of a reading that was not chosen.

    ``limits`` is in tonnes, or None if the procedure gives no answer under this option.
    """

    reading: Reading
    option: str
    limits: dict[str, float] | None


def alternatives(calculation: Calculation) -> Iterator[Alternative]:
    """The limits under each option not chosen, for each open reading that the year meets."""
    section = calculation.section
    for reading in calculation.readings:
        for option in reading.options:
            if option == reading.chosen(section):
                continue
            other = calculation.with_section(section.with_reading(reading.name, option))
            yield Alternative(reading, option, None if refusals(other) else other.limits)
