"""What the procedure would have given in the years of the history."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

from tacbook.analysis.replay import NO_RESPONSE, ReplayedYear, replayed
from tacbook.base.words import listed
from tacbook.report import tables
from tacbook.report.elements.blocks import Block, Bullets, Figure, Heading, Paragraph, Table
from tacbook.report.elements.markup import link, prose
from tacbook.report.plain_text import replay_rows
from tacbook.report.revisions import takes_the_same_data
from tacbook.rules.calculating.calculation import Calculation
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.set_limits import with_recorded_limits

_MOST_LIMITS, _MOST_REMARKS = 4, 12
_NO_ERROR = (
    "Data may have been revised since they were used, and other rules may have applied, so a "
    "replayed limit need not be the one that was set."
)


class PastReplay(NamedTuple):
    """The rule over the history, from the first year for which it gives an answer.

    There are no ``years`` if it gives none for an earlier year, and ``refused`` then says why.
    """

    calculation: Calculation
    years: list[ReplayedYear]
    refused: str = ""


def past_replay(calculation: Calculation, ledger: Ledger) -> PastReplay | None:
    """Replay a section's rule over its history. None if it has no history."""
    past = [entry.year for entry in ledger.history]
    if not past:
        return None
    calculation = with_recorded_limits(calculation, ledger)
    span = range(past[0], calculation.year + 1)
    every = replayed(calculation.procedure, calculation.section, span)
    # The first year of a history often only says where the next one starts.
    years = list(dropwhile(lambda each: each.refused, every))
    if len(years) < 2:
        reason = next((each.refused for each in reversed(every) if each.refused), "")
        return PastReplay(calculation, [], reason)
    return PastReplay(calculation, years)


def replay_sentence(replay: PastReplay | None) -> str:
    """A sentence for the recommendation, which links to the replay or says why there is none."""
    if replay is None:
        return "There is no replay of the rule over past years, since no history of them is given."
    calculation = replay.calculation
    review = link("the review", tables.label(calculation, "replay"))
    if not replay.years:
        return (
            "There is no replay of the rule over past years, since it gives no answer for any year "
            f"of the history: see {review}."
        )
    first = calculation.year_name.of(replay.years[0].year)
    return f"The rule is replayed from {first} on in {review}."


def replay_blocks(replay: PastReplay | None) -> Iterator[Block]:
    """The replay as a figure, a table for each chief limit, and any remarks."""
    if replay is None:
        return
    calculation, years, refused = replay
    section, procedure = calculation.section, calculation.procedure
    label = tables.label(calculation, "replay")
    yield Heading("The rule over past years")
    if not years:
        words = f"The history does not have enough to replay an earlier year: {prose(refused)}."
        yield Paragraph(words, label=label)
        return
    parents: list[ReplayedYear] = []
    if procedure.parent is not None and takes_the_same_data(procedure.parent, calculation):
        span = range(years[0].year, calculation.year + 1)
        parents = replayed(procedure.parent, replace(section, parameters={}), span)
    courses = replay_rows.chief_limits(calculation, years)[:_MOST_LIMITS]
    labels = [f"{label}-{position}" for position in range(1, len(courses) + 1)]
    before = f", and what {prose(procedure.lineage[1].title)} would have" if parents else ""
    links = [link("The figure", label), *(link("the table", table) for table in labels)]
    yield Paragraph(
        f"{listed(links)} "
        f"show what the procedure would have given from {calculation.year_name.of(years[0].year)} "
        f"on{before}. Each year starts from the replay’s own limit of the year before, "
        "where there is one. "
        f"{NO_RESPONSE} {_NO_ERROR}"
    )
    from tacbook.report.plots.history_plot import replay_svg  # loads matplotlib

    caption = "The replayed limits"
    if section.evidence.history.limits:
        caption += ", beside those that were set"
    key = ""
    if any(course.is_unrevised(year.limits) for course in courses for year in years):
        key = " An open circle is a year that could not be replayed up to its last revision."
    yield Figure(
        label, f"{caption}.{key}", caption, replay_svg(calculation, courses, years, parents)
    )
    for own_label, course in zip(labels, courses, strict=True):
        plain = replay_rows.course_rows(calculation, course, years, parents)
        title = course.title_for_all(calculation, (year.limits for year in years))
        yield Table(own_label, f"{prose(title)}, replayed.", plain)
    if remarks := list(replay_rows.remarks(calculation, years)):
        if len(remarks) > _MOST_REMARKS:
            remarks = [*remarks[:_MOST_REMARKS], "There are more, which tacbook replay prints."]
        yield Bullets([prose(remark) for remark in remarks])
