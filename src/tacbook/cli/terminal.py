"""What the commands print. Text from a user's file is never taken as markup."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

from tacbook.cli.encodings import as_printed
from tacbook.equations.rounding import NO_BREAK_SPACE, rounded
from tacbook.inputs.spelling import canonical
from tacbook.report.plain_text import last_year, year_rows
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.notes.gathering import notes_of
from tacbook.years.results import Results


def plain(text: str) -> str:
    """With ordinary spaces, so that a figure can be searched for and pasted."""
    return text.replace(NO_BREAK_SPACE, " ")


def print_table(
    headers: Sequence[str], align: str, body: Iterable[Sequence[str]], stream: TextIO | None = None
) -> None:
    """``align`` has l or r for each column. Only a terminal has its lines wrapped to fit."""
    stream = stream or sys.stdout
    lines = [[as_printed(plain(cell), stream) for cell in row] for row in (headers, *body)]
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
        whose = calculation.section.own_title
        print(
            f"{f'{whose}: limits' if whose else 'Limits'} for {results.year_name} under "
            f"{calculation.procedure.title} ({results.year_file.status})"
        )
        ledgers = results.edition.ledgers
        print_table(*year_rows.limits([calculation], ledgers))
        if calculation.section.decided_limits:
            print("The change is to the working group's figure, where it set one.")
        for sentence in last_year.what_they_are_against([calculation], ledgers):
            print(plain(sentence))
        _print_steps(calculation)


def print_what_if(original: Results, changed: Results, changes: Mapping[str, str]) -> None:
    print(
        f"What if, for {changed.year_name}: " + ", ".join(f"{k} = {v}" for k, v in changes.items())
    )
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
                    *year_rows.change(b.step, before.limits[a.name], after.limits[b.name]),
                ]
                for a, b in pairs
            ]
            if after.section.own_title:
                print(f"\n{after.section.own_title}")
            print_table(("Limit", "Original", "What if", "Change", "Per cent"), "lrrrr", body)
            _print_steps(after)


def _print_steps(calculation: Calculation) -> None:
    print_table(
        ("Step", "Equation", "Value", "Case or bound"),
        "llrl",
        (year_rows.step(calculation, step) for step in calculation.steps if not step.detail),
    )
    for sentence in year_rows.findings(calculation):
        print(sentence)
    for note in notes_of(calculation):
        if not note.is_warning:
            print(plain(f"Note: {note.text}"))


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
