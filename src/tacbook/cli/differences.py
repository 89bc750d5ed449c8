"""What the diff command prints: the changes that its JSON has by key, in words."""

from collections.abc import Iterable, Mapping
from typing import Any

from tacbook.analysis.bridge import REVISED, name_of_revision
from tacbook.base.words import capitalised
from tacbook.cli.messages import warn
from tacbook.cli.terminal import print_table
from tacbook.equations import Input, Parameter
from tacbook.equations.amounts import decimals_at, signed, tonnes, with_unit
from tacbook.equations.rounding import exact
from tacbook.errors import quoted
from tacbook.records.differences import between
from tacbook.records.opening import Opened, open_both
from tacbook.report.elements.grid import NOT_APPLICABLE, Grid, left, right
from tacbook.report.plain_text import year_rows
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import IN_TONNES, ValueKey, key_of, typed_key

_GROUPS = {
    "inputs": "Input",
    "revised_data": REVISED,
    "parameters": "Parameter",
    "readings": "Reading",
    "branches": "Case or bound",
    "decision": "Decision",
    "history": "History",
    "assessment": "Assessment",
    "other": "Other input",
}
_OF_DECISIONS = {"exceptional_circumstances": "Exceptional Circumstances exist", "reason": "Reason"}


class _Wording:
    """The words for one section's keys and values.

    They come from whichever side has the key, and from the later side if both have it.
    """

    def __init__(self, sides: list[tuple[Opened, str]]) -> None:
        """``sides`` has each of the two years, with the section's name in it."""
        self.title = ""
        # These two go by a group and a key.
        self._quantities: dict[tuple[str, str], Input | Parameter] = {}
        self._names = {("decision", key): words for key, words in _OF_DECISIONS.items()}
        self._options: dict[str, Mapping[str, str]] = {}
        is_one_year = len({side.results.year for side, _ in sides}) == 1
        for side, name in sides:
            if name in side.results.procedures:
                self._learn(side, name, side.results.year if is_one_year else "Y")
        later, name = max(reversed(sides), key=lambda side: side[0].results.year)
        self._estimated = later.year_file.estimated_series(name) if later.year_file else {}

    def _learn(self, side: Opened, name: str, year: int | str) -> None:
        stored = side.results.procedures[name]
        procedure = side.procedures.get(name)  # None if a record's inputs cannot be read
        self.title = stored.title or (procedure.title if procedure else name)
        steps = {step.id: step.name for step in stored.steps}
        if procedure is not None:
            for id, equation in procedure.equations.items():
                steps[id] = in_year(equation.quantity.meaning, year)
            self._learn_quantities("inputs", procedure.every_input, year)
            self._learn_quantities("parameters", procedure.parameters, year)
            self._learn_quantities("inputs", _observations_among(stored.inputs, procedure), year)
            for reading in procedure.open_readings:
                self._names["readings", reading.name] = capitalised(reading.meaning)
                self._options[reading.name] = reading.options
        for id, words in steps.items():
            for group in ("branches", "limits", "decision"):
                self._names[group, id] = words
            self._names["decision", id + IN_TONNES] = f"{words} (t)"

    def _learn_quantities(
        self, group: str, quantities: Iterable[Input | Parameter], year: int | str
    ) -> None:
        for quantity in quantities:
            self._quantities[group, key_of(quantity)] = quantity
            self._names[group, key_of(quantity)] = in_year(quantity.meaning, year)

    def heading(self, group: str, key: str) -> str:
        """The heading of the table in which a change goes."""
        quantity = self._quantities.get(("inputs", key))
        if group == "revised_data" and isinstance(quantity, Observation):
            return name_of_revision(self._estimated.get(quantity.series.id, ""))
        return _GROUPS[group]

    def name(self, group: str, key: str) -> str:
        if group == "decision" and key.startswith("checklist."):
            return key.replace("checklist.", "Question ")
        if group in ("history", "assessment"):
            column, _, year = key.rpartition(".")
            return f"{column} for {year}"
        return self._names.get((_group_with_names_for(group), key), key)

    def value(self, group: str, key: str, value: object) -> str:
        if value is None:
            return NOT_APPLICABLE
        if isinstance(value, bool):
            return "yes" if value else "no"
        if not isinstance(value, float | int):
            options = self._options.get(key, {}) if group == "readings" else {}
            return options.get(str(value), str(value))
        quantity = self._quantities.get((_group_with_names_for(group), key))
        if isinstance(quantity, Observation):
            for name, code in quantity.series.codes.items():
                if code == value:
                    return name
        unit = quantity.unit.reported_symbol if quantity else ""
        if group in ("history", "assessment") and key.rpartition(".")[0].endswith(IN_TONNES):
            unit = "t"
        return with_unit(exact(value), unit)


def _group_with_names_for(group: str) -> str:
    """Revised past data are inputs, and have the same names and units."""
    return "inputs" if group == "revised_data" else group


