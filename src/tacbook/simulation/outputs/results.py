"""A study's results: what ``simulate --json`` prints."""

import json
import math
import platform
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tacbook.base.progress import Progress
from tacbook.rules.definition.value_keys import key_of
from tacbook.simulation.management.candidates import Candidate
from tacbook.simulation.outputs.history import history_warnings
from tacbook.simulation.running.batches import Ticker
from tacbook.simulation.running.checks import RunWarning
from tacbook.simulation.running.runs import Gatherer, Listener, Run, run_together
from tacbook.simulation.running.stacks import stacks_of
from tacbook.simulation.running.tuning import Tuning, is_within, tune
from tacbook.simulation.statistics.estimates import Estimate
from tacbook.simulation.statistics.measuring import RISK, Key
from tacbook.simulation.statistics.targets import check_targets
from tacbook.simulation.study.members import ACROSS, Member, RobustnessTest
from tacbook.simulation.study.reader import NO_CATCH, TUNED, Study
from tacbook.simulation.study.searches import Search
from tacbook.version import __version__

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

    def under(self, model: Member | RobustnessTest) -> "StudyOutcome":
        """The same runs, under one operating model or one robustness test alone."""

        def own(run: Run) -> Run:
            return run.members.get(model.name, run)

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
    search = study.search
    ticker = Ticker(progress, _simulations_in_all(study, for_report))
    keeps = _every_column if keeps_paths else _columns_with_history(study)
    own = Gatherer(study, study.base, keeps, listener, for_pairing=bool(search or study.candidates))

    def gatherer(candidate: Candidate) -> Gatherer:
        if candidate is study.base:
            return own
        keeps = None
        if for_report:
            keeps = _every_column if candidate.name == TUNED else _is_plotted
        return Gatherer(study, candidate, keeps, listener if hears_candidates else None, own)

    runs: list[Run] = []
    for stack in stacks_of(study, [study.base, *study.candidates.values()]):
        runs += run_together(study, [gatherer(candidate) for candidate in stack], ticker)
        check_targets(study.targets, [key.path for key in own.run.statistics])
    base = own.run
    others = dict(zip(study.candidates, runs[1:], strict=True))
    base.warnings.extend(RunWarning(text) for text in history_warnings(study, base))

    tuning = None
    if search is not None:
        search.check_fleets(base.fleets)
        tuning = tune(study, search, ticker)
        if tuning.chosen:
            tuned = gatherer(tuned_candidate(study, tuning))
            others[TUNED] = run_together(study, [tuned], ticker)[0]
    no_catch = None
    if for_report:
        unfished = Gatherer(study, study.base, _is_plotted)
        no_catch = run_together(study, [unfished], ticker, is_fished=False)[0]
    return StudyOutcome(base.unpaired(), others, no_catch, tuning)


def _simulations_in_all(study: Study, for_report: bool) -> int:
    """How many simulations the whole study takes, for the lines that show its progress."""
    runs = 1 + len(study.candidates)
    if for_report:
        runs += 1  # with no catch
    trials = 0
    if study.search:
        runs += 1  # with the tuned values
        trials = study.search.runs * len(study.reference_set)
    return (runs * len(study.members_run) + trials) * study.simulations


def _every_column(column: str) -> bool:
    return True


def _is_plotted(column: str) -> bool:
    """Whether the report's figures compare runs by this column."""
    return not column.startswith(("input.", "observed."))


