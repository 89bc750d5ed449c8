"""Freezing a build as the next version of a record.

A version is made whole in a hidden folder and then renamed into place. The rename either happens
or does not, and fails if the version has been taken meanwhile, so no lock is needed.
"""

import hashlib
import os
import platform
import shutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from jinja2 import Template

from tacbook.base import bag, resources
from tacbook.base.folders import (
    FullDiskError,
    checksum,
    files_in,
    move,
    renamed_unless_taken,
    require_room_for_folder,
    scratch_folder,
)
from tacbook.base.progress import Progress, quietly
from tacbook.errors import BuildError, Finding, InputError, refused
from tacbook.inputs.values import printable
from tacbook.publish.documents.year_build import built, require_trust
from tacbook.publish.workspace import output_folder
from tacbook.records import provenance
from tacbook.records.comparison import as_stored, differences
from tacbook.records.corrections import outdated_records
from tacbook.records.edited_word_files import edits_left_out
from tacbook.records.index import INDEX, indexing_after, write_index
from tacbook.records.sign_offs import sign_offs_of
from tacbook.records.stale_document import left_from_earlier_stage
from tacbook.version import RECORD_FORMAT, __version__
from tacbook.years import record, record_folders
from tacbook.years.edition import Version
from tacbook.years.frozen import DESCRIPTION
from tacbook.years.record import Description, Record
from tacbook.years.results import Results, results_of
from tacbook.years.snapshot import name_of_copy
from tacbook.years.year_file import YearFile

GIT_ATTRIBUTES = (
    b"# Git must not change the line ends here, or the checksums would fail.\n* -text\n"
)


@dataclass(frozen=True)
class Archived:
    """The version of a record that ``archive`` made or found.

    ``is_new`` is false if the latest version already had these inputs and results.
    """

    path: Path
    version: int
    is_new: bool


def archive(
    file: str | os.PathLike[str],
    records: str | os.PathLike[str] | None = None,
    *,
    reason: str = "",
    with_raw: bool = False,
    trust: bool = False,
    progress: Progress = quietly,
) -> Archived:
    """Build the report and freeze it as records/NAME/v1, or as the next version.

    Every version after the first needs a ``reason``. An existing record is never changed.
    Raw logbooks are confidential, so only their checksums are kept unless ``with_raw`` is set.
    A notebook that is stored in a record or a build runs only with ``trust``.
    """
    results = results_of(file, progress, None if records is None else Path(records))
    require_trust(results.year_file, trust)
    due: list[Finding] = []
    for section in results.year_file.sections.values():
        due += section.evidence.history.due
    if due:
        raise InputError(due)
    root = record_folders.DEFAULT_FOLDER if records is None else Path(records)
    folder = _folder_for(results, root)
    try:
        reason = printable(reason)
    except ValueError as error:
        raise refused("--reason", str(error)) from error
    raw = _raw_files(results) if with_raw else {}
    if not with_raw:
        for warning in _logbooks_kept_by_steps(results.year_file):
            progress(warning)
    while True:
        earlier = _earlier_versions(folder, results)
        if earlier and _is_unchanged(earlier[-1], results, raw):
            outcome = Archived(earlier[-1].folder, earlier[-1].description.version, is_new=False)
            break
        if earlier and not reason:
            message = "differs from these inputs; give a --reason for the new version"
            raise refused(earlier[-1].folder, message)
        for warning in left_from_earlier_stage(results.year_file, earlier):
            progress(f"warning: {warning}")
        number = earlier[-1].description.version + 1 if earlier else 1
        version = Version(number, reason, results.year_file.fingerprint)
        if _freeze(results, version, earlier, raw, folder, progress):
            outcome = Archived(folder / f"v{number}", number, is_new=True)
            break
        progress(f"Another archive took version {number} meanwhile; starting again")
    for outdated in outdated_records(root):
        if outcome.path in (outdated.later, outdated.corrected):
            progress(f"warning: {outdated.words}")
    builds = [output_folder.DEFAULT_FOLDER / results.year_file.name, Path(file)]
    for warning in edits_left_out(builds, outcome.path):
        progress(f"warning: {warning}")
    for sign_off in sign_offs_of(outcome.path):  # as when a signed version was deleted
        for fault in sign_off.faults:
            progress(f"warning: {sign_off.folder} {fault}")
    with indexing_after(outcome.path, root):
        write_index(root, progress)
    return outcome


def _folder_for(results: Results, root: Path) -> Path:
    """The folder for every version of this year. Raises InputError if it cannot be one."""
    name = results.year_file.name
    if name.startswith(".") or name.lower() == INDEX or not name.isprintable():
        raise refused(results.year_file.path, "cannot give its name to a record; rename it")
    require_room_for_folder(root / name)
    record.refuse_inside_record(root / name)
    return root / name


def _earlier_versions(folder: Path, results: Results) -> list[Record]:
    """The versions that a folder has already. They must be of this year, and in order."""
    earlier = []
    for number, path in record_folders.versions(folder).items():
        version = record.open_record(path)
        if version.description.year != results.year:
            raise refused(
                folder,
                f"is the record of {version.description.year}, not {results.year}; give the year "
                "file another name",
            )
        # The folder decides the number, in case a version was moved there.
        description = version.description.model_copy(update={"version": number})
        earlier.append(replace(version, description=description))
    if earlier and record_folders.latest(folder) != earlier[-1].folder:
        raise refused(folder, next(record_folders.misplaced(each.folder for each in earlier)))
    return earlier


