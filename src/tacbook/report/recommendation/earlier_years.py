"""A chapter's account of the years in the records and in its history."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations.amounts import as_reported
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, ForReview, Heading, Paragraph, Table
from tacbook.report.elements.grid import (
    NOT_APPLICABLE,
    Column,
    Grid,
    number_column,
)
from tacbook.report.elements.markup import link, prose, text
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.courses import Course
from tacbook.years.ledger.entries import FoundIn, LedgerEntry, PastLimit, calculated_entry
from tacbook.years.ledger.ledger import Ledger

# Fewer years than this are clear from the table alone.
_FEWEST_PLOTTED, _MOST_TABLED = 3, 5


def earlier_years_blocks(calculation: Calculation, ledger: Ledger, status: str) -> Iterator[Block]:
    """A table of the latest years' TACs, with all the years and a figure for the review."""
    now = calculated_entry(
        FoundIn("file", "this report", calculation.year, "", status), calculation
    )
    courses = calculation.procedure.courses
    titles = {courses.of(limit.names[0]): limit.title for limit in now.carried}
    years = _Years(calculation, list(titles))
    recorded = [entry for entry in ledger.recorded if years.limits_in(entry)]
    from_history = [entry for entry in ledger.history if years.adds_to(recorded, entry)]
    if not (recorded or from_history):
        return
    entries = [*sorted([*recorded, *from_history], key=lambda entry: entry.year), now]
    for entry in entries:
        for course, limit in years.limits_in(entry).items():
            if limit.is_final:  # a column that has final limits is named for those
                titles[course] = limit.title
    grid = _grid(calculation, years, titles, entries, has_records=bool(recorded))

    label = tables.label(calculation, "earlier-years")
    caption = "The TACs over the years. The working group’s figure is shown where it set one."
    sources = []
    if recorded:
        sources.append("the records")
    if from_history:
        sources.append("the history")
    words = f"{link('The table', label)} has the TACs in {listed(sources)}, and this year’s."
    yield Heading("Earlier years")
    if len(entries) > _MOST_TABLED:
        first_year = calculation.year_name.of(entries[0].year)
        words += f" {link('The review', f'{label}-all')} goes back to {first_year}."
        yield ForReview(Table(f"{label}-all", caption, grid))
    yield Paragraph(words, leads_in=True)
    yield Table(label, caption, replace(grid, rows=grid.rows[-_MOST_TABLED:]))
    if len(entries) >= _FEWEST_PLOTTED and titles:
        yield from map(ForReview, _figure(f"{label}-plot", years, titles, entries))


def _grid(
    calculation: Calculation,
    years: "_Years",
    titles: dict[Course, str],
    entries: list[LedgerEntry],
    has_records: bool,
) -> Grid:
    """A row for each entry, with a column for each course's TAC and one for any catch."""
    catches = years.catches()
    columns = [Column("Year", markdown=True)]

    def add_column(title: str, course: Course) -> None:
        header = prose(title)
        if any(column.header == header for column in columns):  # two limits may have one meaning
            header += f" ({text(course.name)})"
        columns.append(number_column(header))

    for course, title in titles.items():
        add_column(f"{title} TAC" if catches and "TAC" not in title else title, course)
        if course in catches:
            add_column(f"{title} catch" if len(titles) > 1 else "Catch", course)
    for header in ("Status", "From"):
        columns.append(Column(header, markdown=True, hidden=not has_records))

    grid = Grid(columns)
    for entry in entries:
        limits = years.limits_in(entry)
        cells = []
        for course in titles:
            cells.append(_cell(limits.get(course)))
            if course in catches:
                caught = catches[course].get(entry.year)
                like = calculation.rule.named[course.limits[0]]
                cells.append(NOT_APPLICABLE if caught is None else prose(as_reported(like, caught)))
        year = str(calculation.year_name.of(entry.year))
        grid.add(year, *cells, text(entry.origin.status), text(entry.found_in))
    return grid


def _figure(
    label: str, years: "_Years", titles: dict[Course, str], entries: list[LedgerEntry]
) -> Iterator[Figure]:
    """The figure of those TACs that have more than one year, if any has."""
    from tacbook.report.plots.history_plot import LimitByYear, history_svg  # loads matplotlib

    catches = years.catches()
    panels = []
    for course, title in titles.items():
        by_year = []
        for entry in entries:
            if limit := years.limits_in(entry).get(course):
                by_year.append((entry.year, limit))
        if len(by_year) > 1:
            panels.append(LimitByYear(title, by_year, catches.get(course, {})))
    if panels:
        caption = "The TACs over the years"
        yield Figure(label, f"{caption}.", caption, history_svg(panels))


class _Years:
    """Reads the courses that this year's table follows out of any year's entry."""

    def __init__(self, calculation: Calculation, courses: list[Course]) -> None:
        self._calculation, self._courses = calculation, courses

    def limits_in(self, entry: LedgerEntry) -> dict[Course, PastLimit]:
        procedure, name = self._calculation.procedure, self._calculation.name
        limits = {course: entry.limit_for(procedure, name, course) for course in self._courses}
        return {course: limit for course, limit in limits.items() if limit}

    def adds_to(self, recorded: list[LedgerEntry], row: LedgerEntry) -> bool:
        """Whether the history has a year that no record has, or has without its last revision."""
        on_record: dict[Course, PastLimit] = {}
        for entry in recorded:
            if entry.year == row.year:
                on_record |= self.limits_in(entry)
        for course, limit in self.limits_in(row).items():
            if course not in on_record or (limit.is_final and not on_record[course].is_final):
                return True
        return row.year in self._calculation.section.evidence.history.catches and not on_record

    def catches(self) -> dict[Course, dict[int, float]]:
        """The catch in each past year, for the courses that have any in the history."""
        catches: dict[Course, dict[int, float]] = {}
        for year, row in self._calculation.section.evidence.history.catches.items():
            for course in self._courses:
                name = course.latest(row)
                if name and year < self._calculation.year:
                    catches.setdefault(course, {})[year] = row[name]
        return catches


def _cell(limit: PastLimit | None) -> str:
    if limit is None:
        return NOT_APPLICABLE
    marks = f"({', '.join(limit.marks)}) " if limit.marks else ""
    return marks + prose(limit.shown(limit.stood.value))
