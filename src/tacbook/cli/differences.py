"""What the diff command prints: the changes that its JSON has by key, in words."""

from collections.abc import Mapping
from typing import Any

from tacbook.base.words import capitalised
from tacbook.cli.terminal import print_table
from tacbook.equations.amounts import decimals_at, signed, tonnes, with_unit
from tacbook.equations.rounding import exact
from tacbook.errors import quoted
from tacbook.records.differences import between
from tacbook.records.opening import Opened, open_year
from tacbook.report.plain_text import year_rows
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Observation
from tacbook.years.keys import key_of

_GROUPS = {
    "inputs": "Input",
    "revised_data": "Revised past data",
    "parameters": "Parameter",
    "readings": "Reading",
    "branches": "Case or bound",
    "decision": "Decision",
    "history": "History",
    "assessment": "Assessment",
    "other": "Other input",
}
_OF_DECISIONS = {"exceptional_circumstances": "Exceptional Circumstances exist", "reason": "Reason"}


class _Words:
    """For one section, from whichever side has the key. The later one prevails."""

    def __init__(self, sides: list[tuple[Opened, str]]) -> None:
        self._quantities: dict[tuple[str, str], Any] = {}
        self._names = {("decision", key): words for key, words in _OF_DECISIONS.items()}
        self._options: dict[str, Mapping[str, str]] = {}
        self.title = ""
        is_one_year = len({side.results.year for side, _ in sides}) == 1
        for side, name in sides:
            if name in side.results.procedures:
                self._learn(side, name, side.results.year if is_one_year else "Y")

    def _learn(self, side: Opened, name: str, year: int | str) -> None:
        stored, procedure = side.results.procedures[name], side.procedures.get(name)
        steps = {step.id: step.name for step in stored.steps}
        self.title = stored.title or (procedure.title if procedure else name)
        if procedure is not None:
            steps |= {n: in_year(e.quantity.meaning, year) for n, e in procedure.equations.items()}
            series = {each.id + "_t" * each.unit.is_mass: each for each in procedure.series}
            cells = (key.rpartition(".") for key in stored.inputs)
            observed = [series[column].at(int(y)) for column, _, y in cells if column in series]
            groups = {"inputs": procedure.every_input, "parameters": procedure.parameters}
            for group, quantities in (*groups.items(), ("inputs", observed)):
                for each in quantities:
                    self._quantities[group, key_of(each)] = each
                    self._names[group, key_of(each)] = in_year(each.meaning, year)
            for reading in procedure.open_readings:
                self._names["readings", reading.name] = capitalised(reading.meaning)
                self._options[reading.name] = reading.options
        for id, words in steps.items():
            self._names |= {(group, id): words for group in ("branches", "limits", "decision")}
            self._names["decision", f"{id}_t"] = f"{words} (t)"

    def name(self, group: str, key: str) -> str:
        if group == "decision" and key.startswith("checklist."):
            return key.replace("checklist.", "Question ")
        if group in ("history", "assessment"):
            column, _, year = key.rpartition(".")
            return f"{column} for {year}"
        return self._names.get((group.replace("revised_data", "inputs"), key), key)

    def value(self, group: str, key: str, value: object) -> str:
        quantity = self._quantities.get((group.replace("revised_data", "inputs"), key))
        if value is None or isinstance(value, bool):
            return {None: year_rows.NOT_APPLICABLE, True: "yes", False: "no"}[value]
        if not isinstance(value, float | int):
            options = self._options.get(key, {}) if group == "readings" else {}
            return options.get(str(value), str(value))
        codes = quantity.series.codes if isinstance(quantity, Observation) else {}
        unit = quantity.unit.reported_symbol if quantity else ""
        if group in ("history", "assessment") and key.rpartition(".")[0].endswith("_t"):
            unit = "t"
        figure = with_unit(exact(value), unit)
        return next((name for name, code in codes.items() if code == value), figure)


def print_differences(a: str, b: str) -> None:
    first, second = open_year(a), open_year(b)
    changes = between(first, second)
    for side in "ab":
        about = changes[side]
        print(f"{side.upper()}: {about['name']} ({about['year']}, {about['status']})")
    if first.results.year != second.results.year:
        print("Y is each one's own year.")
    for name, found in changes["procedures"].items():
        sides = [(first, found.get("name_in_a", name)), (second, name)]
        words = _Words(sides)
        only = f", only in {found['only_in'].upper()}" if found["only_in"] else ""
        print(f"\n{capitalised(words.title)} ({name}){only}")
        if "name_in_a" in found:
            print(f"In A its section is {found['name_in_a']}.")
        _print_section(found, words, bool(first.year_file and second.year_file))
        stored = [side.results.procedures.get(key) for side, key in sides]
        _print_limits(found["limits"], words, [each.decided if each else {} for each in stored])
    if document := changes["document"]:
        body = [
            [e["key"], *(e[side] or year_rows.NOT_APPLICABLE for side in "ab")] for e in document
        ]
        print_table(("Document", "A", "B"), "lll", body)
    if files := changes["files"]:
        body = [[quoted(each["key"], 200)[1:-1], _fate(each)] for each in files]
        print_table(("Notebook or other file", "Difference"), "ll", body)


def _fate(file: Mapping[str, Any]) -> str:
    return "only in B" if file["a"] is None else "only in A" if file["b"] is None else "changed"


def _print_section(found: Mapping[str, Any], words: _Words, has_inputs: bool) -> None:
    for each in found["formulas"]:
        print(f"\nChanged in the procedure: {each['name']}")
        for side in "ab":
            print(f"  {side.upper()}: {each[side] or year_rows.NOT_APPLICABLE}")
    for group, title in _GROUPS.items():
        body = [
            [words.name(group, e["key"]), *(words.value(group, e["key"], e[s]) for s in "ab")]
            for e in found[group]
        ]
        if body:
            is_words = group in ("readings", "branches", "decision", "other")
            print_table((title, "A", "B"), "lll" if is_words else "lrr", body)
    if not has_inputs:
        print("A record's inputs can no longer be read, so only its results are compared.")
    elif not (found["only_in"] or any(found[group] for group in ("formulas", *_GROUPS))):
        print("No input, parameter, reading, case or decision differs.")


def _print_limits(
    limits: list[dict[str, Any]], words: _Words, decided: list[Mapping[str, float]]
) -> None:
    """One that the working group set gets a second row, with the figures that stood."""
    body = []
    for limit in limits:
        key, name = limit["key"], words.name("limits", limit["key"])
        if any(key in each for each in decided):
            stood = {s: each.get(key, limit[s]) for s, each in zip("ab", decided, strict=True)}
            body.append([f"{name}, by the procedure", *_limit(limit)])
            body.append([f"{name}, in force", *_limit(limit | stood)])
        else:
            body.append([name, *_limit(limit)])
    print_table(("Limit", "A", "B", "Change", "Per cent"), "lrrrr", body)


def _limit(limit: Mapping[str, Any]) -> list[str]:
    def shown(value: float | None) -> str:
        if value is None:
            return year_rows.NOT_APPLICABLE
        return (
            with_unit(f"{value:.5g}", limit["unit"]) if "unit" in limit else tonnes(value, places)
        )

    a, b, change = limit["a"], limit["b"], ["", ""]
    places = max(decimals_at(each or 0, 0, False) for each in (a, b))
    if a is not None and b is not None:
        change = [signed(shown(b - a), b - a), year_rows.relative_change(a, b)]
    return [shown(a), shown(b), *change]