def _raw_files(results: Results) -> dict[str, tuple[Path, str]]:
    """Each raw table and its checksum, by its name in the record."""
    year_file = results.year_file
    files = {}
    for key, account in year_file.derivations.items():
        for role, digest in account.checksums.items():
            if digest not in year_file.raw:
                raise refused(
                    year_file.path,
                    f"has only the checksum of the {role}; archive the original year file",
                )
            path = year_file.raw[digest]
            section = key.partition(".")[0]
            files[f"{record.RAW}/{section}.{role}{path.suffix.lower()}"] = path, digest
    preparation = year_file.preparation
    for number, (name, digest) in enumerate(sorted(preparation.raw_checksums.items()), 1):
        if name not in preparation.raw:
            message = f"has only the checksum of {name}; archive the original year file"
            raise refused(year_file.path, message)
        files[f"{record.RAW}/{name_of_copy('step', number, name)}"] = preparation.raw[name], digest
    return files


def _logbooks_kept_by_steps(year_file: YearFile) -> Iterator[str]:
    """A warning for each raw table that a record keeps unasked, as one of its steps' files."""
    preparation = year_file.preparation
    for name, digest in preparation.checksums.items():
        if digest in year_file.raw and name in preparation.files:
            yield (
                f"warning: {name} is read as logbooks, and the record keeps the whole of it, since "
                "a step writes it or has it under reads"
            )


def _is_unchanged(latest: Record, results: Results, raw: Iterable[str]) -> bool:
    """Whether the latest version is whole, and has these inputs, results and raw tables."""
    return (
        latest.description.fingerprint == results.year_file.fingerprint
        and not any(differences(latest.results, as_stored(results), strict=False))
        and all((latest.folder / name).is_file() for name in raw)
        and not bag.faults(latest.folder)
    )


def _freeze(
    results: Results,
    version: Version,
    earlier: list[Record],
    raw: Mapping[str, tuple[Path, str]],
    folder: Path,
    progress: Progress,
) -> bool:
    """Build the report and make it a version. Return False if another archive took its place."""
    background = results.background(afresh=True)
    described = (each.description for each in earlier)
    edition = replace(
        background.edition,
        version=version,
        earlier_versions=[Version(d.version, d.reason, d.fingerprint) for d in described],
    )
    target = folder / f"v{version.number}"
    with built(results, replace(background, edition=edition), progress) as finished:
        progress(f"Freezing {target}")
        whole = finished.with_name("record")
        whole.mkdir()
        move(finished, whole / bag.PAYLOAD)
        for name, (path, digest) in raw.items():
            _copy_to_disk(path, whole / name)
            if checksum(whole / name) != digest:
                raise BuildError(
                    f"{path} changed while it was being archived; nothing was archived"
                )
        _describe_and_seal(whole, results, version)
        try:
            return _move_into_place(whole, target)
        except FullDiskError as error:
            raise FullDiskError(f"cannot write {target}: {error}; nothing was archived") from error
        except OSError as error:
            raise BuildError(
                f"cannot write {target}: {error.strerror}; nothing was archived"
            ) from error


def _describe_and_seal(folder: Path, results: Results, version: Version) -> None:
    """Add the description, the software and the guide to a record, and then its checksums."""
    wheel = provenance.source_wheel()
    description = Description(
        format=RECORD_FORMAT,
        name=results.year_file.name,
        year=results.year,
        version=version.number,
        reason=version.reason,
        fingerprint=version.fingerprint,
        tacbook=__version__,
        source=hashlib.sha256(wheel).hexdigest(),
        python=platform.python_version(),
        system=provenance.system(),
    )
    template = Template((resources.BOOK / "records" / "README.txt").read_text("utf-8"))
    guide = template.render(
        record=description,
        wheel=provenance.WHEEL_NAME,
        notebooks=results.year_file.own_code,
        scripts=results.year_file.preparation.scripts,
    )
    files = {
        DESCRIPTION: description.model_dump_json(indent=2).encode() + b"\n",
        record.PACKAGES: provenance.requirements().encode(),
        f"{bag.PAYLOAD}/software/{provenance.WHEEL_NAME}": wheel,
        "README.txt": guide.encode() + b"\n",
        ".gitattributes": GIT_ATTRIBUTES,
    }
    for name, content in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(content)
    information = {
        "Bag-Software-Agent": f"tacbook {__version__}",
        "External-Identifier": f"{description.name}/v{description.version}",
        "External-Description": f"Recommended catch limits for {description.year}",
    }
    bag.seal(folder, information)


def _move_into_place(whole: Path, target: Path) -> bool:
    """Copy a finished record to the disk of the records and rename it. False if that is taken."""
    with scratch_folder(target.parent.parent) as scratch:
        copy = scratch / "copy"
        # The declaration comes last, so that what a kill leaves behind is not a bag.
        for name in sorted(files_in(whole), key=lambda name: name == bag.DECLARATION):
            _copy_to_disk(whole / name, copy / name)
        target.parent.mkdir(exist_ok=True)
        return renamed_unless_taken(copy, target)


def _copy_to_disk(source: Path, target: Path) -> None:
    """Copy a file and flush it, since a full disk may show only then."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with source.open("rb") as reader, target.open("xb") as writer:
        shutil.copyfileobj(reader, writer)
        writer.flush()
        os.fsync(writer.fileno())
