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
from tacbook.inputs.forms import suggestion
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.series import Series
from tacbook.simulation.closed_loop.limit_totals import LimitTotals
from tacbook.simulation.closed_loop.log import (
    APPLIED,
    HARVEST_RATE,
    LIMIT_TOTALS,
    MSY,
    NO_ANSWER,
    RATE_AT_MSY,
    SPAWNING_AT_MSY,
    Failure,
    Log,
    catch_column,
    expected_column,
    recruitment_column,
    spawning_column,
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
        self._awaits_limits = False
        self._stage = management.section.stage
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
        in_own_unit = self._checked(values, key) / subject.unit.reported(1)
        self.log.observed[subject] = None
        if isinstance(subject, Input):
            self._observe_input(subject, year, in_own_unit)
        else:
            self._observe_series(subject, year, in_own_unit)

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
        recruitment: ArrayLike | None = None,
    ) -> None:
        """Record a stock's spawning biomass as the year closes, with its reference points.

        Before the first year of limits, it gives the starting biomass. The Kobe plot needs the
        year's ``harvest_rate``, and the biomass and the rate at MSY. ``recruitment``, in billions,
        is for the projected intervals.
        """
        values = self._checked(spawning_biomass, _as_name(name))
        if self._year is None or self._year < self.first_year:
            self.log.set_stock_constant(name, "start", values)
            return
        self.log.stocks[name] = None
        self.log.record(spawning_column(name), self._year, values)
        if harvest_rate is not None:
            rates = self._checked(harvest_rate, name)
            self.log.record(f"{name}.{HARVEST_RATE}", self._year, rates)
        if recruitment is not None:
            self.record(recruitment_column(name), self._checked(recruitment, name))
        constants = {
            "unfished": unfished,
            "threshold": risk_threshold,
            MSY: msy,
            SPAWNING_AT_MSY: spawning_at_msy,
            RATE_AT_MSY: harvest_rate_at_msy,
        }
        for key, constant in constants.items():
            if constant is not None:
                self.log.set_stock_constant(name, key, self._checked(constant, name))

    def record_fleet(self, name: str, catch: ArrayLike, shortfall: ArrayLike = 0) -> None:
        """Record a fleet's catch for the year, and what was wanted but could not be taken."""
        year = self._this_year()
        if year >= self.first_year:
            self.log.fleets[_as_name(name)] = None
            self.log.record(catch_column(name), year, self._checked(catch, name))
            self.record(f"{name}.shortfall_t", self._checked(shortfall, name))

    # For tacbook's own model.

    def knows(self, key: str) -> bool:
        """Whether the procedure has an input or a series with this key."""
        return key in self._management.subjects

    def is_for_a_revision(self, key: str) -> bool:
        return self._management.stage_of[self._subject(key)] > 0

    def highest(self, key: str) -> float:
        """The greatest value that an observation may take; infinite if its bound is excluded."""
        subject = self._subject(key)
        if subject.allowed.high_excluded:
            return np.inf
        return subject.unit.reported(subject.allowed.high)

    def count(self, place: Place, what: str, where: Any, least_share: float = 0) -> None:
        """Count the simulations in which something odd happened this year, for a warning.

        The warning is given only if it happens in ``least_share`` of all their years.
        """
        if self._this_year() >= self.first_year:
            self.log.count(place, what, where, least_share)

    def record(self, column: str, values: Any) -> None:
        """Record this year's values under a column of the log."""
        year = self._this_year()
        if year >= self.first_year and self._is_kept(column):
            self.log.record(column, year, values)

    def record_expected(self, key: str, values: Array, year: int) -> None:
        """Record what an input for that year would be without its error."""
        subject = self._subject(key)
        if self._is_kept(expected_column(subject)):
            self.log.yearly[expected_column(subject)][year] = values / subject.unit.reported(1)

    def _observe_input(self, subject: Input, year: int, values: Array) -> None:
        """Hold an input's latest value until its stage next sets limits."""
        if year < self.first_year:
            return
        earlier = self._latest.get(subject)
        self.log.first_observed.setdefault(subject, np.atleast_1d(values))
        self._latest[subject] = values if earlier is None else _filled(values, earlier)

    def _observe_series(self, series: Series, year: int, values: Array) -> None:
        """Add a year's value to a series, unless the start file has the real one."""
        if year <= self.first_year - max(series.lag, 1):
            return
        if series.lag < 0:  # a forecast, whose newest value is for a later year
            year += 1 - series.lag
        id = series.at(year).id
        if id not in self._management.section.inputs and year > self.first_year - series.lag:
            self._values[id] = values
            self.log.first_observed.setdefault(series, np.atleast_1d(values))
            self._observed.add(id)
            is_out = is_out_of_bounds(series, values)
            if self._awaits_limits and series.lag:
                self._is_impossible_later = self._is_impossible_later | is_out
            else:
                self._is_impossible = self._is_impossible | is_out
        if self._is_kept(column_of(series)):
            self.log.yearly[column_of(series)][year] = self._values[id]

    def _note(self, column: str, values: Any) -> None:
        """Log values that will not be changed, and so need no copy."""
        if self._is_kept(column):
            self.log.yearly[column][self._this_year()] = values

    def _note_limit(self, limit: Limit, values: Any) -> None:
        self._note(limit_column(limit), values)
        if self._is_kept(LIMIT_TOTALS):
            totals = self.log.limit_totals
            if limit.name not in totals:
                totals[limit.name] = LimitTotals(self._management.limit_before(limit))
            totals[limit.name] = totals[limit.name].with_year(values)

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
        """The values as an array. Keep only a copy, since a model may go on to change its own."""
        array = np.asarray(values, dtype=np.float64)
        if array.shape not in ((), (1,), (self.size,)):
            raise ValueError(f"{name}: expected one number or {self.size}, not {array.shape}")
        return array

    def _drawn(self, name: str, is_normal: bool) -> Array:
        """This year's draws. Each year before the first, and the time before any, has a stream."""
        ahead = None if self._year is None else self._year - self.first_year
        if ahead is None or ahead < 0:
            row = self._draws.by_year(f"{name} {ahead}", 1, is_normal)[0]
        else:
            row = self._draws.by_year(name, self._management.years, is_normal)[ahead]
        return row if self._draws.copies == 1 else np.tile(row, self._draws.copies)

    def _open_year(self) -> None:
        if self._limits:
            self._pass_limits_on()
            self._shift_lists()
            self._take_latest(0)
        self._awaits_limits = True
        self._stage = 0

    def _pass_limits_on(self) -> None:
        """Give last year's limits to the inputs that stand for them this year."""
        procedure = self._management.procedure
        is_held = procedure.cycle.holds(self._this_year())
        figures = {**self._replacing, **self._limits}
        self._replacing = {}
        for previous, names in procedure.courses.passing(is_held).items():
            available = [name for name in names if name in figures]
            if available and self._is_read(previous):
                self._values[previous.id] = figures[available[0]]

    def _shift_lists(self) -> None:
        """Move each observed list down by a year: last year's latest is this year's second."""
        values = self._values
        for items in self._management.procedure.lists.values():
            if items[0] in self.log.observed:
                values |= {older.id: values[newer.id] for newer, older in pairwise(items)}

    def _is_read(self, previous: Input) -> bool:
        """Whether this year takes an input from the last. Most held limits need none."""
        management = self._management
        course = management.procedure.courses.optional.get(previous)
        if course is None:
            return True
        setting = management.rule(self._this_year()).setting
        return any(kept.course == course.name for kept in setting.kept)

    def _set_first_limits(self) -> None:
        if self._awaits_limits:
            self._awaits_limits = False
            self._set_limits(0)

    def _take_latest(self, stage: int) -> None:
        """Give a stage's inputs their latest observations. A missed one leaves the value before."""
        real = self._management.section.inputs
        for quantity in list(self._latest):
            if self._management.stage_of[quantity] != stage:
                continue
            latest = self._latest.pop(quantity)
            if self._year == self.first_year and quantity.id in real:
                continue
            self._values[quantity.id] = _filled(latest, self._values[quantity.id])
            self._is_impossible = self._is_impossible | is_out_of_bounds(quantity, latest)

    def _set_limits(self, stage: int) -> None:
        """Run the procedure for one stage of this year, and log what it gives."""
        procedure, year = self._management.procedure, self._this_year()
        meeting = self._management.meeting(year, stage, self._is_kept(APPLIED))
        for observation in meeting.wanted:
            if observation.id not in self._observed:
                self.log.unseen.setdefault(observation.series, (observation.year, year))

        values, conditions = meeting.program.run_with_conditions(self._values)
        *labels_apply, is_broken = conditions
        results = iter(values)
        limits = [(limit, next(results)) for limit in meeting.limits]
        self._replacing |= {step.id: next(results) for step in meeting.replacing}
        self._values |= {step.id: next(results) for step in meeting.handed_on}

        refused = self._take_impossible(procedure.cycle.holds(year)) | is_broken
        fails = refused
        for _, value in limits:
            fails = fails | ~np.isfinite(value)
        has_failed = fails.any()
        if has_failed:
            self._note_failure(np.broadcast_to(fails, self.size), stage)

        for label, applies in zip(meeting.labels, labels_apply, strict=True):
            if label not in self.log.applied:
                self.log.applied[label] = np.zeros(self.size, dtype=np.uint8)
            if has_failed:
                applies = applies & ~fails
            self.log.applied[label] += applies
        for limit, value in limits:
            if has_failed:
                value = np.where(refused | ~np.isfinite(value), self._fallback(limit), value)
            self._limits[limit.name] = value
            self._note_limit(limit, value)
        for quantity in procedure.every_input:
            value = self._values[quantity.id]
            if self._management.stage_of[quantity] == stage and value is not _NAN:
                self._note(column_of(quantity), value)

    def _take_impossible(self, is_held: bool) -> Any:
        """Where an observation that is out of its bounds stops the limits that are being set.

        A year whose limits are held reads no new data, so any fault in that waits for the rule.
        """
        now, later = self._is_impossible, self._is_impossible_later
        self._is_impossible_later = np.False_
        if is_held:
            self._is_impossible = now | later
            return np.False_
        self._is_impossible = later
        return now

    def _fallback(self, limit: Limit) -> Any:
        """What a limit becomes where the procedure gives no answer: zero, or its last value."""
        if self._no_answer != REPEAT:
            return 0
        if limit.revises is not None:
            return self._limits[limit.revises.id]
        last = self._limits.get(limit.name, 0)
        if limit.previous is not None:
            return _filled(self._values[limit.previous.id], last)
        return last

    def _note_failure(self, fails: Any, stage: int) -> None:
        """Log where there is no answer, and keep the values of the first such simulation."""
        year, failed = self._this_year(), self.log.yearly[NO_ANSWER]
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
    """The values, with ``otherwise`` in place of any that are missing."""
    missing = np.isnan(values)
    return np.where(missing, otherwise, values) if missing.any() else values
