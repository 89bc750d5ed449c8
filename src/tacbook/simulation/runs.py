"""One procedure, run through all of a study's simulations under each of its operating models."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple, TypeAlias

from tacbook.simulation import misgivings
from tacbook.simulation.batches import Ticker, for_each_model, in_order, simulated
from tacbook.simulation.candidates import Candidate
from tacbook.simulation.estimates import Estimate, Spread, Tally, estimate, joined, spread
from tacbook.simulation.management import Management
from tacbook.simulation.members import Member
from tacbook.simulation.own_statistics import check_columns
from tacbook.simulation.paths import PathKeeper, Paths
from tacbook.simulation.randomness import Draws
from tacbook.simulation.running import APPLIED, Log
from tacbook.simulation.statistics import FLEETS, LIMITS, STOCKS, Key, is_measured, tallies
from tacbook.simulation.study import Study

# Called with each batch in turn, and the number of simulations before it.
Listener: TypeAlias = Callable[[Log, int, Management, Candidate, Member], None]


@dataclass(frozen=True)
class Run:
    """It is of the Reference Set, and ``members`` has one for each listed operating model.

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
        return list(dict.fromkeys(key.name for key in self.statistics if key.group == group))

    def unpaired(self) -> "Run":
        """Once no other run is to be compared with it."""
        statistics = {key: each.unpaired() for key, each in self.statistics.items()}
        members = {name: each.unpaired() for name, each in self.members.items()}
        return replace(self, statistics=statistics, members=members)


class _Tallied(NamedTuple):
    """One operating model's simulations. ``tallies`` has a part for each batch."""

    member: Member
    tallies: dict[Key, list[Tally]]
    no_answer: float
    observed: list[str]


@dataclass
class Runner:
    """``keeps`` says which columns' paths are wanted, if any are.

    A run is paired with the one that it is ``against``, or else may be ``for_pairing`` later.
    """

    study: Study
    candidate: Candidate
    ticker: Ticker
    is_fished: bool = True
    keeps: Callable[[str], bool] | None = None
    listener: Listener | None = None
    against: Run | None = None
    for_pairing: bool = False

    def run(self) -> Run:
        """Raises InputError if the procedure gives no answer, unless the study says what then."""
        study, keeper = self.study, PathKeeper(self.study, self.keeps)
        pooled, members = list[_Tallied](), dict[str, Run]()
        said: dict[str, list[str]] = {}
        is_alone, whole = len(study.reference_set) == 1, None
        for each in self._tallied(keeper, said):
            member, against = each.member, self.against
            against = against and against.members.get(member.name, against)
            is_needed = member.is_pooled and not is_alone
            found = self._summary(
                [each._replace(tallies=dict(each.tallies)) if is_needed else each], against
            )
            pooled += [each] if is_needed else []
            if member.is_listed:
                members[member.name] = found
            if not member.is_pooled:
                said[member.name] += misgivings.of_shortfalls(study, found.statistics)
            elif is_alone:
                whole = found
        if whole is None:
            _check_alike(study, pooled)
            whole = self._summary(pooled, self.against)
        warnings = [*_by_model(study, said), *misgivings.of_shortfalls(study, whole.statistics)]
        return replace(whole, warnings=warnings, paths=keeper.paths(), members=members)

    def _tallied(self, keeper: PathKeeper, said: dict[str, list[str]]) -> Iterator[_Tallied]:
        study, management = self.study, self.study.management(self.candidate)
        is_needed = is_measured(management, study.own_statistics)

        def batch(task: tuple[Member, Draws]) -> tuple[Member, int, Log, dict[Key, Tally]]:
            member, draws = task
            is_whole = self.listener or keeper.wants(member, draws.first)

            def is_kept(column: str) -> bool:
                return self.is_fished if column == APPLIED else bool(is_whole) or is_needed(column)

            log = simulated(study, member, management, draws, is_kept, is_fished=self.is_fished)
            if self.candidate is study.base and member.is_pooled and not draws.first:
                check_columns(study.own_statistics, log, management)
            found = tallies(log, management, study.own_statistics)
            kept = {k: each for k, each in found.items() if self.is_fished or k.group != LIMITS}
            return member, draws.first, log, kept

        done = in_order(study, batch, for_each_model(study, study.members))
        for name, batches in groupby(done, lambda each: each[0].name):
            parts: defaultdict[Key, list[Tally]] = defaultdict(list)
            failures, said[name] = misgivings.Failures(study, management), []
            for member, first, log, found in batches:
                for key, each in found.items():
                    parts[key].append(each)
                if self.is_fished:
                    failures.add(log, first, member)
                if self.is_fished and not first:
                    said[name] += misgivings.of_observations(study, member, management, log)
                keeper.add(member, first, log, management)
                if self.listener:
                    self.listener(log, first, management, self.candidate, member)
                self.ticker.add(log.size)
            said[name] += failures.warnings(self.candidate.name)
            yield _Tallied(member, parts, failures.share, [each.id for each in log.observed])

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


def _check_alike(study: Study, pooled: Sequence[_Tallied]) -> None:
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
