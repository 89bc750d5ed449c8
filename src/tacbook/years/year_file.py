"""Reading a year file."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from tacbook.base import resources
from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.errors import InputError, Problem, refused
from tacbook.inputs.files import decode, read_bytes
from tacbook.inputs.spelling import nearest
from tacbook.inputs.yaml_tree import parse_tree
from tacbook.rules import PROCEDURES
from tacbook.rules.section import Section
from tacbook.years import snapshot
from tacbook.years.sections import SectionReader
from tacbook.years.series import SeriesFile
from tacbook.years.table_files import TableFiles
from tacbook.years.validation import validated

if TYPE_CHECKING:
    from tacbook.indices.derivation import Derivation

MOST_BYTES = 256 * 1024
SUFFIXES = (".yml", ".yaml")


@dataclass(frozen=True)
class FrontMatter:
    title: str = ""
    number: str = ""
    authors: tuple[str, ...] = ()
    date: str = ""
    recomputed: bool = False


@dataclass(frozen=True)
class YearFile:
    """A year file on which every procedure can run.

    ``content`` is the bytes that were read, and ``tables`` those of each table, by its key.
    ``raw`` has the raw tables that were read, by checksum.
    """

    path: Path
    content: bytes
    year: int
    status: str
    document: FrontMatter
    sections: Mapping[str, Section]
    tables: Mapping[str, bytes]
    series: Mapping[str, SeriesFile]
    derivations: "Mapping[str, Derivation]"
    raw: Mapping[str, Path]
    name: str
    is_snapshot: bool

    @property
    def fingerprint(self) -> str:
        """The SHA-256 of the year file followed by that of each table, in order of key."""
        digests = (hashlib.sha256(self.tables[key]).digest() for key in sorted(self.tables))
        return hashlib.sha256(self.content + b"".join(digests)).hexdigest()


def find_year_file(file: str | os.PathLike[str]) -> Path:
    """The file itself or, for a name such as 2008, the one in params/ here or in the package."""
    path = Path(file)
    folders = [Path("params"), resources.PARAMS] if len(path.parts) == 1 else []
    named = [folder / f"{path}{suffix}" for folder in folders for suffix in SUFFIXES]
    for candidate in (path, *named):
        if os.path.isfile(candidate):  # noqa: PTH113 (Path.is_file raises on an overlong name)
            return candidate
    if os.path.isdir(path) and (stored := snapshot.year_file_in(path)):  # noqa: PTH112
        return stored
    names = sorted({f.stem for d in folders for f in d.glob("*") if f.suffix in SUFFIXES})
    guess = nearest(path.stem, names)
    if names:
        known = f"did you mean {guess}?" if guess else f"the names there are {listed(names)}"
        raise refused(path, f"no such year file, here or in params/; {known}")
    raise refused(path, "no such year file")


def read_year_file(
    file: str | os.PathLike[str],
    progress: Progress = quietly,
    raw: Mapping[str, Path] | None = None,
) -> YearFile:
    """Raises InputError with every problem in the file.

    ``raw`` has files by checksum, from which to derive a snapshot's series again.
    """
    path = find_year_file(file)
    if path.suffix.lower() == ".zip":
        raise refused(path, "is a zip file, which only verify reads; unzip it first")
    content = read_bytes(path, MOST_BYTES)
    tree = parse_tree(decode(content, str(path)), str(path))
    if not isinstance(tree.data, dict):
        raise refused(path, "is not a year file; expected 'key: value' lines, from year: on", 1)
    data, problems = validated(tree)
    if "year" not in tree.data:
        problems.append(tree.problem(("year",), "is missing; expected the year of the limits"))
    if not any(name in tree.data for name in PROCEDURES):
        expected = listed(list(PROCEDURES), "or")
        problems.append(tree.problem((), f"has no procedure; expected a section {expected}"))
    index = snapshot.read_index(path)
    sections, series, tables = {}, {}, TableFiles(path, tree, index, raw or {}, progress)
    for name, procedure in PROCEDURES.items():
        if name in data:
            year = data.get("year", procedure.last_year)
            reader = SectionReader(procedure, year, data[name], tree, tables)
            sections[name] = reader.read()
            series.update({f"{name}.{table}": file for table, file in reader.files.items()})
            # Which years a table needs is unknown while the year is.
            problems += [p for p in reader.problems if "year" in data or p.file == tree.file]
    if problems := tree.problems + _first_at_each_place(problems):
        raise InputError(sorted(problems, key=lambda p: (p.file != tree.file, p.file, p.line or 0)))
    recomputed = any(section.published for section in sections.values())
    document = FrontMatter(**{"recomputed": recomputed, **data.get("document", {})})
    return YearFile(
        path,
        content,
        data["year"],
        data.get("status", "draft"),
        document,
        sections,
        tables.contents,
        series,
        tables.derivations,
        tables.raw,
        name=index.name if index else path.stem,
        is_snapshot=index is not None,
    )


def _first_at_each_place(problems: Iterable[Problem]) -> list[Problem]:
    """A value that was refused would otherwise be reported again as missing."""
    first: dict[tuple[str, str], Problem] = {}
    for problem in problems:
        first.setdefault((problem.file, problem.place), problem)
    return list(first.values())
