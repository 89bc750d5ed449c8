"""Checking that a record is whole, and that it still adds up."""

import hashlib
import os
import platform
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple

from tacbook.base import bag
from tacbook.base.folders import checksum, files_in
from tacbook.base.litter import FINDER_ZIP_FOLDER, is_litter
from tacbook.base.progress import Progress, quietly
from tacbook.base.words import listed
from tacbook.equations.evaluation import EvaluationWithoutTies
from tacbook.errors import FindingKind, InputError, quoted, refused
from tacbook.publish.documents.year_build import built
from tacbook.publish.workspace import layout
from tacbook.records import older_holding, provenance, sign_offs, steps_again
from tacbook.records.archived_rules import against_built_in
from tacbook.records.comparison import as_stored, differences
from tacbook.records.corrections import Outdated, outdated_records
from tacbook.version import __version__
from tacbook.years import record, record_folders, snapshot
from tacbook.years.frozen import DESCRIPTION, RESULTS, NewerFormatError
from tacbook.years.ledger.past import Past
from tacbook.years.record import Record, StoredResults
from tacbook.years.results import Results
from tacbook.years.year_file import YearFile, read_year_file

_MOST_UNZIPPED_BYTES = 4 << 30
_MOST_NAMED = 5
_FORMAT_WITH_TIES = 3
_TIES_CORRECTION = (
    "a correction since this record was made bears on it: a value that lies exactly on a threshold "
    "is now taken as equal to it, where binary rounding used to put it to one side"
)


@dataclass(frozen=True)
class Verdict:
    """What was found in one record, with a line of ``details`` for each finding.

    ``outcome`` is "verified", "altered" (its files, or a sign-off), "differs" (its numbers, or its
    rebuilt report) or "refused" (it is of a newer format, or points outside itself). A sign-off
    has a verdict of its own only if its version is gone.
    """

    path: Path
    outcome: Literal["verified", "altered", "differs", "refused"]
    summary: str
    details: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return self.outcome == "verified"


class _Elsewhere(NamedTuple):
    """The folder in which to look for raw files, if there is one, and its own files by checksum."""

    folder: Path | None
    files: Mapping[str, Path]


def _with_details(verdict: Verdict, details: Iterable[str]) -> Verdict:
    return replace(verdict, details=(*verdict.details, *details))


def _files_altered(folder: Path, *details: str) -> Verdict:
    return Verdict(folder, "altered", "files altered", details)


def _problems_in(error: InputError) -> tuple[str, ...]:
    return tuple(str(problem) for problem in error.problems)


def verify(
    path: str | os.PathLike[str],
    *,
    rebuild: bool = False,
    raw: str | os.PathLike[str] | None = None,
    trust: bool = False,
    progress: Progress = quietly,
) -> list[Verdict]:
    """Check a record, or every record in a folder or zip file.

    With ``rebuild``, also build each report again and compare bytes, if the software is the same.
    No code in a record is run, except its steps and notebooks in a rebuild with ``trust``.
    ``raw`` is a folder in which to look, by checksum, for raw tables that a record does not hold.
    """
    given = Path(path)
    if record_folders.is_sign_off(given):
        given = sign_offs.version_of(given) or given
    if raw is not None and not Path(raw).is_dir():
        raise refused(raw, "is not a folder of raw tables")
    elsewhere = (
        _Elsewhere(None, {}) if raw is None else _Elsewhere(Path(raw), _by_checksum(Path(raw)))
    )
    with _unzipped(given) as root:
        folders = record.records_under(root)
        strays = list(_stray_sign_offs(root, given))
        if not folders and not strays:
            fault = "holds no record" if root.exists() else "no such folder"
            raise refused(
                given, f"{fault}; expected a record such as records/2008/v1, or a folder of them"
            )
        verdicts = []
        shelves = dict.fromkeys(folder.absolute().parent.parent for folder in folders)
        outdated = [each for shelf in shelves for each in outdated_records(shelf)]
        for folder in folders:
            verdict = _verdict(folder, rebuild, trust, elsewhere, progress)
            remarks: list[str] = []
            if folder != root:
                remarks += _absent_versions(folder)
            remarks += [f"warning: {words}" for words in record_folders.misplaced([folder])]
            remarks += _resting_on_corrections(folder, folders, outdated)
            if verdict.outcome != "refused":
                remarks += _litter(folder, root)
            if folder != root or root == given:  # nothing is beside the top of a zip file
                verdict = _with_sign_offs(verdict, sign_offs.sign_offs_of(folder))
            verdict = replace(verdict, path=given / folder.relative_to(root))
            verdicts.append(_with_details(verdict, remarks))
        return verdicts + strays


