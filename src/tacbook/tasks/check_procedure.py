"""Working on a procedure file by itself, before any year's data exists."""

import os
from pathlib import Path

from tacbook.base.progress import Progress, quietly
from tacbook.errors import Place
from tacbook.publish.documents.procedure_report import typeset_procedure
from tacbook.publish.workspace.output_folder import OutputFolder
from tacbook.rules.checks.procedure_file import early_limits, unused_names
from tacbook.rules.checks.year_values import parameter_doubts
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.loading import loader
from tacbook.years.record import refuse_inside_record


def open_procedure(procedure: str | os.PathLike[str]) -> Procedure:
    """Load a procedure, given as a built-in name or as the path of its file."""
    return loader.load(os.fspath(procedure), Path(), Place("procedure", None, ""))


def check_procedure(
    procedure: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    progress: Progress = quietly,
) -> list[str]:
    """Check a procedure file or a built-in one, and return its warnings.

    With ``out``, also typeset it in that folder. Raises InputError with every mistake in it.
    """
    opened = open_procedure(procedure)
    if out is not None:
        folder = OutputFolder(Path(out), "a procedure")
        refuse_inside_record(folder.path)
        typeset_procedure(opened, folder, progress)
    doubts = (str(doubt) for doubt in parameter_doubts(opened))
    return [*unused_names(opened), *early_limits(opened), *doubts]
