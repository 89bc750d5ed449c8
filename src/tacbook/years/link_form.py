"""The keys by which an input names the cell that holds it."""

import re
from dataclasses import replace
from typing import Any

from tacbook.errors import quoted
from tacbook.inputs import values
from tacbook.inputs.forms import Either, Form, Items, Keys, Value
from tacbook.inputs.numbers import season_start
from tacbook.rules.definition.links import RowYear

LINKED = "linked"
# What a link must have under each of these keys.
REQUIRED = {
    "file": "the table's path",
    "column": "the header of the column that has the value",
    "year": "the year of the row, such as Y-1 or 2015",
}
_COUNTED = r"[Yy](?: *([-+−–]) *([0-9]{1,3}))?"
_FIXED = "[12][0-9]{3}"


def link_form(table: Keys) -> Keys:
    """The keys of a link, which are those of a ``table`` with its column and its year."""
    typed_year = {"type": "string", "pattern": f"^({_COUNTED}|{_FIXED}(/[0-9]{{2,4}})?)$"}
    year = Value(_row_year, {"anyOf": [{"type": "integer"}, typed_year]})
    keys: dict[str, Form] = {
        **table.known,
        "column": Value(_header, {"type": ["string", "number"]}, "The column's header"),
        "year": Items(year, "The row's year, such as Y-1; for a list, one for each item"),
        LINKED: Value(_always_linked, {"const": True}),
    }
    return replace(
        table, known=keys, short="", rules={"type": "object", "required": list(REQUIRED)}
    )


def or_link(typed: Value, link: Keys) -> Either:
    """The form of an input that may be typed, or may be a link."""
    lone = replace(typed, description="")
    return Either(lone, link, typed.description, blank_is_lone=True, list_is_lone=True)


def _header(value: Any) -> str:
    return values.printable(values.typed(value, REQUIRED["column"]))


def _row_year(value: Any) -> RowYear:
    text = values.typed(value, REQUIRED["year"])
    if counted := re.fullmatch(_COUNTED, text):
        years = int(counted[2] or 0)
        return RowYear(years if counted[1] == "+" else -years, moves=True)
    if re.fullmatch(_FIXED, text):
        return RowYear(int(text), moves=False)
    if start := season_start(text):
        return RowYear(start, moves=False)
    raise ValueError(f"{quoted(text)} is not a year; expected {REQUIRED['year']}")


def _always_linked(value: Any) -> bool:
    if not values.flag_field("").read(value):
        raise ValueError("is always true of an input that names a cell; or type the number instead")
    return True
