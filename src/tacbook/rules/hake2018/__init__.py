"""OMP-2018: the TAC for the two Cape hakes, from their CPUE and survey indices."""

from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Document, Note, Procedure, Review, YearlyTac
from tacbook.rules.hake2018 import projections
from tacbook.rules.hake2018 import quantities as q
from tacbook.rules.hake2018.indices import CALIBRATED, Index
from tacbook.rules.hake2018.rule import HakeRule, is_below, rule_for
from tacbook.rules.series import RawData

DOCUMENT = Document(
    "Ross-Gillespie et al. (n.d.)",
    "Ross-Gillespie, A., Butterworth, D.S., Glazer, J.P. and Fairweather, T.P. n.d. The 2018 "
    "Operational Management Procedure for the South African Merluccius paradoxus and M. capensis "
    "resources. An update of FISHERIES/2018/OCT/SWG-DEM/73.",
)
REVIEW = Review(
    adopted=2018,
    appendix="D",
    yearly_issues=(
        "Has selectivity at length in a main fishery moved away from what the models assumed?",
        "Are the CPUE or survey indices outside their projected 90% intervals?",
        "Is the share of M. capensis in either coast's offshore catch outside its interval?",
        "Is recruitment outside the range that the Reference Set projected?",
        "Have revised data, or changes in ageing, departed from what the models were fitted to?",
        "Have catches repeatedly differed much from the TACs?",
        "Have regulations or fishing practice changed enough to bias the standardised CPUE?",
        "Is there new reason to revise the status of M. paradoxus, or its spawning biomass at MSY?",
        "Do assessments put M. paradoxus spawning biomass below its median 2007 level, the limit "
        "reference point?",
    ),
    guidance="As a guide, a change is substantial if it would move the TAC by more than 3%.",
)


def _notes(calculation: Calculation) -> Iterator[Note]:
    rule = calculation.rule
    assert isinstance(rule, HakeRule)
    capensis = rule.j[q.CAPENSIS]
    is_low = is_below(calculation.value(capensis), calculation.value(q.capensis_threshold))
    if capensis in calculation.steps and is_low:
        yield Note(
            f"The M. capensis index of {calculation.amount(capensis)} is below its threshold of "
            f"{calculation.amount(q.capensis_threshold)}. This does not change the TAC, but the "
            "specification calls for other action to reduce the catch of M. capensis.",
            is_warning=True,
        )
    differs = abs(calculation.value(q.previous_tac - q.fixed_tac)) > 0.0005
    if calculation.year - 1 in q.FIXED_YEARS and differs:
        yield Note(
            f"The TAC for {calculation.year - 1} is given as {calculation.amount(q.previous_tac)}, "
            f"though it was fixed at {calculation.amount(q.fixed_tac)}."
        )
    given = [index for index in rule.every_index if index.series.id in calculation.section.columns]
    surveys = [index for index in given if index.is_survey]
    yield from dict.fromkeys(note for each in surveys for note in _survey_notes(calculation, each))
    for each in projections.comparisons(calculation):
        found = {"value": each.values, "five-year mean": each.running_means}
        for what, values in found.items():
            side = each.side(each.year, values.get(each.year))
            if side in ("below", "above"):
                yield Note(
                    f"{each.series.meaning}: the {what} for {each.year} is {side} its projected "
                    "90% interval."
                )


def _survey_notes(calculation: Calculation, index: Index) -> Iterator[Note]:
    """By coast, so that the two species' notes are one where they are the same."""
    name = f"{index.series.column.partition('_')[2]} coast survey"
    present = index.series.given(calculation.section.inputs)
    missed = [str(year) for year in index.window.years if year not in present]
    if len(missed) == len(index.window.years):
        yield Note(
            f"The {index.series.meaning} has no value in {index.window}, so its term is dropped. "
            "An OMP review must begin at once.",
            is_warning=True,
        )
        return
    if missed:
        yield Note(f"The {name} is missing for {listed(missed)}; its index uses the other years.")
    baseline = [str(year) for year in index.baseline.years if year in present]
    if 0 < len(baseline) < len(index.baseline.years):
        yield Note(f"The {name} has only {listed(baseline)} in its baseline of {index.baseline}.")
    years = [year for year in index.window.years if year >= q.CALIBRATED_FROM]
    pairs = zip(years, index.calibrations, strict=True)
    if calibrated := [str(y) for y, step in pairs if CALIBRATED in calculation.applied(step)]:
        yield Note(
            f"The {name} used a commercial vessel in {listed(calibrated)}, so those estimates are "
            f"multiplied by {calculation.amount(q.vessel_factor)}."
        )


PROCEDURE = Procedure(
    name="hake2018",
    short_title="hake OMP-2018",
    document=DOCUMENT,
    tacs=(YearlyTac("hake", q.previous_tac, final="tac"),),
    first_year=2019,
    last_year=2022,
    inputs=(q.previous_tac,),
    tables=q.TABLES,
    raw=RawData("cpue", q.TABLES[0], roles=("drags", "landings")),
    parameters=q.PARAMETERS,
    rule=rule_for,
    notes=_notes,
    review=REVIEW,
)
