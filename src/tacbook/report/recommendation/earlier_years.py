"""A chapter's account of the years in the records and in its history."""

from collections.abc import Iterator
from dataclasses import replace

from tacbook.base.words import listed
from tacbook.equations.amounts import as_reported
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Figure, ForReview, Heading, Paragraph, Table
from tacbook.report.elements.markup import link, prose, text
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.courses import Course
from tacbook.years.ledger.entries import Entry, Origin, PastLimit, calculated_entry
from tacbook.years.ledger.ledger import Ledger

# Fewer years than this are clear from the table alone.
_FEWEST_PLOTTED, _MOST_TABLED = 3, 5


def earlier_years_blocks(calculation: Calculation, ledger: Ledger, status: str) -> Iterator[Block]:
    now = calculated_entry(Origin("file", "this report", calculation.year, "", status), calculation)
    titles = {calculation.procedure.courses.of(e.names[0]): e.title for e in now.carried}
    years = _Years(calculation, list(titles))
    recorded = [entry for entry in ledger.recorded if years.limits_in(entry)]
    from_history = [entry for entry in ledger.history if years.adds_to(recorded, entry)]
    if not (recorded or from_history):
        return
    entries = [*sorted([*recorded, *from_history], key=lambda entry: entry.year), now]
    for entry in entries:  # a column that has final limits is named for those
        titles |= {c: limit.title for c, limit in years.limits_in(entry).items() if limit.is_final}
    label, catches = tables.label(calculation, "earlier-years"), years.catches()
    columns = {"Year": [str(calculation.year_name.of(entry.year)) for entry in entries]}
    for course, title in titles.items():
        header = f"{title} TAC" if catches and "TAC" not in title else title
        columns[_unused(prose(header), columns, course)] = [
            _cell(years.limits_in(entry).get(course)) for entry in entries
        ]
        if caught := catches.get(course):
            like = calculation.rule.named[course.limits[0]]
            header = f"{title} catch" if len(titles) > 1 else "Catch"
            columns[_unused(prose(header), columns, course)] = [
                prose(as_reported(like, caught[e.year])) if e.year in caught else NOT_APPLICABLE
                for e in entries
            ]
    align = "l" + "r" * (len(columns) - 1)
    if recorded:
        columns["Status"] = [text(entry.origin.status) for entry in entries]
        columns["From"] = [text(entry.found_in) for entry in entries]
    caption = "The TACs over the years. The working group’s figure is shown where it set one."
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    table = Table(label, caption, list(columns), align.ljust(len(columns), "l"), rows)
    sources = {"the records": recorded, "the history": from_history}
    used = listed([name for name, found in sources.items() if found])
    words = f"{link('The table', label)} has the TACs in {used}, and this year’s."
    yield Heading("Earlier years")
    if len(rows) > _MOST_TABLED:
        words += f" {link('The review', f'{label}-all')} goes back to {rows[0][0]}."
        yield ForReview(replace(table, label=f"{label}-all"))
    yield Paragraph(words, leads_in=True)
    yield replace(table, rows=rows[-_MOST_TABLED:])
    if len(entries) >= _FEWEST_PLOTTED and titles:
        from tacbook.report.plots.history_plot import LimitByYear, history_svg  # loads matplotlib

        panels = [
            LimitByYear(
                title,
                [(e.year, limit) for e in entries if (limit := years.limits_in(e).get(course))],
                catches.get(course, {}),
            )
            for course, title in titles.items()
        ]
        caption = "The TACs over the years"
        yield ForReview(Figure(f"{label}-plot", f"{caption}.", caption, history_svg(panels)))


class _Years:
    """Reads the courses that this year's table follows out of any year's entry."""

    def __init__(self, calculation: Calculation, courses: list[Course]) -> None:
        self._calculation, self._courses = calculation, courses

    def limits_in(self, entry: Entry) -> dict[Course, PastLimit]:
        procedure, name = self._calculation.procedure, self._calculation.name
        found = {course: entry.limit_for(procedure, name, course) for course in self._courses}
        return {course: limit for course, limit in found.items() if limit}

    def adds_to(self, recorded: list[Entry], row: Entry) -> bool:
        """Whether the history has a year that no record has, or has without its last revision."""
        on_record: dict[Course, PastLimit] = {}
        for entry in recorded:
            if entry.year == row.year:
                on_record |= self.limits_in(entry)
        for course, limit in self.limits_in(row).items():
            if course not in on_record or (limit.is_final and not on_record[course].is_final):
                return True
        return row.year in self._calculation.section.history.catches and not on_record

    def catches(self) -> dict[Course, dict[int, float]]:
        found: dict[Course, dict[int, float]] = {}
        for year, row in self._calculation.section.history.catches.items():
            for course in self._courses:
                if year < self._calculation.year and (name := course.latest(row)):
                    found.setdefault(course, {})[year] = row[name]
        return found


def _unused(header: str, columns: dict[str, list[str]], course: Course) -> str:
    """Two limits may have one meaning, and each needs a column."""
    return f"{header} ({text(course.name)})" if header in columns else header


def _cell(limit: PastLimit | None) -> str:
    if limit is None:
        return NOT_APPLICABLE
    marks = f"({', '.join(limit.marks)}) " if limit.marks else ""
    return marks + prose(limit.shown(limit.stood.value))
