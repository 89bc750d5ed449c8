"""Checking a year file's keys and values, so that every problem is found in one pass."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from tacbook.base.words import listed
from tacbook.errors import Problem, quoted
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.tables.source import DECIMAL_MARKS
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules import PROCEDURES
from tacbook.years.schema import known_paths, year_model

_MOST_KEYS_LISTED = 16


def validated(tree: Tree) -> tuple[dict[str, Any], list[Problem]]:
    """The good values, converted, and the problems with the rest."""
    model = year_model(
        tuple(name for name in PROCEDURES if name in tree.data), frozenset(_keys(tree.data))
    )
    context = {"mark": DECIMAL_MARKS.get(canonical(str(tree.data.get("decimal"))))}
    data, problems = tree.data, []
    try:
        checked = model.model_validate(data, context=context)
    except ValidationError as failure:
        for error in failure.errors():
            problems.append(tree.problem(error["loc"], _message(error, tree)))
            data = _without(data, error["loc"])
        checked = model.model_validate(data, context=context)
    return _plain(checked), problems


def _keys(data: Any) -> Iterator[str]:
    for key, value in data.items() if isinstance(data, dict) else ():
        yield key
        yield from _keys(value)


def _plain(model: Any) -> Any:
    if not hasattr(model, "model_fields_set"):
        return model
    return {key: _plain(value) for key, value in model if key in model.model_fields_set}


def _without(data: dict[str, Any], path: KeyPath) -> dict[str, Any]:
    key, rest = str(path[0]), path[1:]
    if rest and isinstance(data[key], dict):
        return {**data, key: _without(data[key], rest)}
    return {each: value for each, value in data.items() if each != key}


def _message(error: ErrorDetails, tree: Tree) -> str:
    if error["type"] == "extra_forbidden":
        return _unknown_key(error["loc"], tree)
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    return f"expected 'key: value' lines indented under it, not {quoted(error['input'])}"


def _unknown_key(path: KeyPath, tree: Tree) -> str:
    known = list(known_paths())
    key, parent = str(path[-1]), path[:-1]
    homes = [each[:-1] for each in known if each[-1] == key]
    in_this_file = [h for h in homes if not h or h[0] == "document" or h[0] in tree.data]
    nearby = [home for home in in_this_file if home[:1] == parent[:1]] or in_this_file
    if nearby or (homes and not parent):
        places = [
            f"under {dotted(home)}:" if home else "at the top level" for home in nearby or homes
        ]
        return f"is misplaced; it belongs {listed(places, 'or')}"
    siblings = [str(each[-1]) for each in known if each[:-1] == parent]
    if guess := nearest(key, siblings):
        return f"unknown key; did you mean {guess}?"
    if not siblings:
        return "unknown key; this procedure has nothing to set here"
    shown = [each for each in siblings if not each.endswith("_kt")]
    more = ", …" if len(shown) > _MOST_KEYS_LISTED else ""
    return f"unknown key; expected one of {', '.join(shown[:_MOST_KEYS_LISTED])}{more}"
