"""Running several candidates side by side in one batch, which is far quicker for a small study."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tacbook.simulation.closed_loop.limit_totals import LimitTotals
from tacbook.simulation.closed_loop.log import Log
from tacbook.simulation.closed_loop.randomness import Draws
from tacbook.simulation.management.candidates import Candidate
from tacbook.simulation.running.batches import batch_size, simulated
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study

# Simulations, over all the operating models, whose tallies may be held at once.
_MOST_HELD = 400_000


def stacks_of(study: Study, candidates: Sequence[Candidate]) -> list[list[Candidate]]:
    """Group the candidates into stacks: neighbours that differ only in the values of parameters."""
    most = 1
    if study.biology:
        held = study.simulations * len(study.reference_set)
        if any(member.applied_to for member in study.members):
            held *= 2  # one test's tallies are held beside those of the Reference Set
        most = min(batch_size(study) // study.simulations, _MOST_HELD // held)
    stacks: list[list[Candidate]] = []
    last_kind = None
    for candidate in candidates:
        management = study.management(candidate)
        kind = management.first_rule, management.section.inputs, management.parameters.keys()
        if kind != last_kind or len(stacks[-1]) >= most:
            stacks.append([])
        stacks[-1].append(candidate)
        last_kind = kind
    return stacks


class Stack:
    """Candidates that run side by side, each on its own copy of a batch's simulations.

    ``managements`` has each candidate's own, and ``together`` is the one that runs them.
    """

    def __init__(self, study: Study, candidates: Sequence[Candidate]) -> None:
        self._study = study
        self.managements = list(map(study.management, candidates))
        first = self.managements[0]
        self._varied: dict[str, list[float]] = {}
        for id in first.parameters:
            values = [management.parameters[id] for management in self.managements]
            if len(set(values)) > 1:
                self._varied[id] = values
        varied = dict.fromkeys(self._varied, ())
        self.together = study.management(candidates[0], varied) if varied else first

    def logs(
        self, member: Member, draws: Draws, is_kept: Callable[[str], bool], is_fished: bool
    ) -> list[Log]:
        """Run one batch, and give each candidate's log as it would be if that ran alone."""
        study, count = self._study, len(self.managements)
        if count > 1:
            values = {id: np.repeat(each, draws.count) for id, each in self._varied.items()}
            copies = draws.with_copies(count)
            log = simulated(study, member, self.together, copies, is_kept, values, is_fished)
            if log.failure is None:  # or else each has to find its own first failure
                return [_part(log, copy, draws.count) for copy in range(count)]
        return [
            simulated(study, member, each, draws, is_kept, is_fished=is_fished)
            for each in self.managements
        ]


def _part(log: Log, copy: int, size: int) -> Log:
    """The share of a stack's log that belongs to one copy of its simulations."""
    own = slice(copy * size, (copy + 1) * size)

    def cut(values: dict[Any, Any]) -> dict[Any, Any]:
        return {
            key: value[own] if getattr(value, "size", 1) > 1 else value
            for key, value in values.items()
        }

    return replace(
        log,
        size=size,
        yearly=defaultdict(dict, {column: cut(each) for column, each in log.yearly.items()}),
        constants=cut(log.constants),
        first_observed=cut(log.first_observed),
        oddities={oddity: each[own] for oddity, each in log.oddities.items() if each[own].any()},
        applied=cut(log.applied),
        limit_totals={
            name: LimitTotals(**cut(totals._asdict())) for name, totals in log.limit_totals.items()
        },
        _tables={},
    )
