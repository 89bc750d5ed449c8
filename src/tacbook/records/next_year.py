"""Starting a year file from last year's."""

import os
from collections.abc import Sequence
from pathlib import Path

from tacbook.base import resources
from tacbook.base.folders import write_new_files
from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.errors import InputError, quoted, refused
from tacbook.inputs.spelling import canonical, nearest
from tacbook.inputs.values import YEARS
from tacbook.records import record
from tacbook.records.opening import open_year
from tacbook.records.templates import LastYear, YearTemplate
from tacbook.rules import PROCEDURES
from tacbook.years.year_file import SUFFIXES, find_year_file, read_year_file


def new_year(
    year: int,
    source: str | os.PathLike[str] | None = None,
    *,
    procedures: Sequence[str] = (),
    out: str | os.PathLike[str] | None = None,
    progress: Progress = quietly,
) -> list[Path]:
    """Write a year file and its tables, with TODO wherever a value is due; return their paths.

    ``source`` is last year's file or record. With neither it nor ``procedures``, that is looked
    for under a name with last year in it. ``out`` defaults to params/YEAR.yml. No file is
    overwritten.
    """
    if year not in YEARS:
        raise refused("YEAR", f"{year} is not a year; expected four digits, such as 2026")
    names = [_procedure_name(each) for each in procedures]
    if source is None and not names:
        source = _last_years_source(year)
    last = None if source is None else _last_year(source, year)
    name = str(year)
    if last is not None and str(last.file.year) in last.file.name:
        name = last.file.name.replace(str(last.file.year), name)
    path = Path("params", f"{name}.yml") if out is None else Path(out)
    record.refuse_inside_record(path)
    template = YearTemplate(year, path.stem, last)
    text = template.text(list(dict.fromkeys(names)) or list(last.file.sections if last else ()))
    files = {path: text, **{path.with_name(name): table for name, table in template.tables.items()}}
    write_new_files(files, "name another file with --out")
    if last is not None:
        progress(f"Started from {last.title}.")
    return list(files)


def _procedure_name(typed: str) -> str:
    if canonical(typed) in PROCEDURES:
        return canonical(typed)
    guess = nearest(canonical(typed), PROCEDURES)
    hint = f"did you mean {guess}?" if guess else f"expected {listed(list(PROCEDURES), 'or')}"
    raise refused("--procedure", f"{quoted(typed)} is unknown; {hint}")


def _last_years_source(year: int) -> Path:
    """The user's own record or file, under any name with last year in it, before a bundled one."""
    last = str(year - 1)
    files = {p.stem: p for p in sorted(Path("params").glob("*")) if p.suffix in SUFFIXES}
    known = files | {path.name: path for path in record.names_in(record.DEFAULT_FOLDER)}
    is_on_record = last in known and known[last].is_dir()
    names = [last] if is_on_record else sorted(name for name in known if last in name)
    if len(names) > 1:
        raise refused("new", f"last year has {listed(names)}; choose one with --from")
    try:
        return known[names[0]] if names else find_year_file(last)
    except InputError as error:
        message = f"there is no record or year file named {last}; give --from or --procedure"
        raise refused("new", message) from error


def _last_year(source: str | os.PathLike[str], year: int) -> LastYear:
    opened = open_year(source)
    if opened.results.year >= year:
        raise refused(opened.path, f"is for {opened.results.year}; expected a year before {year}")
    is_bundled = opened.path.parent == resources.PARAMS
    title = f"the bundled {opened.title}" if is_bundled else opened.title
    file = opened.year_file or read_year_file(opened.path)
    return LastYear(file, list(opened.results.outcomes(title)), title)
