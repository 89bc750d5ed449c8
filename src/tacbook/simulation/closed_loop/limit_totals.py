"""What a limit's statistics need, added up as the years pass so that its path need not be kept."""

import math
from typing import Any, NamedTuple

import numpy as np


class LimitTotals(NamedTuple):
    """One limit over the years so far, with a value for each simulation or one for them all.

    ``latest`` starts as the real limit before the first year, or None if that is not known.
    ``changes`` adds up the size of each change, and ``changed_to`` the limits that they led to.
    """

    latest: Any
    years: int = 0
    total: Any = 0.0
    lowest: Any = math.inf
    changes: Any = 0.0
    changed_to: Any = 0.0

    def with_year(self, limit: Any) -> "LimitTotals":
        """The totals once the limit has been set for one more year."""
        changes, changed_to = self.changes, self.changed_to
        if self.latest is not None:
            changes = changes + np.abs(limit - self.latest)
            changed_to = changed_to + limit
        return LimitTotals(
            latest=limit,
            years=self.years + 1,
            total=self.total + limit,
            lowest=np.minimum(self.lowest, limit),
            changes=changes,
            changed_to=changed_to,
        )
