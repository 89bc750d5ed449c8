"""A year's results: what ``calc --json`` prints and ``results.json`` holds."""

import json
import os
from collections.abc import Iterator
from typing import Any

from tacbook.equations import Quantity, Step
from tacbook.equations.notation import Notation
from tacbook.equations.rounding import grouped
from tacbook.equations.worked import work
from tacbook.inputs.year_file import YearFile, read_year_file
from tacbook.procedures import PROCEDURES
from tacbook.procedures.calculation import Calculation

FORMAT = 1


class Results:
    """The limits and steps of every procedure in a year file.

    ``year``, ``limits``, ``warnings``, ``to_dict`` and ``to_json`` are public.
    """

    def __init__(self, year_file: YearFile) -> None:
        self.year_file = year_file
        self.year = year_file.year
        self.calculations = {
            name: Calculation(PROCEDURES[name], section)
            for name, section in year_file.sections.items()
        }

    @property
    def limits(self) -> dict[str, dict[str, float]]:
        """Unrounded tonnes, by procedure and then by limit."""
        return {name: calculation.limits for name, calculation in self.calculations.items()}

    @property
    def warnings(self) -> list[str]:
        return [
            f"{name}: {note.text}"
            for name, calculation in self.calculations.items()
            for note in calculation.notes
            if note.is_warning
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "year": self.year,
            "status": self.year_file.status,
            "procedures": {name: _procedure(each) for name, each in self.calculations.items()},
        }

    def to_json(self) -> str:
        # ASCII, so that it survives any console's code page.
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def calculate(file: str | os.PathLike[str]) -> Results:
    """Compute the limits for a year file, given as a path or as a name such as "2008".

    Raises InputError, with every problem in the file, if the input is bad.
    """
    return Results(read_year_file(file))


def _key(quantity: Quantity) -> str:
    return f"{quantity.id}_t" if quantity.unit.is_mass else quantity.id


def _procedure(calculation: Calculation) -> dict[str, Any]:
    procedure = calculation.procedure
    return {
        "limits": calculation.limits,
        "steps": [_step(calculation, step) for step in calculation.steps],
        "notes": [str(note) for note in calculation.notes],
        "inputs": dict(_given(calculation, procedure.inputs)),
        "parameters": dict(_given(calculation, procedure.parameters)),
        "published": {
            _key(check.step): {"printed": float(check.printed), "agrees": check.agrees}
            for check in calculation.published
        },
    }


def _given(calculation: Calculation, quantities: tuple[Quantity, ...]) -> Iterator[tuple[str, Any]]:
    for quantity in quantities:
        given = calculation.is_given(quantity)
        yield _key(quantity), calculation.reported(quantity) if given else None


def _step(calculation: Calculation, step: Step) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": step.id,
        "name": calculation.meaning(step),
        "equation": calculation.equation_number(step),
        "value": calculation.reported(step),
        "unit": step.unit.reported_symbol,
        "applied": "; ".join(calculation.applied(step)),
        "worked": [
            f"{Notation().write(line.numbers)} = {grouped(line.result, '', '-')} "
            f"{step.unit.symbol}".strip()
            for line in work(step, calculation.values).lines
        ],
    }
    if spread := calculation.spread(step):
        entry["range"] = [step.unit.reported(end) for end in spread]
    return entry
