"""What a run shows to be amiss with its study."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from tacbook.equations import Input
from tacbook.equations.amounts import percent, tonnes, with_unit
from tacbook.equations.rounding import exact, rounded
from tacbook.inputs.doubts import Doubt, as_key, as_sentence
from tacbook.rules.series import Series
from tacbook.simulation.age_structured import HIGHEST_RATE, HISTORY_YEARS, PASSED
from tacbook.simulation.estimates import Estimate
from tacbook.simulation.management import Management, Subject
from tacbook.simulation.running import Failure, Log
from tacbook.simulation.statistics import Key
from tacbook.simulation.study import Study
from tacbook.simulation.study_form import CLOSED, REFUSE, REPEAT
from tacbook.years.keys import key_of

_FAR, _SLIP_RATIO, _OFTEN, _NEARLY_ALWAYS = 2, 100, 0.02, 0.9
_DONE_INSTEAD = {
    CLOSED: "Those limits were then zero",
    REPEAT: "Its last limits were then repeated",
}


class Failures:
    """The simulations in which the procedure gave no answer."""

    def __init__(self, study: Study, management: Management) -> None:
        self._study, self._management = study, management
        self._count = self._of = 0
        self._first: tuple[Failure, int] | None = None

    def add(self, log: Log, first: int, copies: int = 1) -> None:
        self._of += log.size
        if log.failure is not None:
            self._count += int((log.table(":no_answer") == 1).any(axis=0).sum())
            number = first + log.failure.position % (log.size // copies) + 1
            self._first = self._first or (log.failure, number)

    @property
    def share(self) -> float:
        return self._count / max(self._of, 1)

    def warnings(self, whose: str) -> list[str]:
        """Raises InputError unless the study says what to do."""
        if self._first is None:
            return []
        (_, year, is_june, values), number = self._first
        at = "".join(f", with {id} at {exact(values[id])}" for id in self._management.tuned)
        words = as_sentence(
            f"{whose} gives no answer in {rounded(self._count)} of {rounded(self._of)} "
            f"simulations ({percent(self.share, 1)}). In simulation {number}, for "
            f"{'June ' * is_june}{year}{at}: "
            f"{self._management.why_no_answer(year, is_june, values)}"
        )
        if self._study.no_answer != REFUSE:
            return [f"{words} {_DONE_INSTEAD[self._study.no_answer]}."]
        way_out = f"Mend that, or say what is to be done with no_answer: {CLOSED} or {REPEAT}"
        if f".{self._study.years[0] - 1} is missing" in words:
            way_out = f"A series that arrives late needs the fleets' catch_before_t. {way_out}"
        raise self._study.stated.at("start").refused(f"{words} {way_out}")


def of_observations(study: Study, management: Management, log: Log) -> Iterator[str]:
    yield from _never_observed(management, log)
    yield from (
        study.warning(each) for each in _doubts(study, log) if each.key not in study.confirmed
    )
    for subject, simulated in log.first_observed.items():
        key = as_key("observations", subject.id)
        if key not in study.confirmed and (words := _if_far(management, subject, simulated)):
            yield f"{words} If that is meant, list {key} under confirmed: in the study."


def _doubts(study: Study, log: Log) -> Iterator[Doubt]:
    for doubt, count in log.oddities.items():
        share = count / (log.size * len(log.years))
        if share >= (_NEARLY_ALWAYS if doubt.problem.message == PASSED else 0):
            message = f"{doubt.problem.message} in {percent(share, 1)} of years"
            yield doubt._replace(problem=replace(doubt.problem, message=message))
    for name, fleet in study.biology.fleets.items() if study.biology else ():
        usual = float(log.table(f"{name}.catch_t")[0].mean())
        for catch in filter(None, fleet.catch_before.values() if usual else ()):
            if not 1 / _SLIP_RATIO < catch / usual < _SLIP_RATIO:
                entry = study.stated["fleets"][name]
                place = entry.at(next(key for key in entry if key.startswith("catch_before")))
                message = f"{tonnes(catch)} is unlikely before {tonnes(usual)}; is it in t or kt?"
                yield Doubt(as_key(place.key), place.problem(message))
                break


def _never_observed(management: Management, log: Log) -> Iterator[str]:
    procedure, given = management.procedure, management.section.inputs
    renewed = {*log.observed, *(each.previous for each in procedure.carried)}
    renewed.update(e for items in procedure.lists.values() if items[0] in renewed for e in items)
    used = management.first_rule.reachable if management.years > 1 else {}
    series = {getattr(each, "series", None) for each in used}
    for each in procedure.every_input:
        if each in used and each.id in given and each not in renewed:
            yield f"{key_of(each)} is neither observed nor carried forward, so it stays as it was."
    for one in (each for each in procedure.series if each in series and each not in renewed):
        yield f"{one.id} is not observed, so it is missing in every simulated year."


def _if_far(management: Management, subject: Subject, simulated: np.ndarray) -> str:
    """Far is beyond a factor of two, and beyond two of the simulations' standard deviations."""
    real = management.history(subject)[-HISTORY_YEARS:]
    values = simulated[~np.isnan(simulated)]
    is_code = isinstance(subject, Series) and subject.codes
    if is_code or not (real and values.size and min(real) > 0 and values.min() >= 0):
        return ""
    typical, before = float(np.median(values)), float(np.mean(real))
    spread = float(np.log(values[values > 0]).std()) if typical else 0
    if typical and abs(math.log(typical / before)) <= max(math.log(_FAR), 2 * spread):
        return ""
    now, then = (
        with_unit(exact(float(f"{subject.unit.reported(v):.3g}")), subject.unit.reported_symbol)
        for v in (typical, before)
    )
    source = "the start file's" if isinstance(subject, Input) else "the latest real values'"
    return (
        f"The first simulated {subject.id} is about {now}, far from {source} {then}: check the "
        "stock's numbers, and the observation's selectivity and bias."
    )


def of_shortfalls(statistics: Mapping[Key, Estimate]) -> Iterator[str]:
    for key, each in statistics.items():
        if key.statistic == "short_of_fish" and each.value >= _OFTEN:
            yield (
                f"{key.name} could not take its catch in {percent(each.value, 1)} of years; "
                f"tacbook's model lets a fleet take at most {percent(HIGHEST_RATE)} of the fish."
            )
