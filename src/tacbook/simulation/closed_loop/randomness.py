"""Random draws that depend only on the seed, their name, the year and the simulation's number."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from tacbook.equations.arrays import Array

# Simulations that share a generator. Changing it would change every study's numbers.
BLOCK = 500
_WORTH_A_THREAD = 100_000


class Draws:
    """The random draws of one batch of simulations.

    The batch has ``count`` simulations from ``first``, which is a multiple of BLOCK. Where several
    candidates run side by side, it has that many ``copies`` of each.
    """

    def __init__(self, seed: int, first: int, count: int, copies: int = 1) -> None:
        self.first, self.count, self.copies = first, count, copies
        self._seed = seed
        self._made: dict[tuple[str, bool, int], Array] = {}

    def by_year(self, name: str, years: int, is_normal: bool) -> Array:
        """The draws under a name, with a row for each year and a column for each simulation.

        A year's row is the same however many years there are. The copies have no columns.
        """
        key = name, is_normal, years
        if key not in self._made:
            table = self._new_table(name, years, is_normal)
            table.flags.writeable = False
            self._made[key] = table
        return self._made[key]

    def _new_table(self, name: str, years: int, is_normal: bool) -> Array:
        stream = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
        blocks = []
        for start in range(0, self.count, BLOCK):
            seed = [self._seed, stream, is_normal, (self.first + start) // BLOCK]
            blocks.append((start, np.random.default_rng(seed)))
        table = np.empty((years, len(blocks) * BLOCK))

        def fill(share: list[tuple[int, np.random.Generator]]) -> None:
            for start, random in share:
                draw = random.standard_normal if is_normal else random.random
                table[:, start : start + BLOCK] = draw((years, BLOCK))

        if table.size < _WORTH_A_THREAD:
            fill(blocks)
        else:
            half = len(blocks) // 2
            with ThreadPoolExecutor(1) as thread:
                other_half = thread.submit(fill, blocks[half:])
                fill(blocks[:half])
                other_half.result()
        return table[:, : self.count]

    def with_copies(self, copies: int) -> "Draws":
        """The same draws for that many copies of each simulation. Nothing is drawn twice."""
        other = Draws(self._seed, self.first, self.count, copies)
        other._made = self._made
        return other
