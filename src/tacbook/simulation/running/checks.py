"""What a run shows to be amiss with its study."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from tacbook.equations import Input
from tacbook.equations.amounts import percent, tonnes, with_unit
from tacbook.equations.rounding import exact, rounded
from tacbook.errors import quoted
from tacbook.inputs.checks import Doubt, as_key, as_sentence
from tacbook.rules.definition.series import Series
from tacbook.simulation.closed_loop.log import Failure, Log
from tacbook.simulation.management.no_answer import CLOSED, REFUSE, REPEAT
from tacbook.simulation.management.prepared_procedure import Management, Subject
from tacbook.simulation.operating_model.age_structured import HIGHEST_RATE, HISTORY_YEARS, PASSED
from tacbook.simulation.statistics.estimates import Estimate
from tacbook.simulation.statistics.measuring import Key
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study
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
        self._first: tuple[Failure, int, Member] | None = None

    def add(self, log: Log, first: int, member: Member, copies: int = 1) -> None:
        self._of += log.size
        if log.failure is not None:
            self._count += int((log.table(":no_answer") == 1).any(axis=0).sum())
            number = first + log.failure.position % (log.size // copies) + 1
            self._first = self._first or (log.failure, number, member)

    @property
    def share(self) -> float:
        return self._count / max(self._of, 1)

    def warnings(self, whose: str) -> list[str]:
        """Raises InputError unless the study says what to do."""
        if self._first is None:
            return []
        (_, year, stage, values), number, member = self._first
        stages = self._management.procedure.stages
        when = f"{stages[stage].title} " if 0 < stage < len(stages) else ""
        at = "".join(f", with {id} at {exact(values[id])}" for id in self._management.tuned)
        under = f" of the operating model {member.name} " if member.is_listed else ""
        words = as_sentence(
            f"{whose} gives no answer in {rounded(self._count)} of {rounded(self._of)} "
            f"simulations ({percent(self.share, 1)}). In simulation {number}{under or ', '}for "
            f"{when}{year}{at}: "
            f"{self._management.why_no_answer(year, stage, values)}"
        )
        if self._study.no_answer != REFUSE:
            return [f"{words} {_DONE_INSTEAD[self._study.no_answer]}."]
        way_out = f"Mend that, or say what is to be done with no_answer: {CLOSED} or {REPEAT}"
        if f".{self._study.years[0] - 1} is missing" in words:
            way_out = f"A series that arrives late needs {_earlier_years(self._study)}. {way_out}"
        raise self._study.stated.at("start").refused(f"{words} {way_out}")


def _earlier_years(study: Study) -> str:
    return "the fleets' catch_before_t" if study.biology else "years(before=...) in the model"


def of_observations(
    study: Study, member: Member, management: Management, log: Log
) -> Iterator[str]:
    yield from _never_observed(management, log)
    doubts = (*_not_masses(management), *_unseen(study, log), *_doubts(member, log))
    yield from (study.warning(each) for each in doubts if each.key not in study.confirmed)
    check = "the stock's numbers, and the observation's selectivity and bias"
    check = check if study.biology else "the model, and that it gives a mass in tonnes"
    for subject, simulated in log.first_observed.items():
        key = as_key("observations", subject.id)
        if key not in study.confirmed and (words := _if_far(management, subject, simulated)):
            way_out = f"If that is meant, list {key} under confirmed: in the study."
            yield f"{words}: check {check}. {way_out}"


def _not_masses(management: Management) -> Iterator[Doubt]:
    procedure = management.procedure
    for step in (management.limits[name].step for name in list(management.fished)):
        if not step.unit.is_mass:
            place = procedure.equations[step.id].place
            stated = f"is in {quoted(step.unit.symbol)}" if step.unit.symbol else "has no unit"
            message = (
                f"{stated}, which is not t or kt, yet a catch is worked from it and taken to be in "
                f"{management.mass_unit.symbol}; give it one of those units, or convert it there"
            )
            problem = place._replace(file=Path(place.file).name).problem(message)
            yield Doubt(as_key("limits", step.id), problem)


def _unseen(study: Study, log: Log) -> Iterator[Doubt]:
    """In a real year's file the value would be there."""
    for series, (year, of_limits) in log.unseen.items():
        if series in log.observed:
            cause = f"a series that arrives late needs that row, or {_earlier_years(study)}"
            if year >= log.years[0]:
                cause = "it is observed only after those limits are first wanted"
            message = f"the limits for {of_limits} lack {series.id} for {year}: {cause}"
            yield Doubt(as_key("lag", series.id), study.stated.at("observations").problem(message))


def _doubts(member: Member, log: Log) -> Iterator[Doubt]:
    for doubt, count in log.oddities.items():
        share = int(count.sum()) / (log.size * len(log.years))
        if share >= (_NEARLY_ALWAYS if doubt.problem.message == PASSED else 0):
            message = f"{doubt.problem.message} in {percent(share, 1)} of years"
            yield doubt._replace(problem=replace(doubt.problem, message=message))
    for name, fleet in member.biology.fleets.items() if member.biology else ():
        usual = float(log.table(f"{name}.catch_t")[0].mean())
        for catch in filter(None, fleet.catch_before.values() if usual else ()):
            if not 1 / _SLIP_RATIO < catch / usual < _SLIP_RATIO:
                entry = member.stated["fleets"][name]
                place = entry.at(next(key for key in entry if key.startswith("catch_before")))
                message = f"{tonnes(catch)} is unlikely before {tonnes(usual)}; is it in t or kt?"
                yield Doubt(as_key(place.key), place.problem(message))
                break


def _never_observed(management: Management, log: Log) -> Iterator[str]:
    procedure, given = management.procedure, management.section.inputs
    renewed = {*log.observed, *(each.previous for each in procedure.courses.carried)}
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
    return f"The first simulated {subject.id} is about {now}, far from {source} {then}"


def of_shortfalls(study: Study, statistics: Mapping[Key, Estimate]) -> Iterator[str]:
    for key, each in statistics.items():
        if key.statistic == "short_of_fish" and each.value >= _OFTEN:
            words = f"{key.name} could not take its catch in {percent(each.value, 1)} of years"
            cause = (
                f"; tacbook's model lets a fleet take at most {percent(HIGHEST_RATE)} of the fish"
            )
            yield f"{words}{cause if study.biology else ''}."
