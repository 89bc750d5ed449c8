"""Building a year's report, with what the records say of the years before it."""

import os
from pathlib import Path

from tacbook.base.progress import Progress, quietly
from tacbook.errors import refused
from tacbook.publish.documents.year_build import built, require_trust
from tacbook.publish.workspace.output_folder import DEFAULT_FOLDER, OutputFolder
from tacbook.years.record import refuse_inside_record
from tacbook.years.results import results_of


def build(
    file: str | os.PathLike[str],
    out: str | os.PathLike[str] | None = None,
    *,
    records: str | os.PathLike[str] | None = None,
    trust: bool = False,
    progress: Progress = quietly,
) -> Path:
    """Write the report for a year file to ``out``, by default _build/NAME, and return that folder.

    Earlier years come from ``records``, by default records/ here. ``progress`` is called with a
    line for each stage and each warning. Raises InputError for bad input, and BuildError if a
    stage fails; either way the previous build is left whole. A notebook that is stored in a record
    or a build runs only with ``trust``.
    """
    earlier = None if records is None else Path(records)
    if earlier is not None and not earlier.is_dir():
        raise refused(earlier, "is not a folder of records")
    results = results_of(file, progress, earlier)
    require_trust(results.year_file, trust)
    target = DEFAULT_FOLDER / results.year_file.name if out is None else Path(out)
    folder = OutputFolder(target, "a year")
    refuse_inside_record(folder.path)
    with built(results, results.background(afresh=earlier is not None), progress) as made:
        folder.replace_build(made, progress)
    return folder.path
