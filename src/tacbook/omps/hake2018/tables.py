"""The tables that are quoted from Ross-Gillespie et al., by their numbers there."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from math import isnan

from tacbook.base import resources
from tacbook.equations.rounding import rounded
from tacbook.inputs.tables.columns import InputColumn
from tacbook.inputs.tables.reader import read_table
from tacbook.inputs.tables.source import SERIES_LIMITS, open_table
from tacbook.omps.hake2018.cruises import SURVEYS, cruises, table_c2
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import (
    Cell,
    Column,
    Grid,
    number_column,
)
from tacbook.report.recommendation.evidence import interval
from tacbook.rules.ancestry import has_published_intervals
from tacbook.rules.calculating.calculation import Calculation

SPECIES = ("paradoxus", "capensis")
# That to which Table E1 scales the CPUE.
CPUE_REFERENCE_YEAR = 2016
_COASTS = ("west", "south")
_PUBLISHED_SURVEYS = resources.PARAMS / "hake-surveys-1985-2018.csv"
E1_COLUMNS = (
    Column("Year"),
    number_column("West CPUE"),
    number_column("South CPUE"),
    number_column("West summer survey"),
    number_column("South autumn survey"),
)
E2_COLUMNS = (Column("Year"), number_column("West coast"), number_column("South coast"))


def survey_table(species: str, number: str, calculation: Calculation) -> Iterator[Table]:
    """Table C3 or C4: one species' published survey estimates."""
    new_gear = {when for when, cruise in cruises().items() if cruise.has_new_gear}
    codes = next(series.codes for series in calculation.procedure.series if series.codes)
    in_file = [InputColumn("year")]
    for name, survey in product(SPECIES, SURVEYS):
        in_file.append(InputColumn(f"{name}_{survey}_kt", may_be_blank=True))
        in_file.append(InputColumn(f"{name}_{survey}_se_kt", may_be_blank=True))
    for coast in _COASTS:
        in_file.append(InputColumn(f"vessel_{coast}", "choice", may_be_blank=True, codes=codes))
    values = read_table(open_table(_PUBLISHED_SURVEYS, SERIES_LIMITS), in_file).values

    def estimate_and_error(survey: str, row: int, year: str) -> list[str | Cell]:
        estimate = values[f"{species}_{survey}_kt"][row]
        if isnan(estimate):
            return ["", ""]
        words = rounded(estimate, 3)
        if survey in _COASTS and values[f"vessel_{survey}"][row] == codes["commercial"]:
            words = f"†{words}"
        error = values[f"{species}_{survey}_se_kt"][row]
        return [Cell(words, bold=(int(year), survey) in new_gear), rounded(error, 3)]

    columns = [Column("Year")]
    for season in SURVEYS.values():
        columns += [number_column(season), number_column("SE")]
    grid = Grid(columns)
    for row, value in enumerate(values["year"]):
        year = str(int(value))
        cells: list[str | Cell] = []
        for survey in SURVEYS:
            cells += estimate_and_error(survey, row, year)
        grid.add(year, *cells)
    caption = (
        f"**Quoted:** survey estimates of *M. {species}* and their standard errors, in kt. Bold "
        "marks the new gear, and † a commercial vessel; where the source’s tables differ on those, "
        "the marks follow its Table C2 and its text. The spring survey of 2016 was left out of the "
        "assessments behind the OMP."
    )
    yield Table(tables.label(calculation, number), caption, grid, number)


def _add_intervals(grid: Grid, calculation: Calculation, part_of_id: str) -> None:
    """Add a row for each year, with the intervals of the series whose ids have this part."""
    projections = [
        each for each in calculation.procedure.projections if part_of_id in each.subject.id
    ]
    for year in sorted({year for projection in projections for year in projection.intervals}):
        grid.add(str(year), *(interval(projection, year) for projection in projections))


def table_e1(calculation: Calculation) -> Iterator[Table]:
    if has_published_intervals(calculation.procedure):
        grid = Grid(E1_COLUMNS)
        for species in SPECIES:
            grid.add_heading(f"M. {species}")
            _add_intervals(grid, calculation, f".{species}")
        caption = (
            f"**Quoted:** projected 90% intervals for CPUE, relative to {CPUE_REFERENCE_YEAR}, and "
            "for the surveys, in kt. The source calls these indices “five-year running averages”. "
            "It assumes that the *Africana* makes every survey with the new gear: an estimate from "
            "an industry vessel must be multiplied by 1.25 before it is compared with these bounds."
        )
        yield Table(tables.label(calculation, "e1"), caption, grid, "E1")


def table_e2(calculation: Calculation) -> Iterator[Table]:
    if has_published_intervals(calculation.procedure):
        caption = (
            "**Quoted:** projected 90% intervals for the *M. capensis* share of the offshore catch."
        )
        grid = Grid(E2_COLUMNS)
        _add_intervals(grid, calculation, "capensis_share.")
        yield Table(tables.label(calculation, "e2"), caption, grid, "E2")


TABLES = {
    "C2": table_c2,
    "C3": partial(survey_table, "paradoxus", "C3"),
    "C4": partial(survey_table, "capensis", "C4"),
    "E1": table_e1,
    "E2": table_e2,
}
