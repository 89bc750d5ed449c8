"""The meeting of a procedure and an operating model, for many simulations at once."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tacbook.equations import Input
from tacbook.equations.arrays import Array
from tacbook.equations.parsing import FormulaError
from tacbook.errors import Place
from tacbook.rules.formulas.names import suggestion
from tacbook.simulation.closed_loop.log import (
    APPLIED,
    HARVEST_RATE,
    MSY,
    RATE_AT_MSY,
    SPAWNING_AT_MSY,
    Failure,
    Log,
)
from tacbook.simulation.closed_loop.randomness import Draws
from tacbook.simulation.management.no_answer import REPEAT
from tacbook.simulation.management.prepared_procedure import (
    Management,
    Subject,
    column_of,
    is_out_of_bounds,
    limit_column,
)

OperatingModel: TypeAlias = Callable[["Simulation"], None]
_MOST_YEARS_BEFORE = 50
_NAN = np.float64(np.nan)


class Simulation:
    """An operating model's link to the procedure: it takes observations and gives limits.

    It stands for ``size`` simulations at once. Every value is an array of that size, or one number
    for them all. Masses are in tonnes. ``size``, ``first_year``, ``years``, ``normal``,
    ``uniform``, ``limit``, ``revise``, ``history``, ``observe``, ``record_stock`` and
    ``record_fleet`` are public.
    """

    def __init__(
        self,
        management: Management,
        draws: Draws,
        no_answer: str,
        parameters: Mapping[str, Array],
        is_fished: bool = True,
        is_kept: Callable[[str], bool] = bool,
    ) -> None:
        self.size = draws.count * draws.copies
        self.first_year = management.first_year
        self.log = Log(self.size, range(self.first_year, self.first_year + management.years))
        self._management = management
        self._draws = draws
        self._no_answer = no_answer
        self._is_fished = is_fished
        self._is_kept = is_kept
        self._year: int | None = None
        self._awaits_limits, self._stage = False, management.section.stage
        self._tuned = dict(parameters)
        inputs = management.section.inputs
        self._values: dict[str, Any] = defaultdict(lambda: _NAN, **parameters)
        self._values |= {id: np.float64(value) for id, value in inputs.items()}
        self._latest: dict[Input, Array] = {}
        self._limits: dict[str, Any] = {}
        self._replacing: dict[str, Any] = {}
        # Where an observation is out of its bounds, for the next limits and for those after them.
        self._is_impossible: Any = np.False_
        self._is_impossible_later: Any = np.False_
        self._observed: set[str] = set()

    def years(self, before: int = 0) -> Iterator[int]:
        """Each year in turn. ``before`` years with no limits come first.

        A year's limits are set when they are first wanted, so a series with no lag can reach them.
        """
        if self._year is not None or not 0 <= before <= _MOST_YEARS_BEFORE:
            raise ValueError(f"years() runs once, with 0 to {_MOST_YEARS_BEFORE} years before")
        for year in range(self.first_year - before, self.first_year + self._management.years):
            self._year = year
            if year >= self.first_year:
                self._open_year()
            yield year
            for _ in range(self._management.section.stage or 1):
                self.revise()
        self.log.is_finished = True

    def normal(self, name: str) -> Array:
        """This year's standard normal draws under that name, one for each simulation.

        Before the loop over ``years``, it gives draws that belong to no one year.
        """
        return self._drawn(name, is_normal=True)

    def uniform(self, name: str) -> Array:
        """As ``normal``, from 0 to 1."""
        return self._drawn(name, is_normal=False)

    def limit(self, formula: str) -> Array:
        """A formula of this year's limits, written in the procedure's unit, in tonnes."""
        try:
            program, stage = self._management.catch_formula(formula)
        except FormulaError as error:
            raise ValueError(f"{formula}: {error}") from error
        self._set_first_limits()
        if not self._limits or stage > self._stage:
            raise ValueError(f"{formula}: those limits have not been set yet")
        if not self._is_fished:
            return np.zeros(self.size)
        (value,) = program.run(defaultdict(lambda: _NAN, **self._tuned, **self._limits))
        return np.broadcast_to(value * self._management.mass_unit.reported(1), self.size)

    def revise(self) -> None:
        """Make the year's next revision, if the study has one that has not been made."""
        self._set_first_limits()
        if self._stage < self._management.section.stage:
            self._stage += 1
            self._take_latest(self._stage)
            self._set_limits(self._stage)

    def history(self, key: str) -> list[float]:
        """The real values of a series or an input, in order."""
        subject = self._subject(key)
        return [subject.unit.reported(each) for each in self._management.history(subject)]

    def observe(self, key: str, values: ArrayLike) -> None:
        """Give the procedure this year's value of a series, or the latest of an input.

        NaN is a missed observation. Of a forecast, which has a negative lag, it is the newest that
        next year's limits will see.
        """
        subject, year = self._subject(key), self._this_year()
        own = self._checked(values, key) / subject.unit.reported(1)
        self.log.observed[subject] = None
        if isinstance(subject, Input):
            if year >= self.first_year:
                earlier = self._latest.get(subject)
                self.log.first_observed.setdefault(subject, np.atleast_1d(own))
                self._latest[subject] = own if earlier is None else _filled(own, earlier)
        elif year > self.first_year - max(subject.lag, 1):
            year += 1 - subject.lag if subject.lag < 0 else 0
            id = subject.at(year).id
            if id not in self._management.section.inputs and year > self.first_year - subject.lag:
                self._values[id] = own
                self.log.first_observed.setdefault(subject, np.atleast_1d(own))
                self._observed.add(id)
                is_out = is_out_of_bounds(subject, own)
                if self._awaits_limits and subject.lag:
                    self._is_impossible_later = self._is_impossible_later | is_out
                else:
                    self._is_impossible = self._is_impossible | is_out
            if self._is_kept(column_of(subject)):
                self.log.yearly[column_of(subject)][year] = self._values[id]

    def record_stock(
        self,
        name: str,
        spawning_biomass: ArrayLike,
        unfished: ArrayLike,
        risk_threshold: ArrayLike | None = None,
        *,
        harvest_rate: ArrayLike | None = None,
        msy: ArrayLike | None = None,
        spawning_at_msy: ArrayLike | None = None,
        harvest_rate_at_msy: ArrayLike | None = None,
    ) -> None:
        """Record a stock's spawning biomass as the year closes, with its reference points.

        Before the first year of limits, it gives the starting biomass. The Kobe plot needs the
        year's ``harvest_rate``, and the biomass and the rate at MSY.
        """
        values = self._checked(spawning_biomass, _as_name(name))
        if self._year is None or self._year < self.first_year:
            self.log.constants[f"{name}:start"] = values
            return
        self.log.stocks[name] = None
        self.log.yearly[f"{name}.spawning_biomass_t"][self._year] = values
        if harvest_rate is not None:
            self.log.yearly[f"{name}.{HARVEST_RATE}"][self._year] = self._checked(
                harvest_rate, name
            )
        constants = {
            "unfished": unfished,
            "threshold": risk_threshold,
            MSY: msy,
            SPAWNING_AT_MSY: spawning_at_msy,
            RATE_AT_MSY: harvest_rate_at_msy,
        }
        for key, each in constants.items():
            if each is not None:
                self.log.constants[f"{name}:{key}"] = self._checked(each, name)

    def record_fleet(self, name: str, catch: ArrayLike, shortfall: ArrayLike = 0) -> None:
        """Record a fleet's catch for the year, and what was wanted but could not be taken."""
        if (year := self._this_year()) >= self.first_year:
            self.log.fleets[_as_name(name)] = None
            self.log.yearly[f"{name}.catch_t"][year] = self._checked(catch, name)
            self._note(f"{name}.shortfall_t", self._checked(shortfall, name))

    # For tacbook's own model.

    def knows(self, key: str) -> bool:
        """Whether the procedure has an input or a series with this key."""
        return key in self._management.subjects

    def is_for_a_revision(self, key: str) -> bool:
        return self._management.procedure.stage_of(self._subject(key)) > 0

    def highest(self, key: str) -> float:
        """The greatest value that an observation may take; infinite if its bound is excluded."""
        subject = self._subject(key)
        return (
            np.inf if subject.allowed.high_excluded else subject.unit.reported(subject.allowed.high)
        )

    def count(self, place: Place, what: str, where: Any) -> None:
        """Count the simulations in which something odd happened this year, for a warning."""
        if self._this_year() >= self.first_year:
            self.log.count(place, what, where)

    def record(self, column: str, values: Any) -> None:
        """Record this year's values under a column of the log."""
        if self._this_year() >= self.first_year:
            self._note(column, values)

    def record_expected(self, key: str, values: Array, year: int) -> None:
        """Record what an input for that year would be without its error."""
        subject = self._subject(key)
        if self._is_kept(f"expected:{subject.id}"):
            self.log.yearly[f"expected:{subject.id}"][year] = values / subject.unit.reported(1)

    def _note(self, column: str, values: Any) -> None:
        if self._is_kept(column):
            self.log.yearly[column][self._this_year()] = values

    def _this_year(self) -> int:
        if self._year is None:
            raise ValueError("this belongs inside the loop over years()")
        return self._year

    def _subject(self, key: str) -> Subject:
        subjects = self._management.subjects
        if key not in subjects:
            raise ValueError(
                f"{key} is no input or series of the procedure{suggestion(key, subjects)}"
            )
        return subjects[key]

    def _checked(self, values: ArrayLike, name: str) -> Array:
        """A copy, since a model may go on to change its own array."""
        array = np.array(values, dtype=np.float64)
        if array.shape not in ((), (1,), (self.size,)):
            raise ValueError(f"{name}: expected one number or {self.size}, not {array.shape}")
        return array

    def _drawn(self, name: str, is_normal: bool) -> Array:
        ahead = None if self._year is None else self._year - self.first_year
        if ahead is None or ahead < 0:
            row = self._draws.by_year(f"{name} {ahead}", 1, is_normal)[0]
        else:
            row = self._draws.by_year(name, self._management.years, is_normal)[ahead]
        return row if self._draws.copies == 1 else np.tile(row, self._draws.copies)

    def _open_year(self) -> None:
        management, values = self._management, self._values
        if self._limits:
            is_held = management.procedure.cycle.holds(self._this_year())
            figures, self._replacing = {**self._replacing, **self._limits}, {}
            for previous, names in management.procedure.courses.passing(is_held).items():
                name = next((each for each in names if each in figures), "")
                if name and self._is_read(previous):
                    values[previous.id] = figures[name]
            for items in management.procedure.lists.values():
                if items[0] in self.log.observed:
                    values |= {b.id: values[a.id] for a, b in pairwise(items)}
            self._take_latest(0)
        self._awaits_limits, self._stage = True, 0

    def _is_read(self, previous: Input) -> bool:
        """Whether this year takes an input from the last. Most held limits need none."""
        management = self._management
        course = management.procedure.courses.optional.get(previous)
        if course is None:
            return True
        return any(e.course == course.name for e in management.rule(self._this_year()).setting.kept)

    def _set_first_limits(self) -> None:
        if self._awaits_limits:
            self._awaits_limits = False
            self._set_limits(0)

    def _take_latest(self, stage: int) -> None:
        is_first, stage_of = self._year == self.first_year, self._management.procedure.stage_of
        for each in [e for e in self._latest if stage_of(e) == stage]:
            latest = self._latest.pop(each)
            if not (is_first and each.id in self._management.section.inputs):
                self._values[each.id] = _filled(latest, self._values[each.id])
                self._is_impossible = self._is_impossible | is_out_of_bounds(each, latest)

    def _set_limits(self, stage: int) -> None:
        management, year = self._management, self._this_year()
        meeting = management.stage(year, stage, self._is_kept(APPLIED))
        limits, labels, replacing, program, wanted = meeting
        for absent in (each for each in wanted if each.id not in self._observed):
            self.log.unseen.setdefault(absent.series, (absent.year, year))
        results = list(program.run(self._values))
        for step in reversed(replacing):
            self._replacing[step.id] = results.pop()
        # A year whose limits are held reads no new data, so any fault in that waits for the rule.
        is_held = management.procedure.cycle.holds(year)
        refused = np.False_ if is_held else self._is_impossible
        for holds in results[len(limits) + len(labels) :]:
            refused = refused | (holds == 0)
        fails = refused
        for value in results[: len(limits)]:
            fails = fails | ~np.isfinite(value)
        if has_failed := fails.any():
            self._note_failure(np.broadcast_to(fails, self.size), stage)
        for label, holds in zip(labels, results[len(limits) :], strict=False):
            if label not in self.log.applied:
                self.log.applied[label] = np.zeros(self.size, dtype=np.uint8)
            self.log.applied[label] += (holds == 1) & ~fails if has_failed else holds == 1
        waiting = self._is_impossible if is_held else np.False_
        self._is_impossible = waiting | self._is_impossible_later
        self._is_impossible_later = np.False_
        for limit, value in zip(limits, results, strict=False):
            if has_failed:
                earlier = self._limits.get(limit.name, 0)
                if limit.revises is not None:
                    earlier = self._limits[limit.revises.id]
                elif limit.previous is not None:
                    earlier = _filled(self._values[limit.previous.id], earlier)
                instead = earlier if self._no_answer == REPEAT else 0
                value = np.where(refused | ~np.isfinite(value), instead, value)
            self._limits[limit.name] = value
            self._note(limit_column(limit), value)
        for each in management.procedure.every_input:
            if management.procedure.stage_of(each) == stage and self._values[each.id] is not _NAN:
                self._note(column_of(each), self._values[each.id])

    def _note_failure(self, fails: Any, stage: int) -> None:
        year, failed = self._this_year(), self.log.yearly[":no_answer"]
        failed[year] = fails | failed.get(year, False)
        if self.log.failure is None:
            at = int(fails.argmax())
            ids = self._management.varied(year)
            values = {id: float(np.broadcast_to(self._values[id], self.size)[at]) for id in ids}
            self.log.failure = Failure(at, year, stage, values)


def _as_name(name: str) -> str:
    if not name.isidentifier():
        raise ValueError(f"{name!r}: expected a name of letters, digits and underscores")
    return name


def _filled(values: Any, otherwise: Any) -> Any:
    missing = np.isnan(values)
    return np.where(missing, otherwise, values) if missing.any() else values
