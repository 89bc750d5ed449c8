"""What the commands print. Text from a user's file is never taken as markup."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TextIO

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tacbook.cli.encodings import as_printed
from tacbook.equations.rounding import NO_BREAK_SPACE, rounded
from tacbook.inputs.spelling import canonical
from tacbook.report.elements.grid import Column, Grid, left, right
from tacbook.report.plain_text import last_year, year_rows
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.notes.gathering import notes_of
from tacbook.years.results import Results


def plain(text: str) -> str:
    """The text with ordinary spaces, so that a figure can be searched for and pasted."""
    return text.replace(NO_BREAK_SPACE, " ")


def print_table(grid: Grid, stream: TextIO | None = None) -> None:
    """Only a terminal has its lines wrapped to fit."""
    stream, columns = stream or sys.stdout, grid.shown().columns
    rows = [[column.header for column in columns], *grid.plain_rows()]
    lines = [[as_printed(plain(cell), stream) for cell in row] for row in rows]
    if stream.isatty():
        _print_fitted(lines, columns, stream)
        return
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    print(file=stream)
    for line in lines:
        cells = []
        for text, width, column in zip(line, widths, columns, strict=True):
            cells.append(text.rjust(width) if column.right else text.ljust(width))
        print("  ".join(cells).rstrip(), file=stream)
    print(file=stream)


def _print_fitted(lines: list[list[str]], columns: Sequence[Column], stream: TextIO) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for header, column in zip(lines[0], columns, strict=True):
        table.add_column(
            Text(header),
            justify="right" if column.right else "left",
            no_wrap=column.right,
            overflow="fold",
        )
    for line in lines[1:]:
        table.add_row(*map(Text, line))
    Console(file=stream).print(table)


def print_results(results: Results) -> None:
    for calculation in results.calculations.values():
        whose = calculation.section.own_title
        subject = f"{whose}: limits" if whose else "Limits"
        print(
            f"{subject} for {results.year_name} under "
            f"{calculation.procedure.title} ({results.year_file.status})"
        )
        ledgers = results.edition.ledgers
        print_table(year_rows.limit_grid([calculation], ledgers))
        shown = [calculation]
        if year_rows.has_departure(shown) and year_rows.has_last_year(shown, ledgers):
            print("The change is to the working group's figure, where it set one.")
        for sentence in last_year.what_they_are_against([calculation], ledgers):
            print(plain(sentence))
        _print_steps(calculation)


def print_what_if(original: Results, changed: Results, changes: Mapping[str, str]) -> None:
    """Print the limits before and after the changes, for each section that they touch."""
    settings = ", ".join(f"{key} = {value}" for key, value in changes.items())
    print(f"What if, for {changed.year_name}: {settings}")
    for name, after in changed.calculations.items():
        if not any(canonical(key).startswith(f"{name}.") for key in changes):
            continue
        body = _what_if_rows(original.calculations[name], after)
        if after.section.own_title:
            print(f"\n{after.section.own_title}")
        print_table(
            Grid.of(left("Limit") + right("Original", "What if", "Change", "Per cent"), body)
        )
        _print_steps(after)


def _what_if_rows(before: Calculation, after: Calculation) -> list[list[str]]:
    steps_before = {limit.name: limit.step for limit in before.rule.limits}
    rows = []
    for limit in after.rule.listed_limits:
        if limit.name in steps_before:
            amounts = [
                before.wording.amount(steps_before[limit.name]),
                after.wording.amount(limit.step),
            ]
            change = year_rows.change(
                limit.step, before.limits[limit.name], after.limits[limit.name]
            )
            rows.append([after.wording.limit_name(limit), *amounts, *change])
    return rows


def _print_steps(calculation: Calculation) -> None:
    columns = left("Step", "Equation") + right("Value") + left("Case or bound")
    rows = [year_rows.step(calculation, step) for step in calculation.steps if not step.detail]
    print_table(Grid.of(columns, rows))
    for sentence in year_rows.findings(calculation):
        print(sentence)
    for note in notes_of(calculation):
        if not note.is_warning:
            print(plain(f"Note: {note.message}"))


def print_audit(entries: Iterable[Mapping[Any, Any]]) -> None:
    """Print what each step removed. It goes to standard error, as the series has the output."""
    counts = ("rows_in", "rows_removed", "tonnes_in", "tonnes_removed", "tonnes_added")
    body = []
    for entry in entries:
        figures = [rounded(entry[name]) for name in counts]
        body.append([entry["step"], entry["rule"], *figures, entry["values_removed"]])
    headers = [name.replace("_", " ").capitalize() for name in counts]
    columns = left("Step", "Rule") + right(*headers) + left("Values removed (rows)")
    print_table(Grid.of(columns, body), sys.stderr)
