"""Opening a study's chapter, with any layouts that its procedure's document has."""

import os
import pickle
from importlib import import_module
from pathlib import Path

from tacbook.base import resources
from tacbook.base.progress import quietly
from tacbook.report.study.chapter import StudyChapter
from tacbook.rules.ancestry import model_name
from tacbook.simulation.results import OUTCOME_VARIABLE, StudyResults, run_study
from tacbook.simulation.running import OperatingModel, Simulation
from tacbook.simulation.study import read_study


def open_study(
    study: str | os.PathLike[str], *, model: OperatingModel | None = None
) -> StudyChapter:
    """Run a study, and give its report for a notebook to display piece by piece."""
    if stored := os.environ.get(OUTCOME_VARIABLE):
        outcome, has_own_model = pickle.loads(Path(stored).read_bytes())
        opened = read_study(study, _already_run if has_own_model else None)
    else:
        opened = read_study(study, model)
        outcome = run_study(opened, quietly, for_report=True)
    name, layouts = model_name(opened.base.procedure), None
    if name and (resources.OMPS / name / "study.py").is_file():
        layouts = import_module(f"tacbook.omps.{name}.study")
    lent = (getattr(layouts, each, None) for each in ("statistics", "observations"))
    return StudyChapter(StudyResults(opened, outcome), *lent)


def _already_run(simulation: Simulation) -> None:
    raise RuntimeError("a build's notebook is given the outcome, and has no model to run")
