"""Reading a year file."""

import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.errors import InputError, Problem, refused
from tacbook.inputs.files import decode, read_bytes
from tacbook.inputs.forms import Checked, first_at_each_place
from tacbook.inputs.spelling import canonical
from tacbook.inputs.tables.source import DECIMAL_MARKS
from tacbook.inputs.yaml_tree import Limits, Tree, parse_tree
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.definition.year_data import Section
from tacbook.years import snapshot
from tacbook.years.document import FrontMatter, read_document
from tacbook.years.file_form import notebook_key, where_it_belongs, year_form
from tacbook.years.finding import find_year_file
from tacbook.years.held_limits import EarlierYears, Seeker
from tacbook.years.own_files import OwnFiles, is_code
from tacbook.years.procedures import procedures_of
from tacbook.years.sections import SectionReader
from tacbook.years.series import SeriesFile
from tacbook.years.table_files import TableFiles

if TYPE_CHECKING:
    from tacbook.indices.derivation import Derivation

LIMITS = Limits(file_bytes=256 * 1024, values=10_000, aliases=100)


@dataclass(frozen=True)
class YearFile:
    """A year file that has been read and checked, so that each of its procedures can run.

    ``content`` is the bytes that were read, and ``tables`` those of each table, by its key. ``raw``
    has the raw tables that were read, by checksum. ``own_files`` has the analyst's own by their
    paths, and ``notebooks`` the path of any section's own notebook.
    """

    path: Path
    content: bytes
    year: int
    year_name: YearName
    status: str
    document: FrontMatter
    procedures: Mapping[str, Procedure]
    sections: Mapping[str, Section]
    tables: Mapping[str, bytes]
    series: Mapping[str, SeriesFile]
    derivations: "Mapping[str, Derivation]"
    raw: Mapping[str, Path]
    name: str
    file_name: str
    is_snapshot: bool
    from_format: int
    own_files: Mapping[str, bytes]
    notebooks: Mapping[str, str]

    def seeker(self, section: str) -> Seeker:
        """One of its sections, as the search for that section's past needs it."""
        folder = None if self.is_snapshot else self.path.parent
        title, procedure = self.sections[section].title, self.procedures[section]
        return Seeker(
            self.name, folder, self.year, self.status, section, title, procedure, self.sections
        )

    @property
    def own_code(self) -> list[str]:
        """The paths of the analyst's notebooks, which a build runs."""
        pages = (*self.notebooks.values(), *self.document.chapters, *self.document.appendices)
        return [each for each in dict.fromkeys(pages) if is_code(each, self.own_files[each])]

    @property
    def fingerprint(self) -> str:
        """A SHA-256 that identifies the inputs.

        It is taken over the year file followed by the SHA-256 of each table, in order of key. Then
        come those of each user's procedure file, and of each file that it extends. The analyst's
        own files come last, in order of path, each as its path and then its content.
        """
        import hashlib  # slow to load, and calc does without

        own = [each for each in self.procedures.values() if not each.built_in]
        contents = [self.tables[key] for key in sorted(self.tables)]
        contents += [source.content for each in own for source in each.sources]
        contents += snapshot.named_contents(self.own_files)
        digests = (hashlib.sha256(content).digest() for content in contents)
        return hashlib.sha256(self.content + b"".join(digests)).hexdigest()

    def write_snapshot(self, folder: Path) -> None:
        """Copy the year file, with its tables, procedure files and own files, into ``folder``."""
        sources = {name: each.sources for name, each in self.procedures.items()}
        snapshot.write_snapshot(
            folder,
            self.file_name,
            self.from_format,
            self.content,
            self.tables,
            sources,
            self.own_files,
        )


