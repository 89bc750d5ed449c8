"""The procedure command, apart from the parsing of its arguments."""

from pathlib import Path

from tacbook.base.words import capitalised, listed
from tacbook.cli.file_output import print_or_save
from tacbook.cli.messages import tell, warn
from tacbook.cli.terminal import print_table
from tacbook.errors import refused
from tacbook.report.elements.grid import Grid, left
from tacbook.report.plain_text import procedure_rows
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.differences import described, rule_differences
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading.loader import built_in
from tacbook.tasks.check_procedure import check_procedure, open_procedure


def show_procedure(typed: str | None, out: Path | None, save: Path | None) -> None:
    if save is not None and out is not None:
        raise refused("--save", "cannot go with --out, which typesets; give one at a time")
    if save is not None and (typed is None or not open_procedure(typed).built_in):
        names = listed(built_in_names(), "or")
        raise refused("--save", f"needs a built-in procedure to copy; expected {names}")
    if typed is None:
        if out is not None:
            raise refused("--out", "needs a procedure to typeset; give its name or its file")
        _list_built_in()
        return
    warnings = check_procedure(typed, out, progress=tell)
    procedure = open_procedure(typed)
    if out is not None:
        print(out)
    elif procedure.built_in:
        print_or_save(procedure.sources[0].content, save)
    else:
        _describe(procedure)
    warn(warnings)


def _list_built_in() -> None:
    body = []
    for name in built_in_names():
        procedure = built_in(name)
        body.append([name, capitalised(procedure.title), procedure_rows.period(procedure)])
    print_table(Grid.of(left("Name", "Procedure", "Years"), body))
    tell("To start from one: tacbook procedure NAME --save my-rule.yml")


def _describe(procedure: Procedure) -> None:
    print(f"{procedure.sources[0].path} has no mistakes. It defines {procedure.title}.")
    for grid_of in (procedure_rows.limits, procedure_rows.inputs, procedure_rows.parameters):
        grid = grid_of(procedure)
        if grid.rows:
            print_table(grid)
    if procedure.parent:
        _print_changes(procedure.parent, procedure)
    tell("To see it typeset, add --out FOLDER.")


def _print_changes(parent: Procedure, procedure: Procedure) -> None:
    """Print how a procedure differs from the one that it extends, if it does."""
    body = []
    for change in rule_differences(parent, procedure):
        cells = (described(change, procedure, parent), change.before, change.after)
        body.append([in_year(cell or "", "Y") for cell in cells])
    if body:
        print_table(Grid.of(left("What differs", capitalised(parent.title), "This file"), body))
