"""Running a study, and writing what is asked of it."""

import json
import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from tacbook.base.folders import refuse_existing, replacing, write_new_files
from tacbook.base.progress import Progress, quietly
from tacbook.errors import refused
from tacbook.publish.workspace import layout
from tacbook.publish.workspace.output_folder import OutputFolder
from tacbook.publish.workspace.own_sources import distrusted
from tacbook.records.new_year.procedure_copies import path_from
from tacbook.simulation.outputs.projected import intervals_file, projected
from tacbook.simulation.outputs.results import StudyResults, run_study, tuned_candidate
from tacbook.simulation.outputs.trajectories import trajectory_writer
from tacbook.simulation.study.members import UsersModels
from tacbook.simulation.study.reader import TUNED, Study, read_study
from tacbook.version import __version__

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
    paths, bounds, rule = (
        Path(each) if each else None for each in (trajectories, intervals, tuned)
    )
    _check_targets(opened, folder, paths, [each for each in (bounds, rule) if each])
    if rule and opened.search is None:
        raise opened.stated.place.refused("has no tune:, so there is no tuned procedure to write")
    if with_candidates and not paths:
        raise refused(
            opened.files.path, "--with-candidates needs --trajectories, with a file's name"
        )
    with ExitStack() as stack:
        writer = None
        if paths:
            file = stack.enter_context(replacing(paths))
            writer = stack.enter_context(trajectory_writer(file, opened, with_candidates))
        outcome = run_study(
            opened, progress, bool(folder), bool(folder or bounds), writer, with_candidates
        )
        results = StudyResults(opened, outcome)
        new = {bounds: intervals_file(opened, outcome.base)} if bounds else {}
        new |= {rule: tuned_procedure(results, rule.parent)} if rule else {}
        if folder is not None:
            from tacbook.publish.documents.study_report import (
                typeset_study,
            )  # loads the book's templates

            typeset_study(results, _products(results, folder.path), folder, progress)
        write_new_files(new, _WAY_OUT)
    return results


def _check_targets(
    study: Study, folder: OutputFolder | None, replaced: Path | None, new: list[Path]
) -> None:
    """Before the run, which may be long."""
    files = [*new, *([replaced] if replaced else [])]
    if not (files or folder):
        return
    from tacbook.years.record import refuse_inside_record  # loads pydantic

    for path in (*files, *([folder.path] if folder else [])):
        refuse_inside_record(path)
    refuse_existing(new, _WAY_OUT)
    for position, path in enumerate(files):
        if path.resolve() in {each.resolve() for each in files[:position]}:
            raise refused(path, f"is named for two files; {_WAY_OUT} for one")
    if replaced and replaced.resolve() in {each.resolve() for each in study.files_read}:
        raise refused(replaced, f"is one of the study's own inputs; {_WAY_OUT}")


def _products(results: StudyResults, folder: Path) -> Mapping[str, bytes]:
    """What a report's folder holds beside the report."""
    study, outcome = results.study, results.outcome
    from tacbook.records.provenance import requirements  # slow to load

    files = {layout.STATISTICS: results.to_json().encode()}
    files["requirements.txt"] = f"# For tacbook {__version__}.\n{requirements()}".encode()
    if TUNED in outcome.others:
        files["tuned.yml"] = tuned_procedure(results, folder)
    for name, run in (("", outcome.base), (f"{TUNED}-", outcome.others.get(TUNED))):
        if run is not None and projected(study, run):
            files[f"{name}intervals.yml"] = intervals_file(study, run)
    return files


def tuned_procedure(results: StudyResults, folder: Path) -> bytes:
    """For that folder. It has the start file's own parameters too, since they were tested."""
    study, tuning = results.study, results.outcome.tuning
    if tuning is None or not tuning.chosen:
        reason = tuning.warnings[-1] if tuning else ""
        raise study.stated.at("tune").refused(f"gives no tuned procedure. {reason}")

    def text(words: str) -> str:
        return json.dumps(words, ensure_ascii=False)

    procedure, section = study.base.procedure, tuned_candidate(study, tuning).section
    kind = "illustrative study" if study.status == "illustrative" else "study"
    pooled = [each.name for each in study.reference_set if each.is_listed]
    lines = [
        f"# Tuned on {study.simulations} simulations, with seed {study.seed}.",
        *[f"# The Reference Set was {', '.join(pooled)}."] * bool(pooled),
        *(f"# It was tested with the reading {n}: {o}." for n, o in section.readings.items()),
        f"extends: {text(path_from(folder, procedure))}",
        f"title: {text(f'{procedure.title}, as tuned in the {kind} {study.name}')}",
        "parameters:",
    ]
    for id, value in section.parameters.items():
        source = f"{'Tuned' if id in tuning.chosen else 'Set'} in {study.name}"
        lines.append(f"  {id}: {{value: {value!r}, source: {text(source)}}}")
    return "".join(f"{line}\n" for line in lines).encode()
