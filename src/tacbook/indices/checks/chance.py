"""How readily a count could come about by chance."""

from math import exp, lgamma, log


def chance_of_at_least(count: int, expected: float) -> float:
    """An upper bound on the Poisson tail, which is close wherever that is small."""
    if count <= expected:
        return 1
    if not expected:
        return 0
    exactly = exp(count * log(expected) - expected - lgamma(count + 1))
    return exactly / (1 - expected / (count + 1))
