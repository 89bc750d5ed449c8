"""What the commands print. Text from a user's file is never taken as markup."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tacbook.equations.rounding import NO_BREAK_SPACE
from tacbook.procedures.calculation import Calculation
from tacbook.report import rows
from tacbook.results import Results

# Wide enough that nothing wraps when the output goes to a file.
_FILE_WIDTH = 200


def _console() -> Console:
    return Console(width=None if sys.stdout.isatty() else _FILE_WIDTH, highlight=False)


def plain(text: str) -> str:
    """With ordinary spaces, so that a figure can be searched for and pasted."""
    return text.replace(NO_BREAK_SPACE, " ")


def print_heading(text: str) -> None:
    _console().print(Text(plain(text), style="bold"))


def print_table(headers: Sequence[str], align: str, body: Iterable[Sequence[str]]) -> None:
    """``align`` has l or r for each column."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for header, side in zip(headers, align, strict=True):
        right = side == "r"
        table.add_column(
            Text(plain(header)),
            justify="right" if right else "left",
            no_wrap=right,
            overflow="fold",
        )
    for row in body:
        table.add_row(*(Text(plain(cell)) for cell in row))
    _console().print(table)


def print_results(results: Results) -> None:
    for calculation in results.calculations.values():
        print_heading(
            f"Limits for {results.year} under {calculation.procedure.short_title} "
            f"({results.year_file.status})"
        )
        _print_calculation(calculation)


def _print_calculation(calculation: Calculation) -> None:
    print_table(*rows.limits([calculation]))
    if (departures := rows.departures([calculation])).body:
        print_table(*departures)
    print_table(
        ("Step", "Equation", "Value", "Case or bound"),
        "llrl",
        (rows.step(calculation, step) for step in calculation.steps if not step.detail),
    )
    for decision in calculation.section.decisions:
        print(f"Decision: {rows.finding(decision)}. {decision.reason}")
    for note in calculation.notes:
        if not note.is_warning:
            print(plain(f"Note: {note.text}"))
