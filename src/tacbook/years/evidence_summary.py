"""The evidence for the yearly review, as results.json has it."""

from typing import Any

from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.past_data import Assessed
from tacbook.rules.notes import yearly_review
from tacbook.rules.notes.projections import past_comparisons
from tacbook.years.assessment_table import header_for


def evidence_summary(calculation: Calculation) -> dict[str, Any]:
    """A section's observations, catches and assessment, less any kind for which it has no data."""
    observations = _observations(calculation)
    catches = {}
    for limit, years in yearly_review.catches(calculation).items():
        catches[limit.id] = [{**catch._asdict(), "over": catch.is_over} for catch in years]
    assessment = [_assessed(row) for row in calculation.section.evidence.assessment]
    kinds = {"observations": observations, "catches": catches, "assessment": assessment}
    return {kind: evidence for kind, evidence in kinds.items() if evidence}


def _observations(calculation: Calculation) -> dict[str, dict[str, Any]]:
    """Each series against the intervals that a study projected, on the scale of those."""
    by_series = {}
    for comparison in past_comparisons(calculation):
        projection = comparison.projection
        years = [
            {
                "year": year,
                "value": value,
                "interval": list(projection.intervals[year]),
                "side": comparison.sides[year],
            }
            for year, value in comparison.values.items()
        ]
        by_series[projection.subject.id] = {
            "percent": projection.percent,
            "years": years,
            "outside": len(comparison.outside),
            "expected_outside": comparison.expected_outside,
            "runs": comparison.runs,
        }
    return by_series


def _assessed(row: Assessed) -> dict[str, Any]:
    def below(point: float | None) -> bool | None:
        is_known = None not in (row.spawning_biomass, point)
        return yearly_review.is_below(row.spawning_biomass, point) if is_known else None

    return {
        **{header_for(field): value for field, value in row._asdict().items()},
        "below_target": below(row.target),
        "below_limit": below(row.limit),
        "recruitment_side": yearly_review.recruitment_side(row) or None,
    }
