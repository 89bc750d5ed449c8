"""The evidence for the yearly review, as results.json has it."""

from collections.abc import Iterator
from typing import Any

from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.past_data import Assessed
from tacbook.rules.notes import yearly_review
from tacbook.rules.notes.projections import past_comparisons


def evidence_summary(calculation: Calculation) -> dict[str, Any]:
    """Only the kinds for which there is data."""
    found = {
        "observations": dict(_observations(calculation)),
        "catches": {
            limit.id: [{**each._asdict(), "over": each.is_over} for each in every]
            for limit, every in yearly_review.catches(calculation).items()
        },
        "assessment": list(map(_assessed, calculation.section.assessment)),
    }
    return {kind: each for kind, each in found.items() if each}


def _observations(calculation: Calculation) -> Iterator[tuple[str, dict[str, Any]]]:
    """On the scale of the intervals."""
    for each in past_comparisons(calculation):
        intervals = each.projection.intervals
        years = [
            {
                "year": year,
                "value": value,
                "interval": list(intervals[year]),
                "side": each.sides[year],
            }
            for year, value in each.values.items()
        ]
        yield (
            each.projection.subject.id,
            {
                "percent": each.projection.percent,
                "years": years,
                "outside": len(each.outside),
                "expected_outside": each.expected_outside,
                "runs": each.runs,
            },
        )


def _assessed(row: Assessed) -> dict[str, Any]:
    def below(point: float | None) -> bool | None:
        is_known = None not in (row.spawning_biomass, point)
        return yearly_review.is_below(row.spawning_biomass, point) if is_known else None

    masses = ("spawning_biomass", "target", "limit")
    return {
        **{key + "_t" * (key in masses): value for key, value in row._asdict().items()},
        "below_target": below(row.target),
        "below_limit": below(row.limit),
        "recruitment_side": yearly_review.recruitment_side(row) or None,
    }
