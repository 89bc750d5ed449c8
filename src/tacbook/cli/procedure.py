"""The procedure command, apart from the parsing of its arguments."""

from pathlib import Path

from tacbook.base.words import capitalised, listed
from tacbook.cli.file_output import print_or_save
from tacbook.cli.messages import tell, warn
from tacbook.cli.terminal import print_table
from tacbook.errors import refused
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
    procedures = {name: built_in(name) for name in built_in_names()}
    body = [[n, capitalised(p.title), procedure_rows.period(p)] for n, p in procedures.items()]
    print_table(("Name", "Procedure", "Years"), "lll", body)
    tell("To start from one: tacbook procedure NAME --save my-rule.yml")


def _describe(procedure: Procedure) -> None:
    print(f"{procedure.sources[0].path} has no mistakes. It defines {procedure.title}.")
    for make in (procedure_rows.limits, procedure_rows.inputs, procedure_rows.parameters):
        if (rows := make(procedure)).body:
            print_table(*rows)
    if (parent := procedure.parent) and (changes := rule_differences(parent, procedure)):
        body = [
            [
                in_year(e or "", "Y")
                for e in (described(each, procedure, parent), each.before, each.after)
            ]
            for each in changes
        ]
        print_table(("What differs", capitalised(parent.title), "This file"), "lll", body)
    tell("To see it typeset, add --out FOLDER.")
