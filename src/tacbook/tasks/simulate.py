"""Running a study, and writing what is asked of it."""

import json
import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from tacbook.base.folders import refuse_existing, replacing, write_new_files
from tacbook.base.progress import Progress, quietly
from tacbook.errors import refused
from tacbook.publish.documents.study_report import typeset_study
from tacbook.publish.workspace import layout
from tacbook.publish.workspace.output_folder import OutputFolder
from tacbook.publish.workspace.own_sources import distrusted
from tacbook.records.new_year.procedure_copies import path_from
from tacbook.records.provenance import requirements
from tacbook.simulation.outputs.projected import intervals_file, projected
from tacbook.simulation.outputs.results import StudyResults, run_study, tuned_candidate
from tacbook.simulation.outputs.trajectories import trajectory_writer
from tacbook.simulation.study.members import UsersModels
from tacbook.simulation.study.reader import TUNED, Study, read_study
from tacbook.version import __version__
from tacbook.years.record import refuse_inside_record

_WAY_OUT = "choose another name"


def simulate(
    study: str | os.PathLike[str],
    *,
    model: UsersModels | None = None,
    out: str | os.PathLike[str] | None = None,
    trajectories: str | os.PathLike[str] | None = None,
    with_candidates: bool = False,
    intervals: str | os.PathLike[str] | None = None,
    tuned: str | os.PathLike[str] | None = None,
    trust: bool = False,
    progress: Progress = quietly,
) -> StudyResults:
    """Run a study, given as a path or as a name such as "study-omp14".

    ``model`` is an operating model of your own, a function that takes a ``Simulation``; or a
    mapping of names to such functions, or to pairs of a function and its description. ``out`` is a
    folder for the report, and ``trajectories``, ``intervals`` and ``tuned`` are files to write. The
    trajectories may be ``with_candidates``. Raises InputError for bad input, and BuildError if the
    report fails; either way nothing is left half written. A notebook that is stored in a build runs
    only with ``trust``.
    """
    opened = read_study(study, model)
    folder = None if out is None else OutputFolder(Path(out), "a study")
    if folder and opened.files.is_snapshot and opened.own_code and not trust:
        raise distrusted(opened.files.path.parent, opened.own_code)
    trajectories_path = Path(trajectories) if trajectories else None
    intervals_path = Path(intervals) if intervals else None
    tuned_path = Path(tuned) if tuned else None
    new_paths = [path for path in (intervals_path, tuned_path) if path]
    _check_targets(opened, folder, trajectories_path, new_paths)
    if tuned_path and opened.search is None:
        raise opened.stated.place.refused("has no tune:, so there is no tuned procedure to write")
    if with_candidates and not trajectories_path:
        raise refused(
            opened.files.path, "--with-candidates needs --trajectories, with a file's name"
        )
    with ExitStack() as stack:
        writer = None
        if trajectories_path:
            file = stack.enter_context(replacing(trajectories_path))
            writer = stack.enter_context(trajectory_writer(file, opened, with_candidates))
        for_report = folder is not None
        keeps_paths = for_report or intervals_path is not None
        outcome = run_study(opened, progress, for_report, keeps_paths, writer, with_candidates)
        results = StudyResults(opened, outcome)
        new_files = {}
        if intervals_path:
            new_files[intervals_path] = intervals_file(opened, outcome.base)
        if tuned_path:
            new_files[tuned_path] = tuned_procedure(results, tuned_path.parent)
        if folder is not None:
            typeset_study(results, _products(results, folder.path), folder, progress)
        write_new_files(new_files, _WAY_OUT)
    return results


def _check_targets(
    study: Study, folder: OutputFolder | None, replaced: Path | None, new: list[Path]
) -> None:
    """Refuse a place that may not be written, before the run starts, since that may be long.

    The ``new`` files must not exist yet, but the ``replaced`` one may.
    """
    files = [*new, replaced] if replaced else new
    for path in files:
        refuse_inside_record(path)
    if folder:
        refuse_inside_record(folder.path)
    refuse_existing(new, _WAY_OUT)
    for position, path in enumerate(files):
        if path.resolve() in {each.resolve() for each in files[:position]}:
            raise refused(path, f"is named for two files; {_WAY_OUT} for one")
    if replaced and replaced.resolve() in {each.resolve() for each in study.files_read}:
        raise refused(replaced, f"is one of the study's own inputs; {_WAY_OUT}")


def _products(results: StudyResults, folder: Path) -> Mapping[str, bytes]:
    """What a report's folder holds beside the report."""
    study, outcome = results.study, results.outcome
    files = {layout.STATISTICS: results.to_json().encode()}
    files["requirements.txt"] = f"# For tacbook {__version__}.\n{requirements()}".encode()
    if TUNED in outcome.others:
        files["tuned.yml"] = tuned_procedure(results, folder)
    for name, run in (("", outcome.base), (f"{TUNED}-", outcome.others.get(TUNED))):
        if run is not None and projected(study, run):
            files[f"{name}intervals.yml"] = intervals_file(study, run)
    return files


def tuned_procedure(results: StudyResults, folder: Path) -> bytes:
    """The tuned procedure's file, to go in that folder. It has the start file's own parameters too,
    since they were tested.
    """
    study, tuning = results.study, results.outcome.tuning
    if tuning is None or not tuning.chosen:
        reason = tuning.warnings[-1] if tuning else ""
        raise study.stated.at("tune").refused(f"gives no tuned procedure. {reason}")

    def in_quotes(words: str) -> str:
        return json.dumps(words, ensure_ascii=False)

    procedure, section = study.base.procedure, tuned_candidate(study, tuning).section
    kind = "illustrative study" if study.status == "illustrative" else "study"
    title = f"{procedure.title}, as tuned in the {kind} {study.name}"
    lines = [f"# Tuned on {study.simulations} simulations, with seed {study.seed}."]
    pooled = [member.name for member in study.reference_set if member.is_listed]
    if pooled:
        lines.append(f"# The Reference Set was {', '.join(pooled)}.")
    for name, option in section.readings.items():
        lines.append(f"# It was tested with the reading {name}: {option}.")
    lines += [
        f"extends: {in_quotes(path_from(folder, procedure))}",
        f"title: {in_quotes(title)}",
        "parameters:",
    ]
    for id, value in section.parameters.items():
        source = f"{'Tuned' if id in tuning.chosen else 'Set'} in {study.name}"
        lines.append(f"  {id}: {{value: {value!r}, source: {in_quotes(source)}}}")
    return "".join(f"{line}\n" for line in lines).encode()