def verdict_on_contents(folder: Path, progress: Progress) -> Verdict:
    """Check one version's own files and numbers, and nothing that is beside it."""
    nowhere = _Elsewhere(None, {})
    return _verdict(folder, rebuild=False, trust=False, elsewhere=nowhere, progress=progress)


def _with_sign_offs(verdict: Verdict, found: list[sign_offs.SignOff]) -> Verdict:
    """The verdict with a line for each sign-off. It fails if any of them has a fault."""
    for sign_off in found:
        verdict = _with_details(verdict, sign_off.lines())
        if not sign_off.faults:
            verdict = _with_details(verdict, _litter(sign_off.folder, sign_off.folder))
    faulty = [sign_off for sign_off in found if sign_off.faults]
    if not faulty or not verdict.passed:
        return verdict
    if all(sign_off.is_of_newer_format for sign_off in faulty):
        summary = "the record is sound, but a sign-off cannot be checked"
        return replace(verdict, outcome="refused", summary=summary)
    return replace(verdict, outcome="altered", summary="the record is sound, but a sign-off is not")


def _stray_sign_offs(root: Path, given: Path) -> Iterator[Verdict]:
    """A failing verdict for each sign-off whose version is not beside it."""
    for folder in sign_offs.sign_offs_under(root):
        is_top_of_zip = folder == root and root != given
        if is_top_of_zip or sign_offs.version_of(folder) is None:
            path = given / folder.relative_to(root)
            stray = replace(sign_offs.without_its_version(folder), folder=path)
            yield Verdict(path, "altered", "a sign-off without its version", tuple(stray.lines()))


def _resting_on_corrections(
    folder: Path, verified: list[Path], outdated: list[Outdated]
) -> Iterator[str]:
    """Those warnings of a record that rests on a corrected figure that belong with this record.

    Each goes with the later record or, if that is not being verified, with the corrected one.
    """
    for warning in outdated:
        is_verified = any(warning.later == other.absolute() for other in verified)
        if folder.absolute() == (warning.later if is_verified else warning.corrected):
            yield f"warning: {warning.words}"


def _litter(folder: Path, root: Path) -> Iterator[str]:
    """A note of the stray files that were ignored, if there are any."""
    names = [quoted(name, 80)[1:-1] for name in bag.litter_in(folder)]
    if folder != root and (root / FINDER_ZIP_FOLDER).is_dir():
        names.append(f"{FINDER_ZIP_FOLDER}/")
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more"]
    if names:
        yield f"note: ignored {listed(names)}, left by a desktop or by a program that opened it"


def _absent_versions(folder: Path) -> Iterator[str]:
    """A warning of a gap before this version. It is no failure, since a record stands alone."""
    beside = record_folders.versions(folder.parent)
    for before, number in pairwise([0, *beside]):
        if beside[number] == folder and number > before + 1:
            others = f" to v{number - 1}" if number > before + 2 else ""
            yield f"warning: this folder lacks the earlier v{before + 1}{others}"


@contextmanager
def _unzipped(path: Path) -> Iterator[Path]:
    """A temporary folder with the contents of a zip file, or any other path as it is."""
    if not (path.is_file() and (path.suffix.lower() == ".zip" or zipfile.is_zipfile(path))):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="tacbook-") as folder:
        try:
            with zipfile.ZipFile(path) as archive:
                if sum(each.file_size for each in archive.infolist()) > _MOST_UNZIPPED_BYTES:
                    raise refused(path, "is too large to check as a zip file; unzip it first")
                archive.extractall(folder)
        except InputError:
            raise
        except Exception as error:  # each kind of compression has its own
            raise refused(path, f"is a damaged zip file ({quoted(error, 100)})") from error
        yield Path(folder)


