"""Reading a year file."""

import os
import posixpath
import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.errors import Finding, InputError, refused
from tacbook.inputs.files import decode, read_bytes
from tacbook.inputs.forms import Checked, first_at_each_place, raise_any
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.source import DECIMAL_MARKS
from tacbook.inputs.yaml_tree import Tree, TreeLimits, parse_tree
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.definition.year_data import Section
from tacbook.years import snapshot
from tacbook.years.document import FrontMatter, read_document
from tacbook.years.file_form import notebook_key, where_it_belongs, year_form
from tacbook.years.file_source import FileSource, Folder, source_of
from tacbook.years.finding import find_year_file
from tacbook.years.held_limits import EarlierYears, Seeker
from tacbook.years.own_files import OwnFiles, is_code
from tacbook.years.preparation.state import Preparation, as_it_stands, check_uses, up_to_date
from tacbook.years.preparation.steps import STEPS_KEYS, ScriptStep, outputs_of, read_steps
from tacbook.years.procedures import procedures_of
from tacbook.years.sections.reader import read_section
from tacbook.years.sections.typed import TypedSection
from tacbook.years.series import SeriesFile
from tacbook.years.table_files import TableFiles

if TYPE_CHECKING:
    from tacbook.indices.derivation import Derivation

LIMITS = TreeLimits(file_bytes=256 * 1024, values=10_000, aliases=100)


@dataclass(frozen=True)
class YearFile:
    """A year file that has been read and checked, so that each of its procedures can run.

    ``content`` is the bytes that were read, and ``tables`` those of each table, by its key. ``raw``
    has the raw tables that were read, and ``raw_names`` the typed path of each, by checksum.
    ``own_files`` has the analyst's own by their paths, and ``notebooks`` the path of any section's
    own notebook. ``preparation`` has the scripts that prepare its data.
    """

    path: Path
    file_source: FileSource
    content: bytes
    year_name: YearName
    status: str
    document: FrontMatter
    procedures: Mapping[str, Procedure]
    sections: Mapping[str, Section]
    tables: Mapping[str, bytes]
    series: Mapping[str, SeriesFile]
    derivations: "Mapping[str, Derivation]"
    raw: Mapping[str, Path]
    raw_names: Mapping[str, str]
    own_files: Mapping[str, bytes]
    notebooks: Mapping[str, str]
    preparation: Preparation

    @property
    def year(self) -> int:
        return self.year_name.year

    @property
    def file_name(self) -> str:
        """What the user called the file, even if this is a snapshot's copy."""
        return self.file_source.file_name

    @property
    def name(self) -> str:
        """The file's name without its ending, which its record takes too."""
        return self.file_source.name

    @property
    def is_snapshot(self) -> bool:
        return self.file_source.is_snapshot

    @property
    def from_format(self) -> int:
        """The format of record under whose rules its tables are read."""
        return self.file_source.from_format

    def seeker(self, section: str) -> Seeker:
        """One of its sections, as the search for that section's past needs it."""
        return Seeker(
            name=self.name,
            folder=self.file_source.folder_of_other_years,
            year=self.year,
            status=self.status,
            section=section,
            title=self.sections[section].title,
            procedure=self.procedures[section],
            neighbours=self.sections,
        )

    def estimated_series(self, section: str) -> dict[str, str]:
        """How each of a section's series is made, by id, if all its years are worked out afresh.

        The words can follow "estimated", as "by smooth.R" does.
        """
        writers = {name: step for step in self.preparation.steps for name in step.writes}
        outputs = self.file_source.prepared_tables
        made = {}
        for key, file in self.series.items():
            if key.partition(".")[0] != section:
                continue
            if key in self.derivations:
                how = "from the logbooks"
            elif key in outputs:
                how = f"by {posixpath.basename(writers[outputs[key]].script)}"
            else:
                continue
            made.update({series.id: how for series in file.columns})
        return made

    @property
    def own_code(self) -> list[str]:
        """The paths of the analyst's notebooks, which a build runs."""
        pages = (*self.notebooks.values(), *self.document.chapters, *self.document.appendices)
        return [path for path in dict.fromkeys(pages) if is_code(path, self.own_files[path])]

    @property
    def fingerprint(self) -> str:
        """A SHA-256 that identifies the inputs.

        It is taken over the year file followed by the SHA-256 of each table, in order of key. Then
        come those of each user's procedure file, and of each file that it extends. The files of
        any steps follow, in order of path, each as its path and then its checksum. The analyst's
        own files come last, in order of path, each as its path and then its content.
        """
        others = [self.tables[key] for key in sorted(self.tables)]
        for procedure in self.procedures.values():
            if not procedure.built_in:
                others += [source.content for source in procedure.sources]
        for path, digest in self.preparation.checksums.items():
            others += [path.encode(), digest.encode()]
        return snapshot.fingerprint(snapshot.OF_A_YEAR, self.content, others, self.own_files)

    def write_snapshot(self, folder: Path) -> None:
        """Copy the year file, with its tables, procedure files and own files, into ``folder``."""
        inputs = snapshot.Inputs(
            self.file_name,
            self.content,
            self.tables,
            self.procedures,
            self.own_files,
            self.from_format,
            self.preparation.files,
            self.preparation.notes,
        )
        snapshot.write(folder, snapshot.OF_A_YEAR, inputs)


