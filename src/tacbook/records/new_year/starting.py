"""The ``new`` command's work: choosing what a year file starts from, and writing its files."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path

from tacbook.base import resources
from tacbook.base.folders import write_new_files
from tacbook.base.progress import Progress, quietly
from tacbook.errors import Place, refused
from tacbook.inputs.numbers import season_start
from tacbook.inputs.values import year_argument
from tacbook.records.new_year.carried_document import CarriedDocument
from tacbook.records.new_year.earlier_sections import PARAMS, EarlierSection, Start, usual_source
from tacbook.records.new_year.left_behind import left_behind
from tacbook.records.new_year.procedure_copies import ProcedureCopies, is_outdated, path_from
from tacbook.records.new_year.templates import NewSection, SectionTemplate, year_text
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading import loader
from tacbook.years import record
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.past import Past
from tacbook.years.ledger.series_names import name_in, series_of
from tacbook.years.procedures import is_section_name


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
    own_series = series_of(Path(out).stem, year) if out and str(year) in Path(out).stem else None
    is_guessed = source is None and not asked
    if is_guessed:
        source = usual_source(year, own_series)
    start = None if source is None else Start(source, year)
    name = str(year)
    if start and str(start.file.year) in start.file.name:
        name = name_in(year, start.file.name, start.file.year)
    path = PARAMS / f"{name}.yml" if out is None else Path(out)
    record.refuse_inside_record(path)
    copies, sections = ProcedureCopies(path.parent, year), []
    if asked:
        sections = list(_asked_for(asked, start, path.parent, year))
    elif start:
        sections = list(_carried_on(start, copies, path.parent, progress))
    year_name = YearName(year, bool(season or (start and start.file.year_name.is_season)))
    document = CarriedDocument(start.files if start else [], path, year)
    templates = [SectionTemplate(each, year_name, path.stem) for each in sections]
    texts = {path: year_text(year_name, start, document, templates)}
    texts |= {path.with_name(name): text for e in templates for name, text in e.tables.items()}
    files = {each: text.encode() for each, text in texts.items()}
    if path in copies.files:
        raise refused(path, "is the name of the record's procedure file; name another with --out")
    write_new_files(files | copies.files | document.copies, "name another file with --out")
    remarks = []
    if start:
        remarks = [f"Started from {start.title}.", *start.remarks, *_not_carried(start, sections)]
        if is_guessed and own_series not in (None, start.series):
            remarks.append(
                f"warning: {start.title} is not of the same series as {path.name}. Check that its "
                "limits are this stock's, or choose another with --from."
            )
    else:
        remarks = list(_passed_over(asked, year, own_series))
    for line in (*remarks, *document.remarks()):
        progress(line)
    return [*files, *copies.files, *document.copies]


def _passed_over(asked: Sequence[Procedure], year: int, series: str | None) -> Iterator[str]:
    """For a file that is started afresh, though the user has a past under the same procedure."""
    sources = sorted(Past().sources(PARAMS), key=lambda each: (-each.year, each.kind != "record"))
    for procedure in asked:
        for source in sources:
            if source.year not in procedure.cycle.before(year) or series not in (
                None,
                source.series,
            ):
                continue
            earlier = filter(None, map(source.procedure, source.sections))
            if any(map(procedure.is_related_to, earlier)):
                yield (
                    f"Left behind: the limits, tables and choices of {source.found_in}, since "
                    f"--procedure alone starts afresh. To carry them, add --from {source.path}."
                )
                break


def _not_carried(start: Start, sections: Sequence[NewSection]) -> Iterator[str]:
    for name, earlier in start.sections.items():
        followers = [each for each in sections if each.earlier is earlier]
        if not followers:
            yield (
                f"Left behind: the section {name}, with its tables, history and choices, since "
                f"no procedure that was asked for follows {earlier.latest.procedure.title}."
            )
        for section in followers:
            for item in left_behind(earlier, section.procedure):
                yield f"Left behind, of {name}: {item}."


def _asked_for(
    procedures: Sequence[Procedure], start: Start | None, folder: Path, year: int
) -> Iterator[NewSection]:
    earlier = (
        {name: each.latest.procedure for name, each in start.sections.items()} if start else {}
    )
    taken: set[str] = set()
    for procedure in procedures:
        followed = _followed_by(procedure, procedures, earlier)
        for follows in followed or [""]:
            # A user's section keeps its name, by which its years are linked.
            is_own_name = bool(follows) and follows not in built_in_names()
            stem = procedure.built_in or _section_name(procedure.sources[0].name)
            stem = follows if is_own_name else stem
            names = (stem if number == 1 else f"{stem[:27]}_{number}" for number in count(1))
            taken.add(name := next(each for each in names if each not in taken))
            yield NewSection(
                name,
                procedure,
                path_from(folder, procedure),
                start.sections[follows] if start and follows else EarlierSection(),
                start.ledger(name, procedure, follows) if start else Ledger(name, year),
            )


def _followed_by(
    procedure: Procedure, asked: Sequence[Procedure], earlier: Mapping[str, Procedure]
) -> list[str]:
    """The sections that go on under a procedure: all that had it, or one that it revises."""

    def nearness(new: Procedure, old: Procedure) -> int:
        """2 for the same rule, 1 for a revision of it, and 0 for any other relation."""
        if new.title == old.title:
            return 2
        return int(any(each.title == old.title for each in new.lineage))

    related = {name: old for name, old in earlier.items() if old.is_related_to(procedure)}
    best = max((nearness(procedure, old) for old in related.values()), default=0)
    return [
        name
        for name, old in related.items()
        if nearness(procedure, old) == best
        or (
            nearness(procedure, old)
            and not any(nearness(e, old) for e in asked if e is not procedure)
        )
    ]


def _section_name(file_name: str) -> str:
    stem = re.sub("[^a-z0-9]+", "_", Path(file_name).stem.lower()).strip("_")
    return next(filter(is_section_name, (stem[:31], f"rule_{stem}"[:31].rstrip("_"))))


def _carried_on(
    start: Start, copies: ProcedureCopies, folder: Path, progress: Progress
) -> Iterator[NewSection]:
    for name, earlier in start.sections.items():
        procedure = earlier.latest.procedure
        # A file that is bundled with tacbook would move with it, so it is copied too.
        is_bundled = procedure.sources[0].path.is_relative_to(resources.PARAMS)
        is_elsewhere = is_bundled and not folder.resolve().is_relative_to(resources.ROOT)
        is_copied = earlier.latest.file.is_snapshot or is_elsewhere
        typed = copies.add(procedure) if is_copied else path_from(folder, procedure)
        if is_outdated(procedure):
            root = procedure.sources[-1].built_in
            progress(f"warning: the built-in {root} has changed since; the new year uses today's")
        if procedure.built_in and typed == procedure.built_in:
            procedure = loader.built_in(typed)
        yield NewSection(name, procedure, typed, earlier, start.ledger(name, procedure, name))