def _columns_with_history(study: Study) -> Callable[[str], bool] | None:
    """A test for the columns that the study's ``history`` is checked against, if it has one."""
    history = study.stated.get("history")
    if not history:
        return None
    return lambda column: column in history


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
        own = [*self.study.warnings, *(warning.text for warning in outcome.base.warnings)]
        texts = list(own)
        for name, run in outcome.others.items():
            for warning in run.warnings:
                if warning.text in own:
                    continue
                texts.append(
                    warning.text if warning.names_candidate else f"Under {name}: {warning.text}"
                )
        if outcome.tuning:
            texts += outcome.tuning.warnings
        return texts

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data, as ``simulate --json`` prints them."""
        study, outcome = self.study, self.outcome
        results = {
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
        if models := _of_models(study, outcome):
            results["operating_models"] = models
        if study.for_comparison:
            results["own_model"] = _of_outcome(study, outcome.under(study.for_comparison))
        if study.search is not None and outcome.tuning is not None:
            results["tuning"] = _of_tuning(study.search, outcome.tuning)
        return {**results, "software": software(), "warnings": self.warnings}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def _number(value: float) -> float | None:
    """A value as JSON has it, with null in place of one that is not finite."""
    return float(value) if math.isfinite(value) else None


def _placed(within: dict[str, Any], key: Key) -> tuple[dict[str, Any], str]:
    """The mapping that is to hold that statistic, and its name there."""
    *parents, name = key.parts
    for parent in (key.group, *parents):
        within = within.setdefault(parent, {})
    return within, name


def _nested(statistics: Mapping[Key, Estimate]) -> dict[str, Any]:
    """The statistics and their standard errors, by group and then by name."""
    nested: dict[str, Any] = {}
    for key, estimate in statistics.items():
        entry, name = _placed(nested, key)
        entry |= {name: _number(estimate.value), f"{name}_se": _number(estimate.error)}
    return nested


def _of_run(study: Study, run: Run) -> dict[str, Any]:
    results = _nested(run.statistics)
    for entry in results.get("stocks", {}).values():  # one with no threshold has no risk
        entry |= {key: entry.get(key) for key in (RISK, f"{RISK}_se")}
    percentiles: dict[str, Any] = {}
    for key, spread in run.spreads.items():
        entry, name = _placed(percentiles, key)
        entry[name] = dict(zip(("5", "50", "95"), map(_number, spread), strict=True))
    results |= {"percentiles": percentiles, "no_answer": run.no_answer}
    if targets := list(_of_targets(study, run)):
        results["targets"] = targets
    return results


def _of_targets(study: Study, run: Run) -> Iterable[dict[str, Any]]:
    for target in study.targets:
        key = target.key_among(run.statistics)
        value = math.nan if key is None else run.statistics[key].value
        yield {
            "statistic": target.path,
            "at_least" if target.is_floor else "at_most": target.bound,
            "value": _number(value),
            "met": bool(target.is_met(value)),
        }


def _of_outcome(study: Study, outcome: StudyOutcome) -> dict[str, Any]:
    results = _of_run(study, outcome.base)
    results["candidates"] = {
        name: {**_of_run(study, run), "difference": _nested(run.differences)}
        for name, run in outcome.others.items()
    }
    if outcome.no_catch is not None:
        results[NO_CATCH] = _nested(outcome.no_catch.statistics)
    return results


def _of_models(study: Study, outcome: StudyOutcome) -> dict[str, Any]:
    """The results under each listed operating model, in the order of the study file."""
    tests = {test.name: test for test in study.robustness_tests}
    models = {}
    for member in study.members:
        name = member.listed_name
        if not member.is_listed or name in models:
            continue
        models[name] = {
            "means": member.means,
            "robustness": not member.is_pooled,
            "weight": member.weight if member.is_pooled else None,
            **_of_outcome(study, outcome.under(tests.get(name, member))),
        }
        if ACROSS in member.changes:
            models[name][ACROSS] = {
                each.applied_to.name: _of_outcome(study, outcome.under(each))
                for each in tests[name].members
                if each.applied_to
            }
    return models


def _of_tuning(search: Search, tuning: Tuning) -> dict[str, Any]:
    values, ranges = {}, {}
    for axis in search.axes:
        parameter = axis.parameter
        if parameter.id in tuning.chosen:
            key, reported = key_of(parameter), parameter.unit.reported
            values[key] = reported(tuning.chosen[parameter.id])
            ranges[key] = [reported(end) for end in tuning.ranges[parameter.id]]
    results: dict[str, Any] = {"parameters": values, "ranges": ranges}
    if search.is_grid:
        results["same_choice"] = _number(tuning.same_choice)
        results["grid"] = list(_grid(search, tuning))
    return results


def _grid(search: Search, tuning: Tuning) -> Iterator[dict[str, Any]]:
    """The results at each point of the grid."""
    values, catches = tuning.scores.values, tuning.scores.catch
    within = is_within(search, tuning.scores)
    parameters = [axis.parameter for axis in search.axes]
    required = [target.path for target in search.targets if not target.stock_at_risk]
    for row, point in enumerate(tuning.points.tolist()):
        entry: dict[str, Any] = {}
        entry["parameters"] = {
            key_of(parameter): parameter.unit.reported(value)
            for parameter, value in zip(parameters, point, strict=True)
        }
        entry["risk"] = {stock: float(values[f"{stock}.{RISK}"][row]) for stock in search.risk}
        if required:
            entry["require"] = {path: _number(values[path][row]) for path in required}
        entry["mean_catch_t"] = {fleet: float(catch[row]) for fleet, catch in catches.items()}
        entry["within_limits"] = bool(within[row])
        yield entry