def read_year_file(
    file: str | os.PathLike[str],
    progress: Progress = quietly,
    raw: Mapping[str, Path] | None = None,
    earlier: EarlierYears | None = None,
    *,
    consulted: bool = False,
) -> YearFile:
    """Read and check a year file, with the procedures, tables and other files that it names.

    Raises InputError with every problem in the file. ``raw`` has files by checksum, from which to
    derive a snapshot's series again. Limits that are held, and are not typed, are asked of
    ``earlier``. No step is run. One that is out of date is a problem, unless the year is only
    ``consulted``, when its outputs are used as they stand.
    """
    path = find_year_file(file)
    content, parsed = _parsed(path)
    file_source = source_of(path, snapshot.OF_A_YEAR)

    # The procedures come first, since they say which keys the file may have.
    named, in_procedures = procedures_of(parsed, file_source)
    checked = _checked(parsed, named)
    data, tree = checked.data, checked.tree
    problems = [*checked.problems, *_missing_keys(tree, named)]
    procedures = {name: rule for name, rule in named.items() if rule and name in data}
    status = data.get("status", "draft")

    steps, in_steps = _steps_of(checked, named)
    file_source.expect_outputs(outputs_of(steps))
    preparation = Preparation(steps)
    try:
        raise_any(in_steps)
        if consulted:
            preparation = as_it_stands(file_source, steps)
        elif "year" in data:
            preparation = up_to_date(file_source, steps, data["year"].year)
    except InputError as error:  # any faults in the tables might come only from these
        raise _in_order([*problems, *error.problems], checked, in_procedures, []) from error

    tables = TableFiles(file_source, tree, raw or {}, progress)
    sections: dict[str, Section] = {}
    series: dict[str, SeriesFile] = {}
    warnings: list[str] = []
    for name, procedure in procedures.items():
        year = data.get("year") or YearName(Setting.whole(procedure).year)
        seeker = Seeker(
            name=file_source.name,
            folder=file_source.folder_of_other_years,
            year=year.year,
            status=status,
            section=name,
            title="",
            procedure=procedure,
            neighbours=procedures,
        )
        typed = TypedSection(name, procedure, data[name], tree, file_source.file_name)
        read = read_section(typed, year, tables, seeker, earlier)
        sections[name] = read.section
        series.update({f"{name}.{key}": table for key, table in read.files.items()})
        warnings += read.warnings
        if "year" in data:
            problems += read.problems
        else:  # which years a table needs is unknown while the year is
            problems += [problem for problem in read.problems if problem.file == tree.file]

    own = OwnFiles(file_source)
    recomputed = any(section.published for section in sections.values())
    document = read_document({"recomputed": recomputed, **data.get("document", {})}, own)
    notebooks = _read_notebooks(data, procedures, own)
    problems += own.problems

    if problems or checked.repeats or in_procedures:
        raise _in_order(problems, checked, in_procedures, warnings)
    if not consulted:
        check_uses(preparation, tables, own.contents)
    return YearFile(
        path=path,
        file_source=file_source,
        content=content,
        year_name=data["year"],
        status=status,
        document=document,
        procedures=procedures,
        sections=_told_apart(sections, procedures),
        tables=tables.contents,
        series=series,
        derivations=tables.derivations,
        raw=tables.raw,
        raw_names=tables.raw_names,
        own_files=own.contents,
        notebooks=notebooks,
        preparation=preparation,
    )


