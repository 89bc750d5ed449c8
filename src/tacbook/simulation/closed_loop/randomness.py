"""Random draws that depend only on the seed, their name, the year and the simulation's number."""

import hashlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from tacbook.equations.arrays import Array

# Simulations that share a generator. Changing it would change every study's numbers.
BLOCK = 500
_WORTH_A_THREAD = 100_000


class Draws:
    """For the simulations from ``first``, a multiple of BLOCK, each repeated for ``copies``."""

    def __init__(self, seed: int, first: int, count: int, copies: int = 1) -> None:
        self.first, self.count, self.copies = first, count, copies
        self._seed = seed
        self._made: dict[tuple[str, bool, int], Array] = {}

    def by_year(self, name: str, years: int, is_normal: bool) -> Array:
        """A row for each year, the same however many there are, and a column for each original."""
        key = name, is_normal, years
        if key not in self._made:
            stream = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8])
            starts = range(0, self.count, BLOCK)
            seeds = ([self._seed, stream, is_normal, (self.first + at) // BLOCK] for at in starts)
            blocks = list(zip(starts, map(np.random.default_rng, seeds), strict=True))
            table = np.empty((years, len(blocks) * BLOCK))

            def fill(share: list[tuple[int, np.random.Generator]]) -> None:
                for start, random in share:
                    draw = random.standard_normal if is_normal else random.random
                    table[:, start : start + BLOCK] = draw((years, BLOCK))

            if table.size < _WORTH_A_THREAD:
                fill(blocks)
            else:
                with ThreadPoolExecutor(1) as helper:
                    other_half = helper.submit(fill, blocks[len(blocks) // 2 :])
                    fill(blocks[: len(blocks) // 2])
                    other_half.result()
            self._made[key] = table[:, : self.count]
            self._made[key].flags.writeable = False
        return self._made[key]

    def with_copies(self, copies: int) -> "Draws":
        """It shares what has been drawn."""
        other = Draws(self._seed, self.first, self.count, copies)
        other._made = self._made
        return other
