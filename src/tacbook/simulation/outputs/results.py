"""A study's results: what ``simulate --json`` prints."""

import json
import math
import platform
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tacbook.base.progress import Progress
from tacbook.simulation.management.candidates import Candidate
from tacbook.simulation.outputs.history import history_warnings
from tacbook.simulation.running.batches import Ticker
from tacbook.simulation.running.runs import Gatherer, Listener, Run, run_together
from tacbook.simulation.running.stacks import stacks_of
from tacbook.simulation.running.tuning import Tuning, is_within, tune
from tacbook.simulation.statistics.estimates import Estimate
from tacbook.simulation.statistics.measuring import RISK, Key
from tacbook.simulation.statistics.targets import check_targets
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import NO_CATCH, TUNED, Study
from tacbook.simulation.study.searches import Search
from tacbook.version import __version__
from tacbook.years.keys import key_of

_FORMAT = 1
# A build sets it to a private file, so that its notebook need not run the study again.
OUTCOME_VARIABLE = "TACBOOK_OUTCOME"


@dataclass(frozen=True)
class StudyOutcome:
    """Every run of a study, and the result of any tuning.

    ``base`` is the run of the start file's procedure, and ``others`` has the candidates' and the
    tuned one. It holds numbers alone, so that it can pass to another process.
    """

    base: Run
    others: Mapping[str, Run]
    no_catch: Run | None
    tuning: Tuning | None

    def under(self, member: Member) -> "StudyOutcome":
        """The same runs, under one operating model alone."""

        def own(run: Run) -> Run:
            return run.members.get(member.name, run)

        others = {name: own(each) for name, each in self.others.items()}
        return StudyOutcome(own(self.base), others, self.no_catch and own(self.no_catch), None)


def tuned_candidate(study: Study, tuning: Tuning) -> Candidate:
    """The start file's procedure, with the parameter values that the tuning chose."""
    section = study.base.section
    parameters = {**section.parameters, **tuning.chosen}
    return Candidate(TUNED, study.base.procedure, replace(section, parameters=parameters))


def run_study(
    study: Study,
    progress: Progress,
    for_report: bool,
    keeps_paths: bool = True,
    listener: Listener | None = None,
    hears_candidates: bool = False,
) -> StudyOutcome:
    """Run a study's procedure and candidates, and do any tuning that it asks for.

    ``for_report`` adds a run with no catch, and keeps every run's paths. ``listener`` is given each
    batch of the procedure's run, and of the candidates' too with ``hears_candidates``.
    """
    search, tuning = study.search, None
    runs = (1 + for_report + len(study.candidates) + bool(search)) * len(study.members)
    runs += search.runs * len(study.reference_set) if search else 0
    ticker = Ticker(progress, runs * study.simulations)
    history = study.stated.get("history")
    keeps = bool if keeps_paths else history.__contains__ if history else None
    own = Gatherer(study, study.base, keeps, listener, for_pairing=bool(search or study.candidates))

    def gatherer(candidate: Candidate) -> Gatherer:
        if candidate is study.base:
            return own
        keeps = (bool if candidate.name == TUNED else _is_drawn) if for_report else None
        return Gatherer(study, candidate, keeps, listener if hears_candidates else None, own)

    found: list[Run] = []
    for stack in stacks_of(study, [study.base, *study.candidates.values()]):
        found += run_together(study, list(map(gatherer, stack)), ticker)
        check_targets(study.targets, [key.path for key in own.run.statistics])
    base, others = own.run, dict(zip(study.candidates, found[1:], strict=True))
    base.warnings.extend(history_warnings(study, base))
    if search is not None:
        search.check_fleets(base.fleets)
        tuning = tune(study, search, ticker)
        if tuning.chosen:
            (others[TUNED],) = run_together(
                study, [gatherer(tuned_candidate(study, tuning))], ticker
            )
    no_catch = None
    if for_report:
        unfished = Gatherer(study, study.base, _is_drawn)
        (no_catch,) = run_together(study, [unfished], ticker, is_fished=False)
    return StudyOutcome(base.unpaired(), others, no_catch, tuning)


def _is_drawn(column: str) -> bool:
    return not column.startswith(("input.", "observed."))


def software() -> dict[str, str]:
    """The versions on which the numbers depend."""
    return {"tacbook": __version__, "python": platform.python_version(), "numpy": np.__version__}