def _by_checksum(folder: Path) -> dict[str, Path]:
    files = (path for path in folder.glob("*") if path.is_file() and not is_litter(path.name))
    return {checksum(path): path for path in files}


def _verdict(
    folder: Path, rebuild: bool, trust: bool, elsewhere: _Elsewhere, progress: Progress
) -> Verdict:
    """Check one record: its checksums, its numbers, any derived series and then any rebuild."""
    try:
        faults = bag.faults(folder)
        if faults:
            return _altered(folder, faults)
        opened = record.open_record(folder)
    except InputError as error:
        return Verdict(folder, "refused", "refused", _problems_in(error))
    verdict, results = _recomputed(opened)
    if results is not None and (
        results.year_file.derivations or results.year_file.preparation.steps
    ):
        stored = results.year_file
        raw = _raw_for(stored, folder, elsewhere)
        if stored.derivations:
            verdict = _derived_again(stored, raw, elsewhere.folder, verdict, progress)
        if verdict.passed and stored.preparation.steps:
            remarks = steps_again.remarks_on_raw(stored.preparation, raw, elsewhere.folder)
            verdict = _with_details(verdict, remarks)
            verdict = _with_steps(results, raw, verdict, rebuild, trust, progress)
    if results is not None and verdict.passed and rebuild:
        verdict = _rebuilt(opened, results, verdict, trust, progress)
    return _with_details(verdict, against_built_in(opened))


def _raw_for(stored: YearFile, folder: Path, elsewhere: _Elsewhere) -> dict[str, Path]:
    """By checksum, each file that may be a raw table of a record, its steps' outputs too."""
    checksums = stored.preparation.checksums
    outputs = stored.file_source.outputs
    return {
        **elsewhere.files,
        **steps_again.raw_at_their_paths(stored.preparation, elsewhere.folder),
        **{checksums[name]: path for name, path in outputs.items()},
        **_by_checksum(folder / record.RAW),
    }


def _with_steps(
    results: Results,
    raw: Mapping[str, Path],
    verdict: Verdict,
    rebuild: bool,
    trust: bool,
    progress: Progress,
) -> Verdict:
    """The verdict after running the steps again, which needs both ``rebuild`` and ``trust``."""
    preparation = results.year_file.preparation
    if not (rebuild and trust):
        flags = "--trust" if rebuild else "--rebuild --trust"
        note = (
            f"the stored outputs of {listed(preparation.scripts)} were used; to run that code "
            f"again, add {flags} if you trust whoever made the record"
        )
        return _with_details(verdict, [note])
    rerun = steps_again.run_again(results, raw, progress)
    if rerun.fault:
        return Verdict(verdict.path, "differs", rerun.fault, tuple(rerun.details))
    return _with_details(verdict, rerun.details)


def _altered(folder: Path, faults: dict[str, str]) -> Verdict:
    """The verdict on a record whose checksums fail. ``faults`` is by the file's name."""
    line_ends = [name for name, fault in faults.items() if fault == bag.LINE_ENDS]
    details = [
        f"{quoted(name, 200)[1:-1]} {fault}"
        for name, fault in faults.items()
        if name not in line_ends
    ]
    if line_ends:
        others = f" and {len(line_ends) - 1} more files" if len(line_ends) > 1 else ""
        details.append(
            f"the line ends were changed in {line_ends[-1]}{others}, as git or an editor on "
            "Windows can do; restore the record with its .gitattributes in place"
        )
    try:
        if DESCRIPTION in files_in(folder) and not (folder / bag.PAYLOAD).is_symlink():
            record.open_record(folder)
    except NewerFormatError as error:
        if not {DESCRIPTION, RESULTS} & set(faults):
            raise  # a later format may lay its files out in another way
        details += _problems_in(error)
    except InputError:
        pass
    return _files_altered(folder, *details)


