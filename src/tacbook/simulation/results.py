"""A study's results: what ``simulate --json`` prints."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from tacbook.base.progress import Progress
from tacbook.simulation.batches import Ticker
from tacbook.simulation.candidates import Candidate
from tacbook.simulation.estimates import Estimate
from tacbook.simulation.runs import Listener, Run, run
from tacbook.simulation.searches import Search
from tacbook.simulation.statistics import Key
from tacbook.simulation.study import NO_CATCH, TUNED, Study
from tacbook.simulation.tuning import Tuning, is_within, tune
from tacbook.years.keys import key_of

_FORMAT = 1
# A build sets it to a private file, so that its notebook need not run the study again.
OUTCOME_VARIABLE = "TACBOOK_OUTCOME"


@dataclass(frozen=True)
class Outcome:
    """Numbers alone, so that it can pass to another process. ``others`` includes the tuned run."""

    base: Run
    others: Mapping[str, Run]
    no_catch: Run | None
    tuning: Tuning | None

    def differences(self, name: str) -> dict[Key, Estimate]:
        """That run's statistics less the procedure's own."""
        ours, theirs = self.base.statistics, self.others[name].statistics
        return {key: each - ours[key] for key, each in theirs.items() if key in ours}


def tuned_candidate(study: Study, tuning: Tuning) -> Candidate:
    section = study.base.section
    parameters = {**section.parameters, **tuning.chosen}
    return Candidate(TUNED, study.base.procedure, replace(section, parameters=parameters))


def run_study(
    study: Study,
    progress: Progress,
    for_report: bool,
    keeps_paths: bool = True,
    listener: Listener | None = None,
) -> Outcome:
    """A report needs a run with no catch too."""
    search, tuning = study.search, None
    runs = 1 + for_report + len(study.candidates) + (search.runs + 1 if search else 0)
    ticker = Ticker(progress, runs * study.simulations)
    base = run(study, study.base, ticker, keeps_paths=keeps_paths, listener=listener)
    others = {name: run(study, each, ticker) for name, each in study.candidates.items()}
    if search is not None:
        at_risk = [key.name for key in base.statistics if key.statistic == "risk"]
        search.check_names(at_risk, base.fleets)
        tuning = tune(study, search, ticker)
        if tuning.chosen:
            others[TUNED] = run(
                study, tuned_candidate(study, tuning), ticker, keeps_paths=for_report
            )
    no_catch = None
    if for_report:
        no_catch = run(study, study.base, ticker, is_fished=False, keeps_paths=True)
    return Outcome(base, others, no_catch, tuning)


class StudyResults:
    """What ``simulate`` found. ``warnings``, ``to_dict`` and ``to_json`` are public."""

    def __init__(self, study: Study, outcome: Outcome) -> None:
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
            **_of_run(outcome.base),
            "candidates": {
                name: {**_of_run(each), "difference": _nested(outcome.differences(name))}
                for name, each in outcome.others.items()
            },
        }
        if outcome.no_catch is not None:
            found[NO_CATCH] = _nested(outcome.no_catch.statistics)
        if study.search is not None and outcome.tuning is not None:
            found["tuning"] = _of_tuning(study.search, outcome.tuning)
        return {**found, "warnings": self.warnings}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def _number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _nested(statistics: Mapping[Key, Estimate]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for (group, name, statistic), each in statistics.items():
        entry = found.setdefault(group, {}).setdefault(name, {})
        entry |= {statistic: _number(each.value), f"{statistic}_se": _number(each.error)}
    return found


def _of_run(run: Run) -> dict[str, Any]:
    nested = _nested(run.statistics)
    for entry in nested["stocks"].values():  # one with no threshold has no risk
        entry |= {key: entry.get(key) for key in ("risk", "risk_se")}
    return {**nested, "no_answer": run.no_answer}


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
    (risk, catch), within = tuning.scores, is_within(search, tuning.scores)
    for row, point in enumerate(tuning.points.tolist()):
        values = zip((each.parameter for each in search.axes), point, strict=True)
        yield {
            "parameters": {key_of(p): p.unit.reported(value) for p, value in values},
            "risk": {name: float(each[row]) for name, each in risk.items()},
            "mean_catch_t": {name: float(each[row]) for name, each in catch.items()},
            "within_limits": bool(within[row]),
        }
