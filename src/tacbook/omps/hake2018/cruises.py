"""The survey cruises of Table C2, from which Tables C3 and C4 also take their marks of gear."""

from collections.abc import Iterator
from typing import NamedTuple

from tacbook.omps.quoted import quoted_table
from tacbook.report import tables
from tacbook.report.elements.blocks import Table
from tacbook.report.elements.grid import Cell, Grid, left
from tacbook.rules.calculating.calculation import Calculation

# Each series of surveys, by its name in the data files.
SURVEYS = {
    "west": "West, summer",
    "west_winter": "West, winter",
    "south": "South, autumn",
    "south_spring": "South, spring",
}
_YEARS = range(1985, 2019)
_MARKS = {"": "", "shallow": "\u00a0§", "inadequate": "\u00a0‡"}


class Cruise(NamedTuple):
    """One survey. Its ``code`` is empty if only the specification's text records it."""

    code: str
    has_new_gear: bool
    remark: str


def cruises() -> dict[tuple[int, str], Cruise]:
    """Every cruise, by its year and its series of surveys."""
    return {
        (int(year), survey): Cruise(code, gear == "new", remark)
        for year, survey, code, gear, remark in quoted_table("hake2018", "table-c2")[1:]
    }


def table_c2(calculation: Calculation) -> Iterator[Table]:
    cells = {
        when: Cell(cruise.code + _MARKS[cruise.remark], bold=cruise.has_new_gear)
        for when, cruise in cruises().items()
    }
    grid = Grid(left("Year", *SURVEYS.values()))
    for year in _YEARS:
        grid.add(str(year), *(cells.get((year, survey), "") for survey in SURVEYS))
    caption = (
        "**Quoted:** the survey cruises, in January (summer), July (winter), April or May (autumn) "
        "and September (spring). AFR is the *Africana*, NAN the *Dr Fridtjof Nansen*, AND the "
        "*Andromeda* and CCH the *Compass Challenger*. Bold marks the new gear, § a survey that "
        "kept within the 200\u00a0m contour, and ‡ one that sampled inadequately. The *Africana* "
        "was out of service in 1998 and 2018. Her spring survey of 2016 is in the source’s text "
        "and its estimates, but not in this list."
    )
    yield Table(tables.label(calculation, "C2"), caption, grid, "C2")
