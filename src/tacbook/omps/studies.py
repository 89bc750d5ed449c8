"""Opening a study's chapter, with any layouts that its procedure's document has."""

import os
import pickle
from importlib import import_module
from pathlib import Path

from tacbook.base import resources
from tacbook.base.progress import quietly
from tacbook.report.study.chapter import StudyChapter
from tacbook.rules.ancestry import model_name
from tacbook.simulation.closed_loop.simulation import Simulation
from tacbook.simulation.outputs.results import OUTCOME_VARIABLE, StudyResults, run_study
from tacbook.simulation.study.members import UsersModels
from tacbook.simulation.study.reader import read_study


def open_study(study: str | os.PathLike[str], *, model: UsersModels | None = None) -> StudyChapter:
    """Run a study, and give its report for a notebook to display piece by piece."""
    if stored := os.environ.get(OUTCOME_VARIABLE):
        outcome, described = pickle.loads(Path(stored).read_bytes())
        opened = read_study(study, _stand_ins(described))
    else:
        opened = read_study(study, model)
        outcome = run_study(opened, quietly, for_report=True)
    name = model_name(opened.base.procedure)
    layouts = None
    if name and (resources.OMPS / name / "study.py").is_file():
        layouts = import_module(f"tacbook.omps.{name}.study")
    return StudyChapter(
        StudyResults(opened, outcome),
        statistics=getattr(layouts, "statistics", None),
        observations=getattr(layouts, "observations", None),
    )


def _stand_ins(described: dict[str, str] | None) -> UsersModels | None:
    """What takes the place of a user's models in a study that has been run already."""
    if described is None:  # the study file states its own model
        return None
    if not described:  # there is one model, which has no name
        return _already_run
    return {name: (_already_run, means) for name, means in described.items()}


def _already_run(simulation: Simulation) -> None:
    raise RuntimeError("a build's notebook is given the outcome, and has no model to run")
