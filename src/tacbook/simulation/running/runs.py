"""Procedures, run through all of a study's simulations under each of its operating models."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, TypeAlias

from tacbook.simulation.closed_loop.log import APPLIED, Log
from tacbook.simulation.closed_loop.randomness import Draws
from tacbook.simulation.management.candidates import Candidate
from tacbook.simulation.management.no_answer import REFUSE
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.running import checks
from tacbook.simulation.running.batches import Ticker, for_each_model, in_order
from tacbook.simulation.running.checks import RunWarning
from tacbook.simulation.running.paths import PathKeeper, Paths
from tacbook.simulation.running.stacks import Stack
from tacbook.simulation.statistics.estimates import (
    Estimate,
    Spread,
    Tally,
    estimate,
    joined,
    spread,
)
from tacbook.simulation.statistics.measuring import (
    FLEETS,
    LIMITS,
    STOCKS,
    Key,
    is_measured,
    tallies,
)
from tacbook.simulation.statistics.own_statistics import check_columns
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study

# Called with each batch in turn, and the number of simulations before it.
Listener: TypeAlias = Callable[[Log, int, Management, Candidate, Member], None]


@dataclass(frozen=True)
class Run:
    """The statistics of one candidate over all of a study's simulations.

    They are of the Reference Set, and ``members`` has a run for each other operating model, and
    for each test that is pooled across the set.
    ``differences`` has its statistics less those of the start file's procedure.
    """

    statistics: Mapping[Key, Estimate]
    spreads: Mapping[Key, Spread]
    differences: Mapping[Key, Estimate]
    no_answer: float  # the share of the simulations in which the procedure gave none
    observed: list[str] = field(default_factory=list)
    warnings: list[RunWarning] = field(default_factory=list)
    paths: Paths = field(default_factory=Paths)
    members: Mapping[str, "Run"] = field(default_factory=dict)

    @property
    def stocks(self) -> list[str]:
        return self.names(STOCKS)

    @property
    def fleets(self) -> list[str]:
        return self.names(FLEETS)

    def names(self, group: str) -> list[str]:
        """The names that have statistics in one group, such as the stocks or the fleets."""
        return list(dict.fromkeys(key.name for key in self.statistics if key.group == group))

    def unpaired(self) -> "Run":
        """A copy that takes less memory, for when no other run is to be compared with it."""
        statistics = {key: each.unpaired() for key, each in self.statistics.items()}
        members = {name: each.unpaired() for name, each in self.members.items()}
        return replace(self, statistics=statistics, members=members)


class _Tallied(NamedTuple):
    """One operating model's simulations. ``tallies`` has a part for each batch."""

    member: Member
    tallies: dict[Key, list[Tally]]
    no_answer: float
    observed: list[str]


class Gatherer:
    """Makes one candidate's run from its batches, which come model by model.

    ``keeps`` says which columns' paths are wanted, if any are. Differences are taken, simulation by
    simulation, from the gatherer that this one is ``against``, which must be given each batch
    first. That gatherer is ``for_pairing``, and so keeps its own totals.
    """

    def __init__(
        self,
        study: Study,
        candidate: Candidate,
        keeps: Callable[[str], bool] | None = None,
        listener: Listener | None = None,
        against: "Gatherer | None" = None,
        for_pairing: bool = False,
    ) -> None:
        self.study, self.candidate, self.listener = study, candidate, listener
        self.against, self.for_pairing = against, for_pairing
        self.keeper = PathKeeper(study, keeps)
        self.members: dict[str, Run] = {}
        self._parts: defaultdict[Key, list[Tally]] = defaultdict(list)
        self._pooled: list[_Tallied] = []
        self._of_test: list[_Tallied] = []  # of the test across the set that is being run
        self._warnings: defaultdict[str, list[RunWarning]] = defaultdict(list)  # by model

    def add(self, member: Member, batch: Mapping[Key, Tally], warnings: Iterable[str]) -> None:
        """Take in the tallies and the warnings of one batch."""
        for key, tally in batch.items():
            self._parts[key].append(tally)
        self._warnings[member.name] += [RunWarning(text) for text in warnings]

    def end_model(self, member: Member, failures: checks.Failures, log: Log) -> None:
        """Sum up an operating model, after its last batch.

        Raises InputError if the procedure gave no answer, unless the study says what then.
        """
        parts = self._parts
        self._parts = defaultdict(list)
        if not member.is_for_comparison:
            self._warnings[member.name] += failures.warnings(self.candidate.name)
        elif failures.share and self.study.no_answer == REFUSE:
            parts.clear()  # it has no results, but is no reason to stop the study
        own = _Tallied(member, parts, failures.share, [subject.id for subject in log.observed])
        if member.is_pooled and len(self.study.reference_set) > 1:
            self._pooled.append(own._replace(tallies=dict(parts)))
        if member.applied_to:
            self._of_test.append(own._replace(tallies=dict(parts)))
        self._sum_up(member.name, [own])
        if member.is_pooled or member.is_for_comparison:
            return
        test = member.listed_name
        if member.applied_to:
            if len(self._of_test) < len(self.study.reference_set):
                return
            self._end_test(test)
        self._warnings[test] += checks.of_shortfalls(self.study, self.members[test].statistics)

    def _sum_up(self, name: str, models: Sequence[_Tallied]) -> None:
        against = self.against.members[name] if self.against else None
        self.members[name] = self._summary(models, against)

    def _end_test(self, test: str) -> None:
        """Pool a test across the Reference Set, and warn only once of what all its models share."""
        models, self._of_test = self._of_test, []
        self._sum_up(test, models)
        names = [model.member.name for model in models]
        common = _common([self._warnings[name] for name in names])
        for name in names:
            self._warnings[name] = [each for each in self._warnings[name] if each not in common]
        self._warnings[test] = common

    @cached_property
    def run(self) -> Run:
        """The candidate's whole run. Ask for it only once every model has ended."""
        study = self.study
        whole = self.members[study.reference_set[0].name]
        if self._pooled:
            _check_alike(self._pooled)
            whole = self._summary(self._pooled, self.against.run if self.against else None)
        warnings = [
            *_by_model(study, self._warnings),
            *checks.of_shortfalls(study, whole.statistics),
        ]
        members = dict(self.members)
        if not study.reference_set[0].is_listed:  # the whole run is that model's
            del members[study.reference_set[0].name]
        return replace(whole, warnings=warnings, paths=self.keeper.paths(), members=members)

    def _summary(self, models: Sequence[_Tallied], against: Run | None) -> Run:
        """The statistics of these models, pooled. It empties their tallies, to free the memory."""
        weights = [model.member.weight for model in models] if len(models) > 1 else [1.0]
        statistics, spreads, differences = {}, {}, {}
        for key in list(models[0].tallies):
            if not all(key in model.tallies for model in models):
                continue
            parts = [joined(model.tallies.pop(key)) for model in models]
            pooled = estimate(parts, weights)
            statistics[key] = pooled if self.for_pairing else pooled.unpaired()
            if key.has_spread:
                spreads[key] = spread(parts, weights)
            if against and key in against.statistics:
                differences[key] = pooled.less(against.statistics[key])
        failed = sum(
            weight * model.no_answer for weight, model in zip(weights, models, strict=True)
        )
        return Run(statistics, spreads, differences, failed / sum(weights), models[0].observed)


