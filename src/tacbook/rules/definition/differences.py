"""How one procedure differs from another."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from tacbook.equations import Quantity, Range, Unit
from tacbook.equations.rounding import exact
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Series
from tacbook.rules.definition.value_keys import name_in_formulas

DEFINITION_KEYS = ("formula", "cases", "at_least", "at_most", "label", "each_year")
_KINDS = {
    "parameters": "parameter",
    "equations": "equation",
    "shapes": "shape",
    "inputs": "input",
    "tables": "series",
    "limits": "limit",
    "requirements": "requirement",
    "readings": "reading",
    "notes": "note",
    "stages": "stage",
    "every": "calendar",
}
_WORDING = frozenset(
    {
        *("means", "symbol", "source", "heading", "prose", "number", "part_of", "detail"),
        *("decimals", "says", "otherwise", "about", "equations", "plausible", "may_be_zero"),
        *("steady", "note", "advice", "named", "listed"),
    }
)


class Difference(NamedTuple):
    """One way in which an entry differs between two procedures.

    ``aspect`` is "formula", "value" or another key; none if the whole was added or removed.
    """

    kind: str
    name: str
    aspect: str
    before: str | None
    after: str | None
    is_wording: bool

    @property
    def key(self) -> str:
        """Its name with dots, as parameter.rate.value. A formula goes by its name alone."""
        kind = "" if self.kind in ("equation", "shape") else self.kind
        aspect = "" if self.aspect == "formula" else self.aspect
        return ".".join(part for part in (kind, self.name, aspect) if part)

    @property
    def is_value(self) -> bool:
        return self.kind == "parameter" and self.aspect == "value"


def rule_differences(old: Procedure, new: Procedure) -> list[Difference]:
    """The differences between two procedures that can change a number, or what is refused."""
    if old is new:
        return []
    return [each for each in entry_differences(old.stated, new.stated) if not each.is_wording]


def described(change: Difference, *procedures: Procedure) -> str:
    """What changed, in the words of the first of these procedures that has it."""
    words = change.name
    for procedure in reversed(procedures):
        words = _meanings(procedure).get(change.name, words)
    if change.kind in ("shape", "limit", "requirement", "reading", "note", "stage", "calendar"):
        words = f"{change.kind} “{words}”"
    aspect = change.aspect.replace("_", " ")
    return words if aspect in ("", "formula", "value") else f"{words}: {aspect}"


def _meanings(procedure: Procedure) -> dict[str, str]:
    """What each of a procedure's names means, in words."""
    named: list[Quantity | Series] = [*procedure.parameters, *procedure.inputs, *procedure.series]
    meanings = {quantity.id: quantity.meaning for quantity in named}
    for quantity in procedure.inputs:
        meanings[name_in_formulas(quantity.id)] = quantity.meaning
    for name, equation in procedure.equations.items():
        meanings[name] = equation.quantity.meaning
        if equation.number:
            meanings[name] += f" (equation {equation.number})"
    for reading in procedure.readings:
        meanings[reading.name] = reading.meaning
    return meanings


def entry_differences(old: Entry, new: Entry) -> Iterator[Difference]:
    """The differences between two files' stated rules, including those of wording alone."""
    for group, kind in _KINDS.items():
        before, after = _aspects(old, group), _aspects(new, group)
        for name in dict.fromkeys([*after, *before]):
            was, now = before.get(name), after.get(name)
            is_remark = kind == "note" or (
                kind == "reading" and "options" not in (was or now or ())
            )
            if was is None or now is None:
                yield Difference(kind, name, "", _summary(was), _summary(now), is_remark)
                continue
            for aspect in dict.fromkeys([*now, *was]):
                if _compared(was.get(aspect)) != _compared(now.get(aspect)):
                    is_wording = is_remark or aspect in _WORDING
                    yield Difference(
                        kind, name, aspect, was.get(aspect), now.get(aspect), is_wording
                    )


def _aspects(stated: Entry, group: str) -> dict[str, dict[str, str]]:
    """For each entry of a group, the text of each of its keys."""
    entries: Mapping[str, Any] = stated.get(group) or {}
    if group == "every":
        return {"every": {"value": _text(entries)}} if entries else {}
    if group == "tables":
        entries = {
            f"{table}.{column}": entry
            for table, columns in entries.items()
            for column, entry in columns.items()
        }
    by_name = {}
    for name, entry in entries.items():
        if isinstance(entry, Entry):
            aspects = {
                key: _text(value) for key, value in entry.items() if key not in DEFINITION_KEYS
            }
            if "value" in entry and "unit" in entry:
                aspects["value"] += f" {entry['unit'].symbol}"
            if "options" in entry:
                aspects["options"] = ", ".join(entry["options"])
            if group in ("equations", "shapes"):
                aspects["formula"] = definition_text(entry)
            by_name[name] = aspects
    return by_name


def _summary(aspects: Mapping[str, str] | None) -> str | None:
    """The one text that best stands for an entry that was added or removed."""
    if aspects is None:
        return None
    keys = ("formula", "value", "holds", "options", "means", "warning", "note", "says")
    return next((aspects[key] for key in keys if key in aspects), "present")


def _compared(text: str | None) -> str | None:
    """Text as it is compared, so that spacing and the sign for a power do not count."""
    return text and re.sub(r"\s", "", text).replace("**", "^")


def definition_text(entry: Entry) -> str:
    """An equation, shape or case on one line, much as it was typed."""
    text = entry["formula"].text if "formula" in entry else ""
    text += "; ".join(map(_case_text, entry.get("cases", ())))
    for key in ("at_least", "at_most"):
        bounds = [f"{each.text} ({label})" for label, each in entry.get(key, {}).items()]
        if bounds:
            opening = "; in every case" if "cases" in entry and "in every case" not in text else ","
            text += f"{opening} {key.replace('_', ' ')} {' and '.join(bounds)}"
    span = entry.get("each_year")
    if isinstance(span, Entry):
        text += f"; year by year, {_text(span)}"
    return text


def _case_text(case: Entry) -> str:
    start = f"if {case['when'].text}" if "when" in case else "otherwise"
    return f"{start}: {definition_text(case)}"


def _text(value: Any) -> str:
    match value:
        case Placed():
            return value.text
        case Range():
            return value.describe()
        case Unit():
            return value.symbol
        case bool():
            return str(value).lower()
        case float():
            return exact(value)
        case Entry():
            return ", ".join(f"{key} {_text(each)}" for key, each in value.items())
        case list() | tuple():
            return ", ".join(map(_text, value))
    return str(value)