def _recomputed(opened: Record) -> tuple[Verdict, Results | None]:
    """Work a record out again from its inputs. Give the verdict, and the results if they agree."""
    folder, made_by = opened.folder, opened.description.tacbook
    versions = f"made by tacbook {made_by}, recomputed by tacbook {__version__}"
    inputs = folder / bag.PAYLOAD / snapshot.FOLDER
    if not (inputs / snapshot.INDEX).is_file():
        return _files_altered(folder, f"{snapshot.INDEX} is missing"), None
    try:
        year_file = read_year_file(inputs)
        is_older = older_holding.is_held_the_older_way(year_file)
        today = Past().read(year_file.path) if is_older else year_file
    except InputError as error:
        details = _problems_in(error)
        only_ties = all(problem.kind is FindingKind.ON_THRESHOLD for problem in error.problems)
        if only_ties and opened.description.format < _FORMAT_WITH_TIES:
            return _corrected(opened, versions, (_TIES_CORRECTION, *details)), None
        return Verdict(folder, "differs", f"cannot be recomputed ({versions})", details), None
    results = Results(older_holding.as_it_was_held(year_file, opened) if is_older else year_file)
    computed = as_stored(results)
    differing = list(differences(opened.results, computed, strict=made_by == __version__))
    if differing:
        details = (f"first at {differing[0]}", *differing[1:_MOST_NAMED])
        if _differs_only_by_ties(opened, results):
            return _corrected(opened, versions, (_TIES_CORRECTION, *details)), None
        return Verdict(folder, "differs", f"numbers differ ({versions})", details), None
    if mismatch := _other_inputs_than_stated(opened, results.year_file, computed):
        return _files_altered(folder, mismatch), None
    doubts = [
        f"warning: {name}: {words}"
        for name, section in today.sections.items()
        for words in section.origin.doubts_of_held
    ]
    if is_older and (wrong := list(older_holding.wrongly_held(opened, Results(today)))):
        details = (older_holding.CORRECTION, *wrong[:_MOST_NAMED], *doubts)
        return _corrected(opened, versions, details), None
    same = "" if made_by == __version__ else f" under another version ({versions})"
    summary = f"verified: every checksum holds, and the numbers are the same{same}"
    return Verdict(folder, "verified", summary, tuple(doubts)), results


def _other_inputs_than_stated(opened: Record, inputs: YearFile, computed: StoredResults) -> str:
    """How a record's inputs fail to match what it states of them, or nothing if they do match."""
    if inputs.fingerprint != opened.description.fingerprint:
        return f"{bag.PAYLOAD}/{snapshot.FOLDER} does not match the fingerprint in {DESCRIPTION}"
    for name, rule in opened.results.rules.items():
        if name not in computed.rules or rule.files != computed.rules[name].files:
            return f"the procedure files of {quoted(name)} do not match their SHA-256 in {RESULTS}"
    return ""


def _differs_only_by_ties(opened: Record, results: Results) -> bool:
    """Whether its steps are those that exact comparisons give, where today's are not."""
    if opened.description.format >= _FORMAT_WITH_TIES:
        return False
    exact = Results(results.year_file)
    for calculation in exact.calculations.values():
        calculation.values = EvaluationWithoutTies(calculation.values.given)
    return not any(differences(opened.results, as_stored(exact), strict=False))


def _corrected(opened: Record, versions: str, details: tuple[str, ...]) -> Verdict:
    """The verdict on a record whose numbers differ because tacbook has been corrected."""
    summary = f"numbers differ by a correction ({versions})"
    return Verdict(opened.folder, "differs", summary, details)


