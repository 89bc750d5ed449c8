"""What a run shows to be amiss with its study."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tacbook.equations import Input
from tacbook.equations.amounts import percent, tonnes, with_unit
from tacbook.equations.rounding import exact, rounded
from tacbook.errors import Finding, quoted
from tacbook.inputs.checks import as_key, as_sentence
from tacbook.rules.definition.series import Observation, Series
from tacbook.rules.definition.value_keys import key_of
from tacbook.simulation.closed_loop.log import NO_ANSWER, Failure, Log, catch_column
from tacbook.simulation.management.no_answer import CLOSED, REFUSE, REPEAT
from tacbook.simulation.management.prepared_procedure import Management, Subject
from tacbook.simulation.operating_model.age_structured import HIGHEST_RATE, HISTORY_YEARS
from tacbook.simulation.statistics.estimates import Estimate
from tacbook.simulation.statistics.measuring import Key
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study
from tacbook.simulation.value_names import mass_keys

# The ratio of a simulated value to the real ones at which it is far from them.
_FAR = 2
# The ratio between two catches that suggests a slip of units.
_SLIP_RATIO = 100
# The share of years in which a fleet may fall short without a warning.
_OFTEN = 0.02
_DONE_INSTEAD = {
    CLOSED: "Those limits were then zero",
    REPEAT: "Its last limits were then repeated",
}


class RunWarning(NamedTuple):
    """A warning from a run, and whether its text already says whose run that is."""

    text: str
    names_candidate: bool = False
    names_model: bool = False


class Failures:
    """The simulations in which the procedure gave no answer."""

    def __init__(self, study: Study, management: Management) -> None:
        self._study, self._management = study, management
        self._failed = 0
        self._simulations = 0
        # The first failure, with the number of its simulation and its operating model.
        self._first: tuple[Failure, int, Member] | None = None

    def add(self, log: Log, first: int, member: Member, copies: int = 1) -> None:
        """Count a batch, which has ``first`` simulations before it."""
        self._simulations += log.size
        if log.failure is None:
            return
        self._failed += int((log.table(NO_ANSWER) == 1).any(axis=0).sum())
        if self._first is None:
            number = first + log.failure.position % (log.size // copies) + 1
            self._first = log.failure, number, member

    @property
    def share(self) -> float:
        return self._failed / max(self._simulations, 1)

    def warnings(self, whose: str) -> list[RunWarning]:
        """A warning of how often there was no answer, and why, if that ever happened.

        Raises InputError instead, unless the study says what is to be done then.
        """
        if self._first is None:
            return []
        study = self._study
        failure, number, member = self._first
        why = self._management.why_no_answer(failure.year, failure.stage, failure.values)
        words = as_sentence(
            f"{whose} gives no answer in {rounded(self._failed)} of {rounded(self._simulations)} "
            f"simulations ({percent(self.share, 1)}). {self._where(failure, number, member)}: "
            f"{why.words}"
        )
        if study.no_answer != REFUSE:
            text = f"{words} {_DONE_INSTEAD[study.no_answer]}."
            return [RunWarning(text, names_candidate=True, names_model=member.is_listed)]
        way_out = f"Mend that, or say what is to be done with no_answer: {CLOSED} or {REPEAT}"
        if isinstance(why.missing, Observation) and why.missing.year == study.years[0] - 1:
            way_out = f"A series that arrives late needs {_earlier_years(study)}. {way_out}"
        raise study.stated.at("start").refused(f"{words} {way_out}")

    def _where(self, failure: Failure, number: int, member: Member) -> str:
        """Words for the simulation, the year and any tuned values at which it failed."""
        words = f"In simulation {number}"
        words += f" of the operating model {member.name} for " if member.is_listed else ", for "
        stages = self._management.procedure.stages
        if 0 < failure.stage < len(stages):
            words += f"{stages[failure.stage].title} "
        words += str(failure.year)
        for id in self._management.tuned:
            words += f", with {id} at {exact(failure.values[id])}"
        return words


def _earlier_years(study: Study) -> str:
    """Words for what makes the model run in the years before the first limits."""
    return "the fleets' catch_before_t" if study.biology else "years(before=...) in the model"


def of_observations(
    study: Study, member: Member, management: Management, log: Log
) -> Iterator[str]:
    """The warnings about what passed between the model and the procedure in a first batch."""
    yield from _never_observed(management, log)
    doubts = [
        *_not_masses(management),
        *_unseen(study, log),
        *_oddities(log),
        *_odd_catches_before(member, log),
    ]
    for doubt in doubts:
        if doubt.key not in study.confirmed:
            yield study.warning(doubt)
    if study.biology:
        check = "the stock's numbers, and the observation's selectivity and bias"
    else:
        check = "the model, and that it gives a mass in tonnes"
    for subject, simulated in log.first_observed.items():
        key = as_key("observations", subject.id)
        if key in study.confirmed:
            continue
        if words := _if_far(management, subject, simulated):
            way_out = f"If that is meant, list {key} under confirmed: in the study."
            yield f"{words}: check {check}. {way_out}"


def _not_masses(management: Management) -> Iterator[Finding]:
    """A doubt for each limit that a catch is worked from, but that is not a mass."""
    procedure = management.procedure
    for name in list(management.fished):  # a copy, since another thread may add to it
        step = management.limits[name].step
        if not step.unit.is_mass:
            place = procedure.equations[step.id].place
            stated = f"is in {quoted(step.unit.symbol)}" if step.unit.symbol else "has no unit"
            message = (
                f"{stated}, which is not t or kt, yet a catch is worked from it and taken to be in "
                f"{management.mass_unit.symbol}; give it one of those units, or convert it there"
            )
            problem = place._replace(file=Path(place.file).name).problem(message)
            yield problem.as_doubt(as_key("limits", step.id))


def _unseen(study: Study, log: Log) -> Iterator[Finding]:
    """A doubt for each observed series that came too late for some limits.

    In a real year's file the value would be there.
    """
    for series, (year, of_limits) in log.unseen.items():
        if series in log.observed:
            cause = f"a series that arrives late needs that row, or {_earlier_years(study)}"
            if year >= log.years[0]:
                cause = "it is observed only after those limits are first wanted"
            message = f"the limits for {of_limits} lack {series.id} for {year}: {cause}"
            yield study.stated.at("observations").doubt(as_key("lag", series.id), message)


def _oddities(log: Log) -> Iterator[Finding]:
    """A doubt for each odd thing that happened often enough, with how often that was."""
    for (doubt, least_share), count in log.oddities.items():
        share = int(count.sum()) / (log.size * len(log.years))
        if share >= least_share:
            message = f"{doubt.message} in {percent(share, 1)} of years"
            yield replace(doubt, message=message)


def _odd_catches_before(member: Member, log: Log) -> Iterator[Finding]:
    """A doubt for each fleet whose known catches are far from its first simulated one."""
    if member.biology is None:
        return
    for name, fleet in member.biology.fleets.items():
        usual = float(log.table(catch_column(name))[0].mean())
        odd = [catch for catch in fleet.catch_before.values() if is_slip_of_units(catch, usual)]
        if odd:
            entry = member.stated["fleets"][name]
            place = entry.at(next(key for key in mass_keys("catch_before") if key in entry))
            message = f"{tonnes(odd[0])} is unlikely before {tonnes(usual)}; is it in t or kt?"
            yield place.doubt(as_key(place.key), message)


def is_slip_of_units(value: float, usual: float) -> bool:
    """Whether a real value is so far from the usual one that its unit is in doubt. Zero is not."""
    if value == 0 or usual == 0:
        return False
    return not 1 / _SLIP_RATIO < value / usual < _SLIP_RATIO


def _never_observed(management: Management, log: Log) -> Iterator[str]:
    """A warning for each input or series that the procedure uses, but that nothing renews."""
    if management.years <= 1:
        return
    procedure, given = management.procedure, management.section.inputs
    renewed = {*log.observed, *(course.previous for course in procedure.courses.carried)}
    for items in procedure.lists.values():
        if items[0] in renewed:
            renewed.update(items)
    used = management.first_rule.reachable
    for quantity in procedure.every_input:
        if quantity in used and quantity.id in given and quantity not in renewed:
            key = key_of(quantity)
            yield f"{key} is neither observed nor carried forward, so it stays as it was."
    used_series = {each.series for each in used if isinstance(each, Observation)}
    for series in procedure.series:
        if series in used_series and series not in renewed:
            yield f"{series.id} is not observed, so it is missing in every simulated year."


def _if_far(management: Management, subject: Subject, simulated: np.ndarray) -> str:
    """Words for a first simulated value that is far from the real ones. Empty if it is not.

    Far is beyond a factor of two, and beyond two of the simulations' standard deviations.
    """
    real = management.history(subject)[-HISTORY_YEARS:]
    values = simulated[~np.isnan(simulated)]
    is_code = isinstance(subject, Series) and subject.codes
    if is_code or not (real and values.size and min(real) > 0 and values.min() >= 0):
        return ""
    typical, before = float(np.median(values)), float(np.mean(real))
    spread = float(np.log(values[values > 0]).std()) if typical else 0
    if typical and abs(math.log(typical / before)) <= max(math.log(_FAR), 2 * spread):
        return ""
    now, then = _to_three_digits(subject, typical), _to_three_digits(subject, before)
    source = "the start file's" if isinstance(subject, Input) else "the latest real values'"
    return f"The first simulated {subject.id} is about {now}, far from {source} {then}"


def _to_three_digits(subject: Subject, value: float) -> str:
    shortened = float(f"{subject.unit.reported(value):.3g}")
    return with_unit(exact(shortened), subject.unit.reported_symbol)


def of_shortfalls(study: Study, statistics: Mapping[Key, Estimate]) -> Iterator[RunWarning]:
    """A warning for each fleet that often could not take its catch."""
    for key, share in statistics.items():
        if key.statistic == "short_of_fish" and share.value >= _OFTEN:
            words = f"{key.name} could not take its catch in {percent(share.value, 1)} of years"
            if study.biology:
                most = percent(HIGHEST_RATE)
                words += f"; tacbook's model lets a fleet take at most {most} of the fish"
            yield RunWarning(f"{words}.")
