"""A replay, as rows and sentences of plain text for the terminal and the report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tacbook.analysis.replay import ReplayedYear
from tacbook.base.words import span
from tacbook.equations import Step
from tacbook.equations.amounts import as_reported
from tacbook.report.elements.grid import NOT_APPLICABLE, Column, Grid
from tacbook.report.plain_text.year_rows import name_for_all
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.courses import Course
from tacbook.rules.notes.yearly_review import limit_title

NO_ANSWER = "no answer"


class ReplayedLimit(NamedTuple):
    """A course in a replay's tables. It goes by ``step``, its latest limit that is ever given."""

    course: Course
    step: Step

    @property
    def title(self) -> str:
        return limit_title(self.step)

    def value(self, limits: Mapping[str, float]) -> float | None:
        return limits.get(self.course.latest(limits))

    def is_unrevised(self, limits: Mapping[str, float]) -> bool:
        """Whether a year's figure is from an earlier meeting than that of ``step``."""
        return self.course.latest(limits) not in ("", self.step.id)

    def title_for_all(self, calculation: Calculation, years: Iterable[Mapping[str, float]]) -> str:
        """A title that is true of the figure of each of these years, whatever its meeting."""
        shown = {self.step.id, *map(self.course.latest, years)}
        names = [name for name in reversed(self.course.limits) if name in shown]
        equations = calculation.procedure.equations
        return name_for_all([limit_title(equations[name].quantity) for name in names])

    def cell(self, calculation: Calculation, limits: Mapping[str, float]) -> str:
        if not (name := self.course.latest(limits)):
            return NOT_APPLICABLE
        stages = {each.name: each.stage for each in calculation.procedure.limits}
        stage = calculation.procedure.stages[stages[name]].title if stages[name] else "initial"
        shown = as_reported(self.step, limits[name])
        return shown if name == self.step.id else f"({stage}) {shown}"


def chief_limits(calculation: Calculation, years: Sequence[ReplayedYear]) -> list[ReplayedLimit]:
    """The limits that get a table of their own in a replay, each with its revisions.

    They are those that are carried from year to year or are in the history; failing any, all.
    """
    procedure, history = calculation.procedure, calculation.section.evidence.history
    actual: set[str] = set()
    for by_name in (*history.limits.values(), *history.catches.values()):
        actual.update(by_name)
    given = actual | {name for each in years for name in each.limits}
    chief = actual | {each.limit for each in procedure.courses.carried}
    listed = [each.name for each in procedure.limits if each.is_listed]
    wanted = [each.name for each in procedure.limits if each.name in chief] or listed
    return [
        ReplayedLimit(course, calculation.rule.named[course.latest(given) or course.name])
        for course in dict.fromkeys(map(procedure.courses.of, wanted))
    ]


def course_rows(
    calculation: Calculation,
    limit: ReplayedLimit,
    years: Sequence[ReplayedYear],
    parents: Sequence[ReplayedYear] = (),
) -> Grid:
    """A row for each year, with one limit as it was really set and as it is replayed.

    ``parents`` has the same years, under the procedure that this one revises.
    """

    def replayed(year: ReplayedYear) -> str:
        return NO_ANSWER if year.refused else limit.cell(calculation, year.limits)

    grid = Grid(
        [
            Column("Year", optional=True),
            Column("Set", right=True, optional=True),
            Column("Replayed", right=True),
            Column("Before the revision", right=True, optional=True),
            Column("Case or bound", optional=True),
        ]
    )
    actual = calculation.section.evidence.history.limits
    for position, year in enumerate(years):
        grid.add(
            str(calculation.year_name.of(year.year)),
            limit.cell(calculation, actual.get(year.year, {})),
            replayed(year),
            replayed(parents[position]) if parents else "",
            year.applied.get(limit.course.latest(year.limits), ""),
        )
    return grid


def other_rows(calculation: Calculation, years: Sequence[ReplayedYear]) -> Grid:
    """A row for each year, with the replayed limits that have no table of their own."""
    procedure = calculation.procedure
    shown = [limit.course for limit in chief_limits(calculation, years)]
    given = {name for year in years for name in year.limits}
    others = []
    for limit in procedure.limits:
        if not limit.is_listed or limit.revises:
            continue
        course = procedure.courses.of(limit.name)
        if course not in shown and course.latest(given):
            others.append(ReplayedLimit(course, calculation.rule.named[course.latest(given)]))
    grid = Grid([Column("Year"), *(Column(other.step.id, right=True) for other in others)])
    if others:
        for year in years:
            cells = [other.cell(calculation, year.limits) for other in others]
            grid.add(str(calculation.year_name.of(year.year)), *cells)
    return grid


def remarks(calculation: Calculation, years: Sequence[ReplayedYear]) -> Iterator[str]:
    """Each refusal and each note once, with the years to which it applies."""
    said: defaultdict[str, list[int]] = defaultdict(list)
    for year in years:
        if year.refused:
            said[f"No answer: {year.refused.removesuffix('.')}."].append(year.year)
        for note in year.notes:
            said[note].append(year.year)
    for words, when in said.items():
        yield f"{spans(calculation, when)}: {words}"


def spans(calculation: Calculation, years: Sequence[int]) -> str:
    """The years with each unbroken run as a span, such as 2009–2012, 2015."""
    runs: list[list[int]] = []
    for year in years:
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(span([calculation.year_name.of(year) for year in run]) for run in runs)