def _derived_again(
    stored: YearFile,
    raw: Mapping[str, Path],
    searched: Path | None,
    verdict: Verdict,
    progress: Progress,
) -> Verdict:
    """The verdict after deriving again each series whose raw tables are in ``raw``, by checksum."""
    try:
        again = read_year_file(stored.path, progress, raw)
    except InputError as error:
        summary = "a series cannot be derived again"
        return Verdict(verdict.path, "differs", summary, _problems_in(error))

    before, after = as_stored(Results(stored)), as_stored(Results(again))
    if first := next(differences(before, after, strict=True), None):
        since = [
            f"a correction since this record was made bears on {key}: {correction}"
            for key, account in again.derivations.items()
            for correction in account.corrections
            if correction not in stored.derivations[key].corrections
        ]
        summary = f"numbers differ {'by a correction' if since else 'from the raw tables'}"
        return Verdict(verdict.path, "differs", summary, (*since, f"first at {first}"))

    details = []
    for key, account in stored.derivations.items():
        lacking = [digest for digest in account.checksums.values() if digest not in raw]
        copies = [steps_again.changed_copy(stored.raw_names[each], searched) for each in lacking]
        if not lacking:
            details.append(f"{key} was derived again from its raw tables")
        elif any(copies):
            details.append(f"{key} could not be recomputed, so the series in the record was used")
            details += filter(None, copies)
        else:
            details.append(
                f"{key} could not be recomputed from the {listed(list(account.checksums))}, which "
                "the record does not hold; the series stored in it was used. --raw must name a "
                "folder that has the very same files"
            )
    return _with_details(verdict, details)


def _rebuilt(
    opened: Record, results: Results, verdict: Verdict, trust: bool, progress: Progress
) -> Verdict:
    """The verdict after building the report again, or with a note of why that was not done."""
    notebooks = results.year_file.own_code
    if notebooks and not trust:
        note = (
            f"the report was not rebuilt, since that would run {listed(notebooks)}; add --trust if "
            "you trust whoever made the record"
        )
        return _with_details(verdict, [note])
    if obstacle := _obstacle_to_rebuilding(opened):
        note = f"the report was not rebuilt, since {obstacle}; the record's README.txt says how to"
        return _with_details(verdict, [note])
    payload = opened.folder / bag.PAYLOAD
    with built(results, results.background(afresh=False), progress) as again:
        differing = [
            f"{bag.PAYLOAD}/{name} differs when rebuilt"
            for name in files_in(again)
            if not (payload / name).is_file() or checksum(payload / name) != checksum(again / name)
        ]
    if differing:
        return Verdict(opened.folder, "differs", "the rebuilt report differs", tuple(differing))
    return _with_details(verdict, ["the rebuilt report is the same, byte for byte"])


def _obstacle_to_rebuilding(opened: Record) -> str:
    """How this software differs from that which made the record, or nothing if it does not."""
    made = opened.description
    if made.tacbook != __version__:
        return f"it was made by another tacbook ({made.tacbook})"
    running = provenance.source_wheel()
    if made.source != hashlib.sha256(running).hexdigest():
        wheel = opened.folder / bag.PAYLOAD / "software" / provenance.WHEEL_NAME
        changed = provenance.first_change(wheel, running)
        where = f", whose {quoted(changed, 100)} differs" if changed else ""
        return f"it was made by another tacbook ({made.tacbook}){where}"
    packages = opened.folder / record.PACKAGES
    if not packages.is_file() or packages.read_bytes() != provenance.requirements().encode():
        return "the packages installed here are not those that made it"
    loaded = opened.folder / bag.PAYLOAD / layout.LOADED_PACKAGES
    if loaded.is_file() and (pin := provenance.first_absent(loaded.read_text("utf-8", "replace"))):
        return f"its notebooks loaded {quoted(pin, 100)}, which is not installed here"
    loaded = opened.folder / bag.PAYLOAD / layout.LOADED_R_PACKAGES
    if loaded.is_file() and (other := provenance.other_r(loaded.read_text("utf-8", "replace"))):
        return other
    this_python = platform.python_version_tuple()[:2]
    if made.system != provenance.system() or tuple(made.python.split(".")[:2]) != this_python:
        return f"it was made with Python {made.python} on {made.system}"
    return ""
