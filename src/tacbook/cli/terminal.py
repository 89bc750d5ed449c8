"""What the commands print. Text from a user's file is never taken as markup."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

from tacbook.equations.amounts import signed, tonnes, with_unit
from tacbook.equations.rounding import NO_BREAK_SPACE, exact, rounded
from tacbook.inputs.spelling import canonical
from tacbook.report import rows
from tacbook.rules.calculation import Calculation
from tacbook.rules.notes import notes_of
from tacbook.years.results import Results


def plain(text: str) -> str:
    """With ordinary spaces, so that a figure can be searched for and pasted."""
    return text.replace(NO_BREAK_SPACE, " ")


def print_table(
    headers: Sequence[str], align: str, body: Iterable[Sequence[str]], stream: TextIO | None = None
) -> None:
    """``align`` has l or r for each column. Only a terminal has its lines wrapped to fit."""
    stream = stream or sys.stdout
    lines = [[plain(cell) for cell in row] for row in (headers, *body)]
    if stream.isatty():
        _print_fitted(lines, align, stream)
        return
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print(file=stream)
    for line in lines:
        cells = zip(line, widths, align, strict=True)
        print(
            "  ".join(c.rjust(w) if side == "r" else c.ljust(w) for c, w, side in cells).rstrip(),
            file=stream,
        )
    print(file=stream)


def _print_fitted(lines: list[list[str]], align: str, stream: TextIO) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for header, side in zip(lines[0], align, strict=True):
        right = side == "r"
        table.add_column(
            Text(header), justify="right" if right else "left", no_wrap=right, overflow="fold"
        )
    for line in lines[1:]:
        table.add_row(*map(Text, line))
    Console(file=stream).print(table)


def print_results(results: Results) -> None:
    for calculation in results.calculations.values():
        print(
            f"Limits for {results.year} under {calculation.procedure.title} "
            f"({results.year_file.status})"
        )
        print_table(*rows.limits([calculation]))
        if calculation.section.decided_limits:
            print("The change is to the working group's figure, where it set one.")
        _print_steps(calculation)


def print_what_if(original: Results, changed: Results, changes: Mapping[str, str]) -> None:
    print(f"What if, for {changed.year}: " + ", ".join(f"{k} = {v}" for k, v in changes.items()))
    for name, after in changed.calculations.items():
        before = original.calculations[name]
        if any(canonical(key).startswith(f"{name}.") for key in changes):
            earlier = {each.name: each for each in before.rule.limits}
            pairs = [(earlier[b.name], b) for b in after.rule.listed_limits if b.name in earlier]
            body = [
                [
                    after.limit_name(b),
                    before.amount(a.step),
                    after.amount(b.step),
                    *rows.change(b.step, before.limits[a.name], after.limits[b.name]),
                ]
                for a, b in pairs
            ]
            print_table(("Limit", "Original", "What if", "Change", "Per cent"), "lrrrr", body)
            _print_steps(after)


def _print_steps(calculation: Calculation) -> None:
    print_table(
        ("Step", "Equation", "Value", "Case or bound"),
        "llrl",
        (rows.step(calculation, step) for step in calculation.steps if not step.detail),
    )
    for sentence in rows.findings(calculation.section):
        print(sentence)
    for note in notes_of(calculation):
        if not note.is_warning:
            print(plain(f"Note: {note.text}"))


_GROUPS = {
    "inputs": "Input",
    "revised_data": "Revised past data",
    "parameters": "Parameter",
    "readings": "Reading",
    "branches": "Case or bound",
    "decision": "Decision",
}


def print_differences(changes: Mapping[str, Any]) -> None:
    for side in "ab":
        print(
            f"{side.upper()}: {changes[side]['name']} ({changes[side]['year']}, "
            f"{changes[side]['status']})"
        )
    for name, found in changes["procedures"].items():
        print()
        print(name + (f", only in {found['only_in'].upper()}" if found["only_in"] else ""))
        if "name_in_a" in found:
            print(f"In A its section is {found['name_in_a']}.")
        for each in found["formulas"]:
            print(f"\nChanged in the procedure: {each['name']} ({each['key']})")
            print(f"  A: {_shown(each['a'])}\n  B: {_shown(each['b'])}")
        for group, title in _GROUPS.items():
            if found[group]:
                body = [
                    [each["key"], _shown(each["a"]), _shown(each["b"])] for each in found[group]
                ]
                print_table(
                    (title, "A", "B"), "lll" if group in ("branches", "decision") else "lrr", body
                )
        if not (found["only_in"] or any(found[group] for group in ("formulas", *_GROUPS))):
            print("No input, parameter, reading, case or decision differs.")
        _print_limit_changes(found["limits"])


def _print_limit_changes(limits: Iterable[Mapping[str, Any]]) -> None:
    def row(limit: Mapping[str, Any]) -> list[str]:
        def shown(value: float) -> str:
            return with_unit(f"{value:.5g}", limit["unit"]) if "unit" in limit else tonnes(value)

        a, b, change = limit["a"], limit["b"], ["", ""]
        if a is not None and b is not None:
            change = [signed(shown(b - a), b - a), rows.relative_change(a, b)]
        return [
            limit["key"],
            *(rows.NOT_APPLICABLE if v is None else shown(v) for v in (a, b)),
            *change,
        ]

    body = map(row, limits)
    print_table(("Limit", "A", "B", "Change", "Per cent"), "lrrrr", body)


def _shown(value: object) -> str:
    if isinstance(value, float):
        return exact(value)
    return rows.NOT_APPLICABLE if value is None else str(value)


def print_audit(entries: Iterable[Mapping[Any, Any]]) -> None:
    """To standard error, since standard output has the series."""
    counts = ("rows_in", "rows_removed", "tonnes_in", "tonnes_removed", "tonnes_added")
    body = [
        [
            each["step"],
            each["rule"],
            *(rounded(each[name]) for name in counts),
            each["values_removed"],
        ]
        for each in entries
    ]
    headers = ["Step", "Rule", *(name.replace("_", " ").capitalize() for name in counts)]
    print_table([*headers, "Values removed (rows)"], f"ll{'r' * len(counts)}l", body, sys.stderr)
