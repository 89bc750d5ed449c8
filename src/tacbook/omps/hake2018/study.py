"""A study of hake OMP-2018, in the layouts of the specification's Appendix E."""

from collections.abc import Iterator, Sequence

from tacbook.omps.hake2018.tables import CPUE_REFERENCE_YEAR, E1_HEADERS, E2_HEADERS, SPECIES
from tacbook.report.elements.blocks import Block, Table
from tacbook.report.elements.markup import bold, prose
from tacbook.report.study.chapter import StudyChapter, matches
from tacbook.simulation.outputs.projected import PERCENT

_COASTS = ("west", "south")
_TABLES = ("cpue", "surveys", "capensis_share")
_YEARS_TABLED = 5


def observations(chapter: StudyChapter) -> Iterator[Block]:
    by_id = {each.subject.id: each for each in chapter.projected}
    cpue, surveys, shares = (
        [each for id, each in by_id.items() if id.startswith(f"{table}.")] for table in _TABLES
    )
    is_relative = all(each.formula for each in cpue)
    scale = f", relative to {CPUE_REFERENCE_YEAR}" * is_relative

    def rows(ids: Sequence[str]) -> list[list[str]]:
        columns = [chapter.intervals(by_id[id]) if id in by_id else {} for id in ids]
        years = sorted({year for each in columns for year in each})[:_YEARS_TABLED]
        return [[str(year), *(each.get(year, "") for each in columns)] for year in years]

    if cpue or surveys:
        body = []
        for species in SPECIES:
            ids = [f"{t}.{species}_{c}" for t in ("cpue", "surveys") for c in _COASTS]
            body += [[bold(prose(f"M. {species}")), *[""] * len(ids)], *rows(ids)]
        caption = (
            f"Projected {PERCENT}% intervals for single years of CPUE{scale}, and of the "
            f"surveys, in kt. {matches('Table E1')}"
        )
        yield Table("e1", caption, E1_HEADERS, "lrrrr", body)
    if shares:
        caption = (
            f"Projected {PERCENT}% intervals for the *M. capensis* share of the catch. "
            + matches("Table E2")
        )
        body = rows([f"capensis_share.{coast}" for coast in _COASTS])
        yield Table("e2", caption, E2_HEADERS, "lrr", body)
    for number, what, chosen in (
        ("E1", f"Projected CPUE{scale}", cpue),
        ("E2", "Projected survey estimates", surveys),
        ("E3", "The projected share of *M. capensis* in the catch", shares),
    ):
        after = matches(f"Figure {number}")
        yield from chapter.projected_figures(f"figure-{number.lower()}", what, chosen, after)
    others = [each for id, each in by_id.items() if id.partition(".")[0] not in _TABLES]
    yield from chapter.projected_figures("projected", "The other observations", others)
