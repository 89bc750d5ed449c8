"""The ``new`` command's work: choosing what a year file starts from, and writing its files."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from tacbook.base import resources
from tacbook.base.folders import write_new_files
from tacbook.base.litter import is_litter
from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.errors import InputError, Place, refused
from tacbook.inputs.numbers import season_start
from tacbook.inputs.values import year_argument
from tacbook.records import record
from tacbook.records.new_year.carried_document import CarriedDocument
from tacbook.records.new_year.procedure_copies import ProcedureCopies, is_outdated, path_from
from tacbook.records.new_year.templates import LastYear, NewSection, YearTemplate
from tacbook.records.opening import open_year
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.file_form import LONGEST_CYCLE
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.loading import loader
from tacbook.years import record_folders
from tacbook.years.finding import SUFFIXES, find_year_file
from tacbook.years.procedures import is_section_name
from tacbook.years.year_file import read_year_file

_OTHER_KINDS = re.compile(rb"^(simulations|equations|extends|projections) *:", re.MULTILINE)


def new_year(
    year: int | str,
    source: str | os.PathLike[str] | None = None,
    *,
    procedures: Sequence[str | os.PathLike[str]] = (),
    out: str | os.PathLike[str] | None = None,
    progress: Progress = quietly,
) -> list[Path]:
    """Write a year file and its tables, with TODO wherever a value is due; return their paths.

    ``source`` is last year's file or record, and ``procedures`` has built-in names or paths. With
    neither, the source is looked for under a name with last year in it, or with an earlier year
    whose limits still hold. ``year`` may be a season, such as "2024/25". ``out`` defaults to
    params/YEAR.yml. A record's own procedure files, notebooks and other files are copied beside it.
    No file is overwritten.
    """
    season = season_start(year)
    year = year_argument(year, "YEAR")
    place = Place("--procedure", None, "")
    asked = list(dict.fromkeys(loader.load(os.fspath(each), Path(), place) for each in procedures))
    if source is None and not asked:
        source = _last_years_source(year)
    last = None if source is None else _last_year(source, year)
    name = str(year)
    if last is not None and str(last.file.year) in last.file.name:
        name = last.file.name.replace(str(last.file.year), name)
    path = Path("params", f"{name}.yml") if out is None else Path(out)
    record.refuse_inside_record(path)
    copies, sections = ProcedureCopies(path.parent, year), []
    if asked:
        sections = list(_asked_for(asked, last, path.parent))
    elif last is not None:
        sections = list(_carried_on(last, copies, path.parent, progress))
    document = CarriedDocument(last.file if last else None, path, year)
    is_season = bool(season or (last and last.file.year_name.is_season))
    template = YearTemplate(YearName(year, is_season), path.stem, last, document)
    texts = {path: template.text(sections)}
    texts |= {path.with_name(name): table for name, table in template.tables.items()}
    files = {each: text.encode() for each, text in texts.items()}
    if path in copies.files:
        raise refused(path, "is the name of the record's procedure file; name another with --out")
    write_new_files(files | copies.files | document.copies, "name another file with --out")
    if last is not None:
        progress(f"Started from {last.title}.")
        folder = record.record_at(Path(source or ""))
        for words in record.misplaced(
            record_folders.versions(folder.parent).values() if folder else ()
        ):
            progress(f"warning: {words}")
    for line in document.remarks():
        progress(line)
    return [*files, *copies.files, *document.copies]


def _asked_for(
    procedures: Sequence[Procedure], last: LastYear | None, folder: Path
) -> Iterator[NewSection]:
    earlier = dict(last.file.procedures) if last else {}
    taken: set[str] = set()
    for procedure in procedures:
        related = [name for name, each in earlier.items() if each.is_related_to(procedure)]
        follows = next((n for n in related if earlier[n].title == procedure.title), "")
        follows = follows or next(iter(related), "")
        # A user's section keeps its name, by which its years are linked.
        kept = follows if follows and not earlier[follows].built_in else ""
        stem = procedure.built_in or kept or _section_name(procedure.sources[0].name)
        names = (stem if number == 1 else f"{stem[:27]}_{number}" for number in count(1))
        taken.add(name := next(each for each in names if each not in taken))
        yield NewSection(name, procedure, path_from(folder, procedure), follows)


def _section_name(file_name: str) -> str:
    stem = re.sub("[^a-z0-9]+", "_", Path(file_name).stem.lower()).strip("_")
    return next(filter(is_section_name, (stem[:31], f"rule_{stem}"[:31].rstrip("_"))))


def _carried_on(
    last: LastYear, copies: ProcedureCopies, folder: Path, progress: Progress
) -> Iterator[NewSection]:
    for name, procedure in last.file.procedures.items():
        # A file that is bundled with tacbook would move with it, so it is copied too.
        is_bundled = procedure.sources[0].path.is_relative_to(resources.PARAMS)
        is_elsewhere = is_bundled and not folder.resolve().is_relative_to(resources.ROOT)
        is_copied = last.file.is_snapshot or is_elsewhere
        typed = copies.add(procedure) if is_copied else path_from(folder, procedure)
        if is_outdated(procedure):
            root = procedure.sources[-1].built_in
            progress(f"warning: the built-in {root} has changed since; the new year uses today's")
        is_today = procedure.built_in and typed == procedure.built_in
        yield NewSection(name, loader.built_in(typed) if is_today else procedure, typed, name)


def _named_for(year: int) -> Path | None:
    """The user's own record or file, under any name with that year in it."""
    wanted = str(year)
    files = {p.stem: p for p in sorted(Path("params").glob("*")) if _may_be_year_file(p)}
    records = record_folders.names_in(record_folders.DEFAULT_FOLDER)
    known = files | {path.name: path for path in records}
    is_on_record = wanted in known and known[wanted].is_dir()
    names = [wanted] if is_on_record else sorted(name for name in known if wanted in name)
    if len(names) > 1:
        raise refused("new", f"{year} has {listed(names)}; choose one with --from")
    return known[names[0]] if names else None


def _last_years_source(year: int) -> Path:
    """Last year's, or an earlier one's if its limits still stood then, before a bundled one."""
    for earlier in range(year - 1, year - 1 - LONGEST_CYCLE, -1):
        if found := _named_for(earlier):
            procedures = open_year(found).procedures.values() if earlier < year - 1 else None
            if procedures is None or any(earlier in e.cycle.before(year) for e in procedures):
                return found
            break
    try:
        return find_year_file(str(year - 1))
    except InputError as error:
        message = f"there is no record or year file named {year - 1}; give --from or --procedure"
        raise refused("new", message) from error


def _may_be_year_file(path: Path) -> bool:
    """A study, a procedure or a file of intervals may have a year in its name too."""
    is_yaml = path.suffix in SUFFIXES and path.is_file() and not is_litter(path.name)
    return is_yaml and not _OTHER_KINDS.search(path.read_bytes())


def _last_year(source: str | os.PathLike[str], year: int) -> LastYear:
    opened = open_year(source)
    if opened.results.year >= year:
        raise refused(opened.path, f"is for {opened.results.year}; expected a year before {year}")
    is_bundled = opened.path.parent == resources.PARAMS
    title = f"the bundled {opened.title}" if is_bundled else opened.title
    file = opened.year_file or read_year_file(opened.path)
    ran = min(each.cycle.latest(file.year) for each in file.procedures.values())
    run = _named_for(ran) if ran < file.year else None
    last_run = read_year_file(open_year(run).path) if run else None
    return LastYear(file, list(opened.results.outcomes(title)), title, last_run)