def _observations_among(keys: Iterable[str], procedure: Procedure) -> list[Observation]:
    """The values of a series that some of the keys name, as survey_t.2020 does."""
    by_column = {typed_key(series.id, series.unit): series for series in procedure.series}
    observations = []
    for key in map(ValueKey.of, keys):
        if key.year is not None and key.column in by_column:
            observations.append(by_column[key.column].at(key.year))
    return observations


def print_differences(a: str, b: str) -> None:
    first, second = open_both(a, b)
    changes = between(first, second)
    for side in ("a", "b"):
        about = changes[side]
        print(f"{side.upper()}: {about['name']} ({about['year']}, {about['status']})")
    if first.results.year != second.results.year:
        print("Y is each one's own year.")
    for name, section in changes["procedures"].items():
        sides = [(first, section.get("name_in_a", name)), (second, name)]
        wording = _Wording(sides)
        only = f", only in {section['only_in'].upper()}" if section["only_in"] else ""
        print(f"\n{capitalised(wording.title)} ({name}){only}")
        if "name_in_a" in section:
            print(f"In A its section is {section['name_in_a']}.")
        _print_section(section, wording, bool(first.year_file and second.year_file))
        _print_limits(section["limits"], wording, _decided(*sides[0]), _decided(*sides[1]))
    if changes["document"]:
        body = [
            [change["key"], _or_not_applicable(change["a"]), _or_not_applicable(change["b"])]
            for change in changes["document"]
        ]
        print_table(Grid.of(left("Document", "A", "B"), body))
    if changes["files"]:
        # A name is made safe to print as in a message, but without the quotation marks.
        body = [[quoted(file["key"], 200)[1:-1], _fate(file)] for file in changes["files"]]
        print_table(Grid.of(left("Notebook or other file", "Difference"), body))
    for side, opened in (("A", first), ("B", second)):
        warn(
            [
                f"the figures under {side} use a step's last outputs, which are out of date: {why}"
                for why in opened.out_of_date
            ]
        )


def _decided(side: Opened, name: str) -> Mapping[str, float]:
    """The limits that the working group set in a section, if this side has that section."""
    stored = side.results.procedures.get(name)
    return stored.decided if stored else {}


def _or_not_applicable(words: str | None) -> str:
    return words or NOT_APPLICABLE


def _fate(file: Mapping[str, Any]) -> str:
    if file["a"] is None:
        return "only in B"
    if file["b"] is None:
        return "only in A"
    return "changed"


def _print_section(section: Mapping[str, Any], wording: _Wording, has_inputs: bool) -> None:
    for formula in section["formulas"]:
        print(f"\nChanged in the procedure: {formula['name']}")
        print(f"  A: {_or_not_applicable(formula['a'])}")
        print(f"  B: {_or_not_applicable(formula['b'])}")
    for group in _GROUPS:
        bodies: dict[str, list[list[str]]] = {}
        for change in section[group]:
            key = change["key"]
            in_a = wording.value(group, key, change["a"])
            in_b = wording.value(group, key, change["b"])
            row = [wording.name(group, key), in_a, in_b]
            bodies.setdefault(wording.heading(group, key), []).append(row)
        for title, body in bodies.items():
            is_words = group in ("readings", "branches", "decision", "other")
            sides = left("A", "B") if is_words else right("A", "B")
            print_table(Grid.of(left(title) + sides, body))
    if not has_inputs:
        print("A record's inputs can no longer be read, so only its results are compared.")
    elif not (section["only_in"] or any(section[group] for group in ("formulas", *_GROUPS))):
        print("No input, parameter, reading, case or decision differs.")


def _print_limits(
    limits: list[dict[str, Any]],
    wording: _Wording,
    decided_in_a: Mapping[str, float],
    decided_in_b: Mapping[str, float],
) -> None:
    """A limit that the working group set gets a second row, with the figures that stood."""
    body = []
    for limit in limits:
        key = limit["key"]
        name = wording.name("limits", key)
        if key in decided_in_a or key in decided_in_b:
            stood = {"a": decided_in_a.get(key, limit["a"]), "b": decided_in_b.get(key, limit["b"])}
            body.append([f"{name}, by the procedure", *_limit_cells(limit)])
            body.append([f"{name}, in force", *_limit_cells(limit | stood)])
        else:
            body.append([name, *_limit_cells(limit)])
    print_table(Grid.of(left("Limit") + right("A", "B", "Change", "Per cent"), body))


def _limit_cells(limit: Mapping[str, Any]) -> list[str]:
    """A limit in A and in B, and its change as an amount and as a percentage."""
    a, b = limit["a"], limit["b"]
    decimals = max(decimals_at(a or 0, 0, False), decimals_at(b or 0, 0, False))

    def shown(value: float | None) -> str:
        if value is None:
            return NOT_APPLICABLE
        if "unit" in limit:  # it is not a mass
            return with_unit(f"{value:.5g}", limit["unit"])
        return tonnes(value, decimals)

    if a is None or b is None:
        return [shown(a), shown(b), "", ""]
    return [shown(a), shown(b), signed(shown(b - a), b - a), year_rows.relative_change(a, b)]
