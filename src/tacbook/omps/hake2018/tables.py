"""The tables that are quoted from Ross-Gillespie et al., by their numbers there."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from math import isnan

from tacbook.base import resources
from tacbook.equations.rounding import rounded
from tacbook.inputs.tables.columns import Column
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import SERIES_LIMITS, open_table
from tacbook.omps.quoted import quoted_table
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.markup import bold, prose
from tacbook.report.recommendation.evidence import interval
from tacbook.rules.ancestry import has_published_intervals
from tacbook.rules.calculating.calculation import Calculation

SPECIES = ("paradoxus", "capensis")
# That to which Table E1 scales the CPUE.
CPUE_REFERENCE_YEAR = 2016
E1_HEADERS = ("Year", "West CPUE", "South CPUE", "West summer survey", "South autumn survey")
E2_HEADERS = ("Year", "West coast", "South coast")
_COASTS = ("west", "south")
_SEASONS = ("West, summer", "West, winter", "South, autumn", "South, spring")
_PUBLISHED_SURVEYS = resources.PARAMS / "hake-surveys-1985-2018.csv"


def survey_table(species: str, number: str, calculation: Calculation) -> Iterator[Table]:
    new_gear = {
        name: years.split() for name, years in quoted_table("hake2018", "table-c2-new-gear")[1:]
    }
    names = [f"{s}_{part}{se}_kt" for s, part, se in product(SPECIES, new_gear, ("", "_se"))]
    codes = next(each.codes for each in calculation.procedure.series if each.codes)
    columns = [
        Column("year"),
        *(Column(name, may_be_blank=True) for name in names),
        *(Column(f"vessel_{c}", "choice", may_be_blank=True, codes=codes) for c in _COASTS),
    ]
    values = read_table(open_table(_PUBLISHED_SURVEYS, SERIES_LIMITS), columns).values

    def cells(name: str, part: str, row: int, year: int) -> list[str]:
        pair = [values[f"{name}_{part}{se}_kt"][row] for se in ("", "_se")]
        if isnan(pair[0]):
            return ["", ""]
        estimate, error = (rounded(each, 3) for each in pair)
        if part in _COASTS and values[f"vessel_{part}"][row] == codes["commercial"]:
            estimate = f"†{estimate}"
        return [bold(estimate) if str(year) in new_gear[part] else estimate, error]

    body = [
        [str(year), *(cell for part in new_gear for cell in cells(species, part, row, year))]
        for row, year in enumerate(map(int, values["year"]))
    ]
    caption = (
        f"**Quoted:** survey estimates of *M. {species}* and their standard errors, in kt. Bold "
        "marks the new gear, and † a commercial vessel; where the source’s tables differ on those, "
        "the marks follow its Table C2 and its text. The spring survey of 2016 was left out of the "
        "assessments behind the OMP."
    )
    headers = ["Year", *(header for season in _SEASONS for header in (season, "SE"))]
    yield Table(tables.label(calculation, number), caption, headers, "l" + "r" * 8, body, number)


def _interval_rows(calculation: Calculation, part_of_id: str) -> list[list[str]]:
    columns = [e for e in calculation.procedure.projections if part_of_id in e.subject.id]
    years = sorted({year for each in columns for year in each.intervals})
    return [[str(year), *(interval(each, year) for each in columns)] for year in years]


def table_e1(calculation: Calculation) -> Iterator[Table]:
    if has_published_intervals(calculation.procedure):
        body = []
        for species in SPECIES:
            heading = [bold(prose(f"M. {species}")), *[""] * len(E1_HEADERS[1:])]
            body += [heading, *_interval_rows(calculation, f".{species}")]
        caption = (
            f"**Quoted:** projected 90% intervals for CPUE, relative to {CPUE_REFERENCE_YEAR}, and "
            "for the surveys, in kt."
        )
        yield Table(tables.label(calculation, "e1"), caption, E1_HEADERS, "lrrrr", body, "E1")


def table_e2(calculation: Calculation) -> Iterator[Table]:
    if has_published_intervals(calculation.procedure):
        caption = (
            "**Quoted:** projected 90% intervals for the *M. capensis* share of the offshore catch."
        )
        body = _interval_rows(calculation, "capensis_share.")
        yield Table(tables.label(calculation, "e2"), caption, E2_HEADERS, "lrr", body, "E2")


TABLES = {
    "C3": partial(survey_table, "paradoxus", "C3"),
    "C4": partial(survey_table, "capensis", "C4"),
    "E1": table_e1,
    "E2": table_e2,
}
