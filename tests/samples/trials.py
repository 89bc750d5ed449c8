"""Small procedure files, with a year to try them on."""

import io
import json
from pathlib import Path

import openpyxl
import pytest

import tacbook
from support.files import table_text, write
from support.programs import libreoffice

YEAR = 2031
SERIES = {
    2025: {"x": 3, "gappy": 5},
    2026: {"x": 1, "gappy": 7},
    2027: {"x": 4},
    2028: {"x": 2, "gappy": 6},
    2029: {"x": 8},
    2030: {"x": 5, "gappy": 12},
}


def procedure_text(equations, **top):
    """An equation may be just its formula. The first is the limit, unless ``limits`` is given."""
    entries = {
        name: {"means": name, **(each if isinstance(each, dict) else {"formula": each})}
        for name, each in equations.items()
    }
    content = {
        "title": "the trial rule",
        "inputs": {name: {"means": f"Input {name}"} for name in ("a", "b", "c", "absent")},
        "tables": {"data": {name: {"means": f"Series {name}"} for name in ("x", "gappy")}},
        "equations": entries,
        "limits": list(entries)[:1],
        **top,
    }
    return json.dumps(content, indent=1, ensure_ascii=False)


def year_for(text, series=SERIES, **values):
    """Writes the procedure and a year file, in which a, b and c are 5, -2 and 3 unless given."""
    write(text, "rule.yml")
    section = {"procedure": "rule.yml", **(values or {"a": 5, "b": -2, "c": 3})}
    if series:
        section["data"] = write(table_text(series), "data.csv").name
    return write(json.dumps({"year": YEAR, "trial": section}, indent=1, ensure_ascii=False))


def results_of(equations, **top):
    return tacbook.calculate(year_for(procedure_text(equations, **top)))


def value_of(equation, **top):
    return results_of({"tac": equation}, **top).limits["trial"]["tac"]


def mistakes(text):
    with pytest.raises(tacbook.InputError) as refusal:
        tacbook.check_procedure(write(text, "rule.yml"))
    return refusal.value.problems


def line_of(words, file="rule.yml"):
    (line,) = (n for n, s in enumerate(Path(file).read_text("utf-8").split("\n"), 1) if words in s)
    return line


def recalculated(content, changes):
    """For each set of changes to named cells, the value that LibreOffice gives every name."""
    book = openpyxl.load_workbook(io.BytesIO(content))  # it saves no cached value
    places = {name: next(each.destinations) for name, each in book.defined_names.items()}
    for number, values in enumerate(changes):
        for name, value in values.items():
            book[places[name][0]][places[name][1]].value = value
        book.save(f"{number}.xlsx")
    files = libreoffice([f"{n}.xlsx" for n in range(len(changes))], "xlsx", "recalculated")
    books = (openpyxl.load_workbook(file, data_only=True) for file in files)
    return [{name: b[sheet][cell].value for name, (sheet, cell) in places.items()} for b in books]