class _Batch(NamedTuple):
    """A batch that has been run, with a log and its tallies for each candidate of a stack."""

    member: Member
    first: int
    logs: list[Log]
    tallies: list[dict[Key, Tally]]


def run_together(
    study: Study, gatherers: Sequence[Gatherer], ticker: Ticker, is_fished: bool = True
) -> list[Run]:
    """Run the candidates of one stack side by side, under every model. Raises InputError.

    A stack is a set of candidates that differ only in parameters, and so can share their arrays.
    """
    stack = Stack(study, [gatherer.candidate for gatherer in gatherers])
    is_needed = is_measured(stack.managements[0], study.own_statistics)

    def run_batch(task: tuple[Member, Draws]) -> _Batch:
        member, draws = task
        is_whole = any(
            gatherer.listener or gatherer.keeper.wants(member, draws.first)
            for gatherer in gatherers
        )

        def is_kept(column: str) -> bool:
            if column == APPLIED:
                return is_fished
            return is_whole or is_needed(column)

        logs = stack.logs(member, draws, is_kept, is_fished)
        if gatherers[0].candidate is study.base and member.is_pooled and draws.first == 0:
            check_columns(study.own_statistics, logs[0], stack.together)
        tallied = [
            tallies(log, management, study.own_statistics)
            for log, management in zip(logs, stack.managements, strict=True)
        ]
        return _Batch(member, draws.first, logs, tallied)

    def gather(batch: _Batch, position: int, failures: checks.Failures) -> None:
        """Hand one candidate's share of a batch to its gatherer."""
        gatherer, management = gatherers[position], stack.managements[position]
        log, tallied = batch.logs[position], batch.tallies[position]
        warnings: list[str] = []
        if is_fished:
            failures.add(log, batch.first, batch.member)
            if batch.first == 0 and not batch.member.is_for_comparison:
                warnings += checks.of_observations(study, batch.member, stack.together, log)
        else:
            tallied = {key: tally for key, tally in tallied.items() if key.group != LIMITS}
        gatherer.add(batch.member, tallied, warnings)
        gatherer.keeper.add(batch.member, batch.first, log, management)
        if gatherer.listener and not batch.member.is_for_comparison:
            gatherer.listener(log, batch.first, management, gatherer.candidate, batch.member)
        ticker.add(log.size)

    done = in_order(study, run_batch, for_each_model(study, study.members_run), len(gatherers))
    for _, batches in groupby(done, lambda batch: batch.member.name):
        every_failures = [checks.Failures(study, management) for management in stack.managements]
        for batch in batches:
            for position, failures in enumerate(every_failures):
                gather(batch, position, failures)
        for gatherer, failures in zip(gatherers, every_failures, strict=True):
            gatherer.end_model(batch.member, failures, batch.logs[-1])
    return [gatherer.run for gatherer in gatherers]


def _check_alike(pooled: Sequence[_Tallied]) -> None:
    """Refuse to pool models with different stocks or fleets, as a user's own may have."""

    def recorded(model: _Tallied) -> set[str]:
        return {key.name for key in model.tallies if key.group in (STOCKS, FLEETS)}

    first, *others = pooled
    for other in others:
        if unshared := recorded(first) ^ recorded(other):
            raise ValueError(
                f"{first.member.name} and {other.member.name} are pooled, so must record the "
                f"same stocks and fleets, but only one has {min(unshared)}"
            )


def _common(by_model: Sequence[list[RunWarning]]) -> list[RunWarning]:
    """The warnings that every one of these models has."""
    first, *others = by_model
    return [warning for warning in first if all(warning in other for other in others)]


def _by_model(study: Study, warnings: Mapping[str, list[RunWarning]]) -> Iterator[RunWarning]:
    """Every model's warnings, each saying which model it is of.

    What is true of the whole Reference Set is said once, and not again of a robustness test.
    """
    common = _common([warnings[member.name] for member in study.reference_set])
    yield from common
    for name, own in warnings.items():
        for warning in own:
            if warning in common:
                continue
            if warning.names_model:
                yield warning
            else:
                yield RunWarning(f"In the operating model {name}: {warning.text}", names_model=True)
