"""Sharing simulations out in batches, which bound the memory and keep every core busy."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from tacbook.base.progress import Progress
from tacbook.equations.arrays import Array
from tacbook.equations.rounding import rounded
from tacbook.simulation.closed_loop.log import Log, catch_column, spawning_column
from tacbook.simulation.closed_loop.randomness import BLOCK, Draws
from tacbook.simulation.closed_loop.simulation import Simulation
from tacbook.simulation.management.prepared_procedure import Management
from tacbook.simulation.study.members import Member
from tacbook.simulation.study.reader import Study

_LARGEST_BATCH = 10_000
_MOST_YEARS_AT_ONCE = 250_000  # simulations, times the years of each
_BATCHES_SHARED = 2
_MOST_THREADS = 8
_WORTH_A_THREAD = 8000
_SECONDS_BETWEEN_LINES = 2
_Task = TypeVar("_Task")
_Done = TypeVar("_Done")


class Ticker:
    """Says how far a study has got, if it is slow."""

    def __init__(self, progress: Progress, total: int) -> None:
        self._progress, self._total = progress, total
        self._done, self._last = 0, time.monotonic()

    def add(self, simulations: int) -> None:
        self._done += simulations
        if time.monotonic() - self._last >= _SECONDS_BETWEEN_LINES:
            self._last = time.monotonic()
            self._progress(f"Simulated {rounded(self._done)} of {rounded(self._total)}")


def batch_size(study: Study) -> int:
    """How many simulations run at once: fewer in a long study, and always whole blocks."""
    return min(_LARGEST_BATCH, _MOST_YEARS_AT_ONCE // len(study.years) // BLOCK * BLOCK)


def for_each_model(study: Study, models: Iterable[_Task]) -> Iterator[tuple[_Task, Draws]]:
    """Pair each model with the draws of every batch in turn.

    A few batches are drawn once for all the models. More would not fit in memory.
    """
    size = batch_size(study)

    def batches() -> Iterator[Draws]:
        for first in range(0, study.simulations, size):
            yield Draws(study.seed, first, min(size, study.simulations - first))

    shared = list(batches()) if study.simulations <= _BATCHES_SHARED * size else None
    for model in models:
        for draws in shared or batches():
            yield model, draws


def in_order(
    study: Study, work: Callable[[_Task], _Done], tasks: Iterable[_Task], copies: int
) -> Iterator[_Done]:
    """Do the tasks, on several threads if that helps, and give the results in the tasks' order.

    A user's own model runs on one thread, since it may keep state. So do small batches, on which
    threads would mostly wait for each other. Each batch has ``copies`` of its simulations.
    """
    is_shared = study.biology and study.simulations * copies >= _WORTH_A_THREAD
    threads = min(os.cpu_count() or 1, _MOST_THREADS) if is_shared else 1
    if threads == 1:
        yield from map(work, tasks)
        return
    pool = ThreadPoolExecutor(threads)
    started: deque[Future[_Done]] = deque()
    try:
        for task in tasks:
            started.append(pool.submit(work, task))
            if len(started) > threads:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def simulated(
    study: Study,
    member: Member,
    management: Management,
    draws: Draws,
    is_kept: Callable[[str], bool],
    tuned: Mapping[str, Array] | None = None,
    is_fished: bool = True,
) -> Log:
    """Run one batch under one operating model.

    Biomasses and catches are always kept, and any other column if it ``is_kept``.
    """
    simulation = Simulation(management, draws, study.no_answer, tuned or {}, is_fished, is_kept)
    member.run(simulation)
    _check_recorded(study, member, draws, simulation.log)
    return simulation.log


def _check_recorded(study: Study, member: Member, draws: Draws, log: Log) -> None:
    """Refuse a batch unless it has every biomass and catch, and none is below zero."""
    if not (log.is_finished and log.stocks and log.fleets):
        raise ValueError(
            "the operating model must loop over all of years(), and call record_stock and "
            "record_fleet in each"
        )
    for column in (*map(spawning_column, log.stocks), *map(catch_column, log.fleets)):
        table = log.table(column)
        is_sound = np.isfinite(table) & (table >= 0)
        if is_sound.all():
            continue
        row, position = np.argwhere(~is_sound)[0]
        fault = "below zero" if table[row, position] < 0 else "without a value"
        number = draws.first + position % draws.count + 1
        suspects = "the operating model"
        if study.biology:
            suspects = f"the catch formulas and {suspects}"
        if member.is_listed:
            suspects += f" {member.name}"
        raise member.stated.at("fleets").refused(
            f"{column} is {fault} in {study.years[row]} of simulation {number}; check {suspects}"
        )