def year_and_steps(path: Path) -> tuple[int, tuple[ScriptStep, ...]]:
    """The year and the steps of a user's own file. Raises InputError for faults in those alone."""
    _, parsed = _parsed(path)
    named, _ = procedures_of(parsed, Folder(path))
    checked = _checked(parsed, named)
    steps, problems = _steps_of(checked, named)
    others = [*checked.repeats, *checked.problems, *_missing_keys(checked.tree, named)]
    # Without steps, any fault may be the reason, such as a misspelt key.
    raise_any([*problems, *(each for each in others if each.place == "year" or not steps)])
    return checked.data["year"].year, steps


def _steps_of(
    checked: Checked, sections: Collection[str]
) -> tuple[tuple[ScriptStep, ...], list[Finding]]:
    """The steps, and every problem in what is typed for them."""
    steps, problems = read_steps(checked, sections)
    keys = [key for key in STEPS_KEYS if key not in sections]
    typed = [*checked.repeats, *checked.problems]
    return steps, [each for each in typed if re.split(r"[.\[]", each.place)[0] in keys] + problems


def _in_order(
    problems: list[Finding], checked: Checked, in_procedures: list[Finding], warnings: list[str]
) -> InputError:
    """The error that has every problem, with the year file's own first and in order of line."""
    distinct = [*checked.repeats, *in_procedures, *first_at_each_place(problems)]
    every = list(dict.fromkeys(distinct))
    every.sort(key=lambda each: (each.file != checked.tree.file, each.file, each.line or 0))
    return InputError(every, warnings)


def _parsed(path: Path) -> tuple[bytes, Tree]:
    """A year file's bytes, and what is typed in them."""
    if path.suffix.lower() == ".zip":
        raise refused(path, "is a zip file, which only verify reads; unzip it first")
    content = read_bytes(path, LIMITS.file_bytes)
    parsed = parse_tree(decode(content, str(path)), str(path), LIMITS)
    _require_year_file(parsed)
    return content, parsed


def _require_year_file(tree: Tree) -> None:
    """Refuse a file that is plainly of another kind, with a word on what to do with it."""
    if not isinstance(tree.data, dict):
        message = "is not a year file; expected 'key: value' lines, from year: on"
        raise refused(tree.file, message, 1)
    if "year" not in tree.data and tree.data.keys() >= {"start", "simulations"}:
        raise refused(tree.file, "is a study; run it with tacbook simulate", 1)
    if "year" not in tree.data and tree.data.keys() & {"equations", "extends"}:
        message = "is a procedure file; name it in a year file, or check it with tacbook procedure"
        raise refused(tree.file, message, 1)


def _checked(tree: Tree, procedures: Mapping[str, Procedure | None]) -> Checked:
    """Check the file's keys against the form of its procedures, with its own decimal mark."""
    top_level = {canonical(key): value for key, value in tree.data.items()}
    mark = DECIMAL_MARKS.get(canonical(str(top_level.get("decimal"))))
    return Checked(tree, year_form(procedures, mark), lambda key: where_it_belongs(key, procedures))


def _missing_keys(tree: Tree, procedures: Mapping[str, Procedure | None]) -> list[Finding]:
    problems = []
    if "year" not in tree.data:
        problems.append(tree.problem(("year",), "is missing; expected the year of the limits"))
    if not procedures:
        expected = f"{listed(built_in_names(), 'or')}, or one that names a procedure file"
        problems.append(tree.problem((), f"has no procedure; expected a section {expected}"))
    return problems


def _read_notebooks(
    data: Mapping[str, Any], procedures: Mapping[str, Procedure], own: OwnFiles
) -> dict[str, str]:
    """Read the notebook of each section that names its own, and give their paths by section."""
    notebooks = {}
    for name, procedure in procedures.items():
        if typed := data[name].get(notebook_key(procedure)):
            notebooks[name] = own.read(typed)
    return notebooks


def _told_apart(
    sections: Mapping[str, Section], procedures: Mapping[str, Procedure]
) -> dict[str, Section]:
    """Mark the sections whose procedures share a title, so that they go by their own names."""
    titles = Counter(procedure.title for procedure in procedures.values())
    return {
        name: replace(section, is_one_of_several=titles[procedures[name].title] > 1)
        for name, section in sections.items()
    }
