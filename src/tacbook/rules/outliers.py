"""Values of a series that look like a slip of units or of the decimal mark."""

from collections.abc import Iterator, Mapping

from tacbook.equations.amounts import amount
from tacbook.rules.series import Series

# Real surveys differ from their neighbours by up to ten times; a slip of units by a thousand.
SUSPECT_RATIO = 50
_NEIGHBOURS = 4


def suspect_values(series: Series, values: Mapping[int, float]) -> Iterator[str]:
    positive = {year: value for year, value in values.items() if value > 0}
    for year, value in positive.items():
        nearest = sorted(positive, key=lambda other: abs(other - year))[1 : 1 + _NEIGHBOURS]
        ratios = [max(value / positive[y], positive[y] / value) for y in nearest]
        # Half of them, so that both sides of a change of units are caught.
        if ratios and 2 * sum(ratio >= SUSPECT_RATIO for ratio in ratios) >= len(ratios) + (
            len(ratios) == 2
        ):
            from statistics import median  # slow to load, and seldom needed

            observation = series.at(year)
            typical = median(
                positive[y] for y, r in zip(nearest, ratios, strict=True) if r >= SUSPECT_RATIO
            )
            yield (
                f"{observation.meaning} ({series.column}) is {amount(observation, value)}, against "
                f"about {amount(observation, float(f'{typical:.3g}'))} in neighbouring years: "
                "check its units and decimal mark."
            )
