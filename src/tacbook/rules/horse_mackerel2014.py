"""The 2014 OMP for horse mackerel: the pelagic PUCL and the midwater TAC. Masses are in tonnes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from operator import and_

from tacbook.base.words import listed
from tacbook.equations import (
    NO_UNIT,
    TONNES,
    Expr,
    Range,
    Step,
    bounded,
    cases,
    given,
    in_words,
    labelled,
    ordered,
    otherwise,
    when,
)
from tacbook.equations.amounts import tonnes
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import (
    POSITIVE,
    Document,
    Limit,
    Note,
    Procedure,
    Reading,
    Requirement,
    Review,
    Rule,
    Specified,
    YearlyTac,
    baseline_above_zero,
    below,
    previous_limit,
    where_used,
)
from tacbook.rules.section import Section
from tacbook.rules.series import RawData, Series, SeriesTable, Window

DOCUMENT = Document(
    "Furman (2015)",
    "Furman, L.B. 2015. The 2014 Operational Management Procedure for the South African horse "
    "mackerel resource.",
)
REVIEW = Review(
    adopted=2014,
    appendix="B",
    yearly_issues=(
        "Are the survey or CPUE indices well outside the range seen when the OMP was tested?",
        "Has selectivity at length in a main fishery moved away from what the models assumed?",
        "Is recruitment outside the range that the Reference Set projected?",
        "Have revised data departed from what the models were fitted to?",
        "Have catches repeatedly differed much from the TACs?",
        "Have regulations or fishing practice changed enough to bias the standardised CPUE?",
    ),
)
BASELINE = Window.fixed(2003, 2009)
LARGEST_DECREASE = "largest decrease"
LARGEST_INCREASE = "largest increase"
CPUE_ALONE = "CPUE alone (w = 1)"
FLOORED = "no less than zero"
_LEAST_LIKELY_BYCATCH_T = 50

previous_tac = previous_limit("previous_tac", "TAC_{y}", "Midwater TAC for {Y-1}", TONNES, False)
cpue = Series(
    "series", "cpue", "CPUE_{#}", "Standardised midwater CPUE", NO_UNIT, lag=2, restated="whole"
)
survey = Series("series", "survey", "aut_{#}", "Autumn survey biomass", TONNES)
bycatch = Series("series", "bycatch", "bycatch_{#}", "Pelagic bycatch", TONNES, restated="latest")

_table = Specified("Table 1")
three_year_limit = _table.value(
    "three_year_pucl", "PUCL_{3}", "Bycatch allowed over three years", TONNES, 15589, Range(0, 5e6)
)
decrease = _table.ratio("x_decr", "X_{decr}", "Largest decrease, as a proportion", 0.15)
increase = _table.ratio("x_incr", "X_{incr}", "Largest increase, as a proportion", 0.10)
low_index = _table.ratio("i_decr", "I_{decr}", "Index for the largest decrease", 0.84, Range())
high_index = _table.ratio("i_incr", "I_{incr}", "Index for the largest increase", 1.01, POSITIVE)
weight = _table.ratio("w", "w", "Weight on CPUE, against the survey", 0.85)

_slope = (increase + decrease) / (high_index - low_index)
# Where equation 3 gives 1.
neutral_index = low_index + decrease / _slope


@dataclass(frozen=True, kw_only=True)
class HorseMackerelRule(Rule):
    windows: Mapping[Series, Window]
    named: Mapping[str, Step]


def _index(series: Series, window: Window, tag: str, meaning: str) -> Step:
    ratio = 7 * window.total(series, "j") / (3 * BASELINE.total(series, "j"))
    return Step(f"{series.column}_index", f"I_{{y}}^{{{tag}}}", meaning, NO_UNIT, ratio, number="5")


def _pucl_steps(y: int) -> tuple[Step, ...]:
    latest, earlier = (
        Step(
            id, symbol, bycatch.at(year).meaning, TONNES, bycatch.at(year), serves="1", detail=True
        )
        for id, symbol, year in (
            ("bycatch_latest", "bycatch_{y}", y),
            ("bycatch_earlier", "bycatch_{y-1}", y - 1),
        )
    )
    remaining = Step(
        "pucl_unconstrained",
        "PUCL_{y+1}",
        "What is left of the three-year allowance",
        TONNES,
        three_year_limit - latest - earlier,
        number="1",
    )
    floored = bounded(remaining, lower=labelled(0, FLOORED))
    pucl = Step(
        "pucl", "PUCL_{y+1}", "Horse mackerel PUCL, pelagic fishery", TONNES, floored, serves="1"
    )
    return remaining, latest, earlier, pucl


def _tac_steps(windows: Mapping[Series, Window], uses_survey: Expr) -> tuple[Step, ...]:
    by_cpue = _index(cpue, windows[cpue], "cpue", "CPUE index")
    by_survey = _index(survey, windows[survey], "aut", "Survey index")
    weighted = Step(
        "weighted_index",
        "I_{y}",
        "Weighted index",
        NO_UNIT,
        weight * by_cpue + (1 - weight) * by_survey,
        number="4",
        detail=True,
    )
    chosen = cases(
        when(in_words(uses_survey, "no survey is missing"), weighted, "CPUE and survey"),
        otherwise(by_cpue, CPUE_ALONE),
    )
    index = Step("index", "I_{y}", "Index of abundance", NO_UNIT, chosen, serves="4")
    change = Step(
        "tac_multiplier",
        r"\Delta_{y}",
        "Multiplier on last year's TAC",
        NO_UNIT,
        cases(
            when(index < low_index, 1 - decrease, LARGEST_DECREASE),
            when(
                ordered(low_index, "<=", index, "<", high_index),
                1 - decrease + _slope * (index - low_index),
                "between the thresholds",
            ),
            when(index >= high_index, 1 + increase, LARGEST_INCREASE),
        ),
        number="3",
    )
    meaning = "Horse mackerel TAC, midwater trawl"
    tac = Step("midwater_tac", "TAC_{y+1}", meaning, TONNES, change * previous_tac, number="2")
    return tac, change, weighted, index, by_cpue, by_survey


def _positive_baseline(series: Series, is_used: Expr | None = None) -> Requirement:
    positive = BASELINE.total(series, "j") > 0
    condition = positive if is_used is None else where_used(is_used, positive)
    return baseline_above_zero(series, BASELINE, condition)


def rule(section: Section) -> HorseMackerelRule:
    spans = {cpue: (3, 1), survey: (2, 0), bycatch: (1, 0)}
    windows = {series: Window.recent(section.y(series.id), *span) for series, span in spans.items()}
    complete: Expr = reduce(and_, (given(survey.at(year)) for year in windows[survey].years))
    uses_survey = (weight < 1) & complete
    named = {
        step.id: step
        for step in (*_pucl_steps(section.y(bycatch.id)), *_tac_steps(windows, uses_survey))
    }
    limits = (Limit(named["midwater_tac"], previous_tac), Limit(named["pucl"]))
    for_tac = (
        below(low_index, high_index),
        _positive_baseline(cpue),
        _positive_baseline(survey, uses_survey),
    )
    return HorseMackerelRule(
        steps=tuple(named.values()),
        limits=tuple(limit for limit in limits if section.only in ("", limit.name)),
        requirements=() if section.only == "pucl" else for_tac,
        readings=(
            Reading(
                "For the limits of a year, y is the year before. Each window is fixed, and does "
                "not slide back over a gap.",
                (named["cpue_index"], named["pucl"]),
            ),
            Reading(
                "The bycatch of year y is counted to the end of November. The document sets no "
                "floor on the PUCL, which is kept from going below zero.",
                (named["pucl"],),
            ),
            Reading(
                "Any survey missing from the window sets w to 1. Missing CPUE is refused, and so "
                "is a gap in the baseline of a series that is used.",
                (named["index"],),
            ),
        ),
        windows=windows,
        named=named,
    )


def _notes(calculation: Calculation) -> Iterator[Note]:
    rule = calculation.rule
    assert isinstance(rule, HorseMackerelRule)
    remaining = rule.named["pucl_unconstrained"]
    if remaining in calculation.steps and calculation.value(remaining) < 0:
        yield Note(
            f"Equation 1 gives {calculation.amount(remaining)}, since the last two years' bycatch "
            "exceeds the three-year allowance. The PUCL is set to zero.",
            is_warning=True,
        )
    taken = three_year_limit - remaining
    if remaining in calculation.steps and 0 < calculation.value(taken) < _LEAST_LIKELY_BYCATCH_T:
        yield Note(
            f"The last two years' bycatch comes to only {tonnes(calculation.value(taken))}: check "
            "whether its column should end in _t or _kt.",
            is_warning=True,
        )
    missed = [str(y) for y in rule.windows[survey].years if not calculation.is_given(survey.at(y))]
    if missed and rule.named["index"] in calculation.steps:
        yield Note(
            f"The autumn survey is missing for {listed(missed)}, so w is set to 1 and the index "
            "rests on CPUE alone."
        )


PROCEDURE = Procedure(
    name="horse_mackerel2014",
    short_title="horse mackerel OMP-2014",
    document=DOCUMENT,
    tacs=(YearlyTac("horse mackerel", previous_tac, final="midwater_tac"),),
    first_year=2015,
    last_year=2018,
    inputs=(previous_tac,),
    tables=(
        SeriesTable("series", "Horse mackerel CPUE, surveys and bycatch", (cpue, survey, bycatch)),
    ),
    parameters=(three_year_limit, decrease, increase, low_index, high_index, weight),
    raw=RawData("trawls", SeriesTable("trawls", "Midwater trawls", (cpue,))),
    parts=("pucl", "midwater_tac"),
    rule=rule,
    notes=_notes,
    review=REVIEW,
)
