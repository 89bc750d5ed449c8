"""A replay, as rows and sentences of plain text for the terminal and the report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from tacbook.analysis.replay import ReplayedYear
from tacbook.base.words import span
from tacbook.equations import Step
from tacbook.equations.amounts import as_reported
from tacbook.report.plain_text.year_rows import NOT_APPLICABLE, Rows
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
    procedure, history = calculation.procedure, calculation.section.history
    actual = {
        name for rows in (history.limits, history.catches) for e in rows.values() for name in e
    }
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
) -> Rows:
    """A row for each year, with one limit as it was really set and as it is replayed.

    ``parents`` has the same years, under the procedure that this one revises.
    """

    def replayed(year: ReplayedYear) -> str:
        return NO_ANSWER if year.refused else limit.cell(calculation, year.limits)

    actual = calculation.section.history.limits
    columns = {
        "Year": [str(calculation.year_name.of(each.year)) for each in years],
        "Set": [limit.cell(calculation, actual.get(each.year, {})) for each in years],
        "Replayed": list(map(replayed, years)),
        "Before the revision": list(map(replayed, parents)),
        "Case or bound": [each.applied.get(limit.course.latest(each.limits), "") for each in years],
    }
    kept = {k: v for k, v in columns.items() if k == "Replayed" or set(v) - {"", NOT_APPLICABLE}}
    align = "".join("l" if each in ("Year", "Case or bound") else "r" for each in kept)
    return Rows(list(kept), align, [list(row) for row in zip(*kept.values(), strict=True)])


def other_rows(calculation: Calculation, years: Sequence[ReplayedYear]) -> Rows:
    """A row for each year, with the replayed limits that have no table of their own."""
    procedure = calculation.procedure
    shown = [each.course for each in chief_limits(calculation, years)]
    names = (each.name for each in procedure.limits if each.is_listed and not each.revises)
    given = {name for each in years for name in each.limits}
    others = [
        ReplayedLimit(course, calculation.rule.named[course.latest(given)])
        for course in map(procedure.courses.of, names)
        if course not in shown and course.latest(given)
    ]
    body = [
        [
            str(calculation.year_name.of(each.year)),
            *(e.cell(calculation, each.limits) for e in others),
        ]
        for each in (years if others else ())
    ]
    return Rows(["Year", *(each.step.id for each in others)], "l" + "r" * len(others), body)


def remarks(calculation: Calculation, years: Sequence[ReplayedYear]) -> Iterator[str]:
    """Each refusal and each note once, with the years to which it applies."""
    said: defaultdict[str, list[int]] = defaultdict(list)
    for each in years:
        refusal = [f"No answer: {each.refused.removesuffix('.')}."] if each.refused else []
        for words in (*refusal, *each.notes):
            said[words].append(each.year)
    for words, when in said.items():
        yield f"{spans(calculation, when)}: {words}"


def spans(calculation: Calculation, years: Sequence[int]) -> str:
    """Such as 2009–2012, 2015."""
    runs = ([y for _, y in run] for _, run in groupby(enumerate(years), lambda p: p[1] - p[0]))
    return ", ".join(span([calculation.year_name.of(year) for year in run]) for run in runs)