def read_year_file(
    file: str | os.PathLike[str],
    progress: Progress = quietly,
    raw: Mapping[str, Path] | None = None,
    earlier: EarlierYears | None = None,
) -> YearFile:
    """Read and check a year file, with the procedures, tables and other files that it names.

    Raises InputError with every problem in the file. ``raw`` has files by checksum, from which to
    derive a snapshot's series again. Limits that are held, and are not typed, are asked of
    ``earlier``.
    """
    path = find_year_file(file)
    if path.suffix.lower() == ".zip":
        raise refused(path, "is a zip file, which only verify reads; unzip it first")
    content = read_bytes(path, LIMITS.file_bytes)
    typed = parse_tree(decode(content, str(path)), str(path), LIMITS)
    _require_year_file(typed)
    index = snapshot.read_index(path)
    in_procedures: list[Problem] = []
    named = procedures_of(typed, path.parent, index, in_procedures)
    stated = {canonical(key): value for key, value in typed.data.items()}.get("decimal")
    form = year_form(named, DECIMAL_MARKS.get(canonical(str(stated))))
    checked = Checked(typed, form, lambda key: where_it_belongs(key, named))
    data, tree, problems = checked.data, checked.tree, checked.problems
    if "year" not in tree.data:
        problems.append(tree.problem(("year",), "is missing; expected the year of the limits"))
    if not named:
        expected = f"{listed(built_in_names(), 'or')}, or one that names a procedure file"
        problems.append(tree.problem((), f"has no procedure; expected a section {expected}"))
    procedures = {name: each for name, each in named.items() if each and name in data}
    sections, series, tables = {}, {}, TableFiles(path, tree, index, raw or {}, progress)
    warnings: list[str] = []
    own_name, folder = (index.name, None) if index else (path.stem, path.parent)
    status = data.get("status", "draft")
    for name, procedure in procedures.items():
        year = data.get("year") or YearName(Setting.whole(procedure).year)
        seeker = Seeker(own_name, folder, year.year, status, name, "", procedure, procedures)
        reader = SectionReader(seeker, year, data[name], tree, tables, earlier)
        sections[name] = reader.read()
        series.update({f"{name}.{table}": file for table, file in reader.files.items()})
        warnings += reader.warnings
        # Which years a table needs is unknown while the year is.
        problems += [p for p in reader.problems if "year" in data or p.file == tree.file]
    own = OwnFiles(path.parent, index.own_files if index else None)
    recomputed = any(section.published for section in sections.values())
    document = read_document({"recomputed": recomputed, **data.get("document", {})}, own)
    stated_notebooks = {name: data[name].get(notebook_key(p)) for name, p in procedures.items()}
    notebooks = {name: own.read(each) for name, each in stated_notebooks.items() if each}
    problems += own.problems
    problems = [*checked.repeats, *dict.fromkeys(in_procedures), *first_at_each_place(problems)]
    if problems:
        problems.sort(key=lambda each: (each.file != tree.file, each.file, each.line or 0))
        raise InputError(problems, warnings)
    return YearFile(
        path,
        content,
        data["year"].year,
        data["year"],
        status,
        document,
        procedures,
        _told_apart(sections, procedures),
        tables.contents,
        series,
        tables.derivations,
        tables.raw,
        name=own_name,
        file_name=tables.year_file_name,
        is_snapshot=index is not None,
        from_format=tables.from_format,
        own_files=own.contents,
        notebooks=notebooks,
    )


def _told_apart(
    sections: Mapping[str, Section], procedures: Mapping[str, Procedure]
) -> dict[str, Section]:
    """Sections whose procedures have one title go by their own names, unless they have titles."""
    titles = Counter(each.title for each in procedures.values())
    return {
        name: replace(section, is_one_of_several=titles[procedures[name].title] > 1)
        for name, section in sections.items()
    }


def _require_year_file(tree: Tree) -> None:
    if not isinstance(tree.data, dict):
        message = "is not a year file; expected 'key: value' lines, from year: on"
        raise refused(tree.file, message, 1)
    if "year" not in tree.data and tree.data.keys() >= {"start", "simulations"}:
        raise refused(tree.file, "is a study; run it with tacbook simulate", 1)
    if "year" not in tree.data and tree.data.keys() & {"equations", "extends"}:
        message = "is a procedure file; name it in a year file, or check it with tacbook procedure"
        raise refused(tree.file, message, 1)
