"""The evidence for the yearly review, as results.json has it."""

from typing import Any

from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.past_data import Assessed
from tacbook.rules.notes import yearly_review
from tacbook.rules.notes.assessment import AssessedStock, assessed_stocks, recruitment_side
from tacbook.rules.notes.projections import PastComparison, past_comparisons
from tacbook.years.assessment_table import header_for


def evidence_summary(calculation: Calculation) -> dict[str, Any]:
    """A section's observations, catches and assessment, less any kind for which it has no data."""
    observations = _observations(calculation)
    catches = {}
    for limit, years in yearly_review.catches(calculation).items():
        catches[limit.id] = [{**catch._asdict(), "over": catch.is_over} for catch in years]
    assessment = []
    for stock in assessed_stocks(calculation.section.evidence):
        assessment += [_assessed(row) | _against_the_study(stock, row.year) for row in stock.rows]
    kinds = {"observations": observations, "catches": catches, "assessment": assessment}
    return {kind: evidence for kind, evidence in kinds.items() if evidence}


def _observations(calculation: Calculation) -> dict[str, dict[str, Any]]:
    """Each series against the intervals that a study projected, on the scale of those."""
    by_series = {}
    for projection, single, means in past_comparisons(calculation):
        entry = {"percent": projection.percent, **_measure(single)}
        if means.values:
            entry["running_mean"] = {"length": projection.running_years, **_measure(means)}
        by_series[projection.subject.id] = entry
    return by_series


def _measure(comparison: PastComparison) -> dict[str, Any]:
    years = [
        {
            "year": year,
            "value": value,
            "interval": list(comparison.projection.intervals[year]),
            "side": comparison.sides[year],
        }
        for year, value in comparison.values.items()
    ]
    return {
        "years": years,
        "outside": len(comparison.outside),
        "expected_outside": comparison.expected_outside,
        "runs": comparison.runs,
    }


def _against_the_study(stock: AssessedStock, year: int) -> dict[str, Any]:
    """The keys that a year's row gains if it is compared with a study's intervals."""
    keys: dict[str, Any] = {}
    if biomass := stock.biomass.get(year):
        keys["spawning_biomass_interval_t"] = list(biomass.interval)
        keys["spawning_biomass_side"] = biomass.side
    if recruitment := stock.recruitment.get(year):
        keys["recruitment_interval_bn"] = list(recruitment.interval)
        keys["recruitment_side"] = recruitment.side
    return keys


def _assessed(row: Assessed) -> dict[str, Any]:
    def below(point: float | None) -> bool | None:
        is_known = None not in (row.spawning_biomass, point)
        return yearly_review.is_below(row.spawning_biomass, point) if is_known else None

    return {
        **{header_for(field): value for field, value in row._asdict().items()},
        "below_target": below(row.target),
        "below_limit": below(row.limit),
        "recruitment_side": recruitment_side(row) or None,
    }
