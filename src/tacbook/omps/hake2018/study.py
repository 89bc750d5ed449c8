"""A study of hake OMP-2018, in the layouts of the specification's Appendix E."""

from collections.abc import Iterator, Sequence

from tacbook.omps.hake2018.tables import CPUE_REFERENCE_YEAR, E1_COLUMNS, E2_COLUMNS, SPECIES
from tacbook.report.elements.blocks import Block, Table
from tacbook.report.elements.grid import (
    Grid,
)
from tacbook.report.study.chapter import StudyChapter, matches
from tacbook.simulation.outputs.projected import PERCENT, Projected

_COASTS = ("west", "south")
_TABLES = ("cpue", "surveys", "capensis_share")
_YEARS_TABLED = 5


def observations(chapter: StudyChapter) -> Iterator[Block]:
    """The projected observations, as Tables E1 and E2 and Figures E1 to E3 have them."""
    by_id = {observation.subject.id: observation for observation in chapter.projected}

    def of_table(table: str) -> list[Projected]:
        return [observation for id, observation in by_id.items() if id.startswith(f"{table}.")]

    def add_intervals(grid: Grid, ids: Sequence[str]) -> None:
        columns = [chapter.intervals(by_id[id]) if id in by_id else {} for id in ids]
        for year in sorted({year for column in columns for year in column})[:_YEARS_TABLED]:
            grid.add(str(year), *(column.get(year, "") for column in columns))

    cpue, surveys, shares = map(of_table, _TABLES)
    is_relative = all(observation.formula for observation in cpue)
    scale = f", relative to {CPUE_REFERENCE_YEAR}" if is_relative else ""
    if cpue or surveys:
        grid = Grid(E1_COLUMNS)
        for species in SPECIES:
            grid.add_heading(f"M. {species}")
            ids = [
                f"{table}.{species}_{coast}" for table in ("cpue", "surveys") for coast in _COASTS
            ]
            add_intervals(grid, ids)
        caption = (
            f"Projected {PERCENT}% intervals for single years of CPUE{scale}, and of the "
            f"surveys, in kt. {matches('Table E1')}"
        )
        yield Table("e1", caption, grid)
    if shares:
        grid = Grid(E2_COLUMNS)
        add_intervals(grid, [f"capensis_share.{coast}" for coast in _COASTS])
        caption = (
            f"Projected {PERCENT}% intervals for the *M. capensis* share of the catch. "
            + matches("Table E2")
        )
        yield Table("e2", caption, grid)
    for number, what, chosen in (
        ("E1", f"Projected CPUE{scale}", cpue),
        ("E2", "Projected survey estimates", surveys),
        ("E3", "The projected share of *M. capensis* in the catch", shares),
    ):
        after = matches(f"Figure {number}")
        yield from chapter.projected_figures(f"figure-{number.lower()}", what, chosen, after)
    others = [each for id, each in by_id.items() if id.partition(".")[0] not in _TABLES]
    yield from chapter.projected_figures("projected", "The other observations", others)