class StudyResults:
    """What ``simulate`` found. ``warnings``, ``to_dict`` and ``to_json`` are public."""

    def __init__(self, study: Study, outcome: StudyOutcome) -> None:
        self.study, self.outcome = study, outcome

    @property
    def warnings(self) -> list[str]:
        outcome = self.outcome
        own = [*self.study.warnings, *outcome.base.warnings]
        others = (
            words if words.startswith(f"{name} ") else f"Under {name}: {words}"
            for name, each in outcome.others.items()
            for words in each.warnings
            if words not in own
        )
        return [*own, *others, *(outcome.tuning.warnings if outcome.tuning else ())]

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data, as ``simulate --json`` prints them."""
        study, outcome = self.study, self.outcome
        found = {
            "format": _FORMAT,
            "study": study.name,
            "status": study.status,
            "procedure": study.base.procedure.title,
            "first_year": study.years[0],
            "years": len(study.years),
            "simulations": study.simulations,
            "seed": study.seed,
            **_of_outcome(study, outcome),
        }
        if listed := [each for each in study.members if each.is_listed]:
            found["operating_models"] = {
                each.name: {
                    "means": each.means,
                    "robustness": not each.is_pooled,
                    "weight": each.weight if each.is_pooled else None,
                    **_of_outcome(study, outcome.under(each)),
                }
                for each in listed
            }
        if study.search is not None and outcome.tuning is not None:
            found["tuning"] = _of_tuning(study.search, outcome.tuning)
        return {**found, "software": software(), "warnings": self.warnings}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def _number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _placed(found: dict[str, Any], key: Key) -> tuple[dict[str, Any], str]:
    """The mapping that is to hold that statistic, and its name there."""
    *parents, name = key.parts
    for each in (key.group, *parents):
        found = found.setdefault(each, {})
    return found, name


def _nested(statistics: Mapping[Key, Estimate]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, each in statistics.items():
        entry, name = _placed(found, key)
        entry |= {name: _number(each.value), f"{name}_se": _number(each.error)}
    return found


def _of_run(study: Study, run: Run) -> dict[str, Any]:
    found = _nested(run.statistics)
    for entry in found["stocks"].values():  # one with no threshold has no risk
        entry |= {key: entry.get(key) for key in (RISK, f"{RISK}_se")}
    percentiles: dict[str, Any] = {}
    for key, spread in run.spreads.items():
        entry, name = _placed(percentiles, key)
        entry[name] = dict(zip(("5", "50", "95"), map(_number, spread), strict=True))
    found |= {"percentiles": percentiles, "no_answer": run.no_answer}
    if targets := list(_of_targets(study, run)):
        found["targets"] = targets
    return found


def _of_targets(study: Study, run: Run) -> Iterable[dict[str, Any]]:
    for each in study.targets:
        key = each.key_among(run.statistics)
        value = math.nan if key is None else run.statistics[key].value
        yield {
            "statistic": each.path,
            "at_least" if each.is_floor else "at_most": each.bound,
            "value": _number(value),
            "met": bool(each.is_met(value)),
        }


def _of_outcome(study: Study, outcome: StudyOutcome) -> dict[str, Any]:
    found = _of_run(study, outcome.base)
    found["candidates"] = {
        name: {**_of_run(study, each), "difference": _nested(each.differences)}
        for name, each in outcome.others.items()
    }
    if outcome.no_catch is not None:
        found[NO_CATCH] = _nested(outcome.no_catch.statistics)
    return found


def _of_tuning(search: Search, tuning: Tuning) -> dict[str, Any]:
    chosen = [each.parameter for each in search.axes if each.parameter.id in tuning.chosen]
    found = {
        "parameters": {key_of(p): p.unit.reported(tuning.chosen[p.id]) for p in chosen},
        "ranges": {key_of(p): list(map(p.unit.reported, tuning.ranges[p.id])) for p in chosen},
    }
    if not search.is_grid:
        return found
    grid = list(_grid(search, tuning))
    return {**found, "same_choice": _number(tuning.same_choice), "grid": grid}


def _grid(search: Search, tuning: Tuning) -> Iterator[dict[str, Any]]:
    (scores, _, catch), within = tuning.scores, is_within(search, tuning.scores)
    required = [each.path for each in search.targets if not each.stock_at_risk]
    for row, point in enumerate(tuning.points.tolist()):
        values = zip((each.parameter for each in search.axes), point, strict=True)
        yield {
            "parameters": {key_of(p): p.unit.reported(value) for p, value in values},
            "risk": {name: float(scores[f"{name}.{RISK}"][row]) for name in search.risk},
            **({"require": {e: _number(scores[e][row]) for e in required}} if required else {}),
            "mean_catch_t": {name: float(each[row]) for name, each in catch.items()},
            "within_limits": bool(within[row]),
        }
