"""The eight series against their baselines, and each species' index: equations 3 to 6."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from tacbook.equations import (
    KILOTONNES,
    NO_UNIT,
    Expr,
    Step,
    cases,
    given,
    in_words,
    when,
)
from tacbook.equations.aggregates import Term, mean_of_present, weighted_mean
from tacbook.rules.definition import Requirement, baseline_above_zero, where_used
from tacbook.rules.hake2018 import quantities as q
from tacbook.rules.hake2018.quantities import Species
from tacbook.rules.section import Section
from tacbook.rules.series import Series, Window

_YEAR = r"y\prime"
CALIBRATED = "commercial vessel"


class Index(NamedTuple):
    """One series' term of J. The two means are for showing; ``step`` has the equation."""

    series: Series
    weight: Decimal
    window: Window
    baseline: Window
    recent_mean: Expr
    baseline_mean: Expr
    step: Step
    calibrations: tuple[Step, ...] = ()

    @property
    def is_survey(self) -> bool:
        return self.series.table == "surveys"


def survey_estimate(species: Species, coast: str, year: int) -> Expr:
    """As the Africana would have found it."""
    estimate = q.SURVEYS[species, coast].at(year)
    if year < q.CALIBRATED_FROM:
        return estimate
    commercial = given(estimate) & (q.VESSEL[coast].at(year) >= q.COMMERCIAL)
    return cases(
        when(
            in_words(commercial, "on a commercial vessel"), q.vessel_factor @ estimate, CALIBRATED
        ),
        when(in_words(given(estimate), "on the Africana"), estimate),
    )


def _index_step(series: Series, kind: str, formula: Expr, number: str) -> Step:
    symbol = series.symbol.replace("I_{#}", "J_{y}")
    meaning = f"{series.meaning} index"
    return Step(f"j_{kind}_{series.column}", symbol, meaning, NO_UNIT, formula, number=number)


def _cpue_index(species: Species, coast: str, weight: Decimal, section: Section) -> Index:
    series = q.CPUE[species, coast]
    window = Window.recent(section.y(series.id), 3, 1)
    recent, baseline = (each.total(series, _YEAR) for each in (window, q.CPUE_BASELINE))
    means = recent / len(window.years), baseline / len(q.CPUE_BASELINE.years)
    step = _index_step(series, "cpue", recent / baseline, "5")
    return Index(series, weight, window, q.CPUE_BASELINE, *means, step)


def _survey_index(species: Species, coast: str, weight: Decimal, section: Section) -> Index:
    series = q.SURVEYS[species, coast]
    y = section.y(series.id)
    window = Window.recent(y, 2, 0)
    calibrations = {
        year: Step(
            f"calibrated_{series.column}_lag{y - year}",
            series.at(year).symbol.replace("I_", r"\hat{I}_"),
            f"{series.at(year).meaning}, calibrated",
            KILOTONNES,
            survey_estimate(species, coast, year),
            detail=True,
        )
        for year in window.years
        if year >= q.CALIBRATED_FROM
    }
    recent, baseline = (
        mean_of_present(
            (calibrations.get(year, series.at(year)) for year in each.years),
            rf"\frac{{1}}{{{count}}} {each.sigma(series, _YEAR)}",
            counted,
        )
        for each, count, counted in (
            (window, "n", "recent years"),
            (q.SURVEY_BASELINE, "n_{0}", "baseline years"),
        )
    )
    step = _index_step(series, "survey", recent / baseline, "6")
    steps = tuple(calibrations.values())
    return Index(series, weight, window, q.SURVEY_BASELINE, recent, baseline, step, steps)


def indices(species: Species, section: Section) -> list[Index]:
    makers = [(make, coast) for make in (_cpue_index, _survey_index) for coast in q.COASTS]
    pairs = zip(makers, species.weights, strict=True)
    return [make(species, coast, weight, section) for (make, coast), weight in pairs]


def species_index(species: Species, terms: list[Index]) -> Step:
    return Step(
        f"j_{species.name}",
        f"J_{{y}}^{{{species.tag}}}",
        f"{species.latin} index",
        NO_UNIT,
        weighted_mean(
            Term(each.step, each.weight, may_be_missing=each.is_survey) for each in terms
        ),
        number=species.equation,
    )


def nonzero_baseline(index: Index) -> Requirement:
    positive = where_used(given(index.recent_mean), index.baseline_mean > 0)
    return baseline_above_zero(index.series, index.baseline, positive)


def surveyed_baseline(index: Index) -> Requirement:
    return Requirement(
        where_used(given(index.recent_mean), given(index.baseline_mean)),
        index.series.at(index.baseline.years[0]),
        f"the baseline has no survey; expected at least one in {index.baseline}",
        "a survey in the baseline",
    )


def vessel_requirements(y: int) -> Iterator[Requirement]:
    for year in range(q.CALIBRATED_FROM, y + 1):
        for coast, vessel in q.VESSEL.items():
            either = mean_of_present(q.SURVEYS[species, coast].at(year) for species in q.SPECIES)
            yield Requirement(
                where_used(given(either), given(vessel.at(year))),
                vessel.at(year),
                f"is missing; a survey from {q.CALIBRATED_FROM} on must name its vessel, as "
                "Africana or commercial",
                "stated if there was a survey",
            )
