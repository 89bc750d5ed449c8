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
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.running import checks
from tacbook.simulation.running.batches import Ticker, for_each_model, in_order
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

    They are of the Reference Set, and ``members`` has a run for each listed operating model.
    ``differences`` has its statistics less those of the start file's procedure.
    """

    statistics: Mapping[Key, Estimate]
    spreads: Mapping[Key, Spread]
    differences: Mapping[Key, Estimate]
    no_answer: float
    observed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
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

    ``keeps`` says which columns' paths are wanted, if any are. The run is paired with the one that
    it is ``against``, which has to be ahead of it, or else may itself be ``for_pairing``.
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
        self._said: defaultdict[str, list[str]] = defaultdict(list)

    def add(self, member: Member, found: Mapping[Key, Tally], warnings: Iterable[str]) -> None:
        for key, each in found.items():
            self._parts[key].append(each)
        self._said[member.name] += warnings

    def end_model(self, member: Member, failures: checks.Failures, log: Log) -> None:
        """Raises InputError if the procedure gave no answer, unless the study says what then."""
        said, parts, self._parts = self._said[member.name], self._parts, defaultdict(list)
        said += failures.warnings(self.candidate.name)
        own = _Tallied(member, parts, failures.share, [each.id for each in log.observed])
        if member.is_pooled and len(self.study.reference_set) > 1:
            self._pooled.append(own._replace(tallies=dict(parts)))
        against = self.against.members[member.name] if self.against else None
        self.members[member.name] = found = self._summary([own], against)
        if not member.is_pooled:
            said += checks.of_shortfalls(self.study, found.statistics)

    @cached_property
    def run(self) -> Run:
        """Once every model has ended."""
        study = self.study
        whole = self.members[study.reference_set[0].name]
        if self._pooled:
            _check_alike(self._pooled)
            whole = self._summary(self._pooled, self.against.run if self.against else None)
        warnings = [
            *_by_model(study, self._said),
            *checks.of_shortfalls(study, whole.statistics),
        ]
        listed = {each.name: self.members[each.name] for each in study.members if each.is_listed}
        return replace(whole, warnings=warnings, paths=self.keeper.paths(), members=listed)

    def _summary(self, models: Sequence[_Tallied], against: Run | None) -> Run:
        """It empties their tallies as it goes, to free the memory."""
        weights = [each.member.weight for each in models] if len(models) > 1 else [1.0]
        statistics, spreads, differences = {}, {}, {}
        for key in [k for k in models[0].tallies if all(k in each.tallies for each in models)]:
            parts = [joined(each.tallies.pop(key)) for each in models]
            found = estimate(parts, weights)
            statistics[key] = found if self.for_pairing else found.unpaired()
            if key.has_spread:
                spreads[key] = spread(parts, weights)
            if against and key in against.statistics:
                differences[key] = found.less(against.statistics[key])
        failed = sum(w * each.no_answer for w, each in zip(weights, models, strict=True))
        return Run(statistics, spreads, differences, failed / sum(weights), models[0].observed)


def run_together(
    study: Study, gatherers: Sequence[Gatherer], ticker: Ticker, is_fished: bool = True
) -> list[Run]:
    """Those of one stack. Raises InputError."""
    stack, own = Stack(study, [each.candidate for each in gatherers]), study.own_statistics
    is_needed = is_measured(stack.managements[0], own)

    def batch(task: tuple[Member, Draws]) -> tuple[Member, int, list[tuple[Log, dict[Key, Tally]]]]:
        member, draws = task
        is_whole = any(e.listener or e.keeper.wants(member, draws.first) for e in gatherers)

        def is_kept(column: str) -> bool:
            return is_fished if column == APPLIED else is_whole or is_needed(column)

        logs = stack.logs(member, draws, is_kept, is_fished)
        if gatherers[0].candidate is study.base and member.is_pooled and not draws.first:
            check_columns(own, logs[0], stack.together)
        pairs = zip(logs, stack.managements, strict=True)
        return member, draws.first, [(log, tallies(log, each, own)) for log, each in pairs]

    done = in_order(study, batch, for_each_model(study, study.members), len(gatherers))
    for _, batches in groupby(done, lambda each: each[0].name):
        failures = [checks.Failures(study, each) for each in stack.managements]
        for member, first, logs in batches:
            for at, (gatherer, (log, found)) in enumerate(zip(gatherers, logs, strict=True)):
                management, warnings = stack.managements[at], list[str]()
                if is_fished:
                    failures[at].add(log, first, member)
                else:
                    found = {key: each for key, each in found.items() if key.group != LIMITS}
                if is_fished and not first:
                    warnings += checks.of_observations(study, member, stack.together, log)
                gatherer.add(member, found, warnings)
                gatherer.keeper.add(member, first, log, management)
                if gatherer.listener:
                    gatherer.listener(log, first, management, gatherer.candidate, member)
                ticker.add(log.size)
        for gatherer, failed in zip(gatherers, failures, strict=True):
            gatherer.end_model(member, failed, log)
    return [each.run for each in gatherers]


def _check_alike(pooled: Sequence[_Tallied]) -> None:
    """A user's models may record anything."""
    first, *others = (
        {key.name for key in each.tallies if key.group in (STOCKS, FLEETS)} for each in pooled
    )
    for each, names in zip(pooled[1:], others, strict=True):
        if names != first:
            raise ValueError(
                f"{pooled[0].member.name} and {each.member.name} are pooled, so must record the "
                f"same stocks and fleets, but only one has {min(names ^ first)}"
            )


def _by_model(study: Study, said: Mapping[str, list[str]]) -> Iterator[str]:
    """What is true of the whole Reference Set is said once, and not again of a robustness test."""
    first, *others = (said[each.name] for each in study.reference_set)
    common = [words for words in first if all(words in each for each in others)]
    yield from common
    for name, own in said.items():
        for words in (each for each in own if each not in common):
            is_named = f"the operating model {name} " in words
            yield words if is_named else f"In the operating model {name}: {words}"
