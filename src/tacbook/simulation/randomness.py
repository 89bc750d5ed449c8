"""Random draws that depend only on the seed, their name, the year and the simulation's number."""

import hashlib

import numpy as np

from tacbook.equations.arrays import Array

# Simulations that share a generator. Changing it would change every study's numbers.
BLOCK = 500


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
            blocks = []
            for block in range(self.first // BLOCK, -(-(self.first + self.count) // BLOCK)):
                random = np.random.default_rng([self._seed, stream, is_normal, block])
                draw = random.standard_normal if is_normal else random.random
                blocks.append(draw((years, BLOCK)))
            self._made[key] = np.concatenate(blocks, axis=1)[:, : self.count]
            self._made[key].flags.writeable = False
        return self._made[key]

    def with_copies(self, copies: int) -> "Draws":
        """It shares what has been drawn."""
        other = Draws(self._seed, self.first, self.count, copies)
        other._made = self._made
        return other
