"""Why the limits are what they are, in the procedure's own comments or else in plain sentences.

A comment is written apart from the calculation, so the trace has the last word. A limit that a
bound set gets a plain sentence unless a comment names that bound. A comment on a limit that the
working group set is shown only as the procedure's reasoning, after the group's figure.
"""

import re
from collections.abc import Iterator, Sequence

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised, listed, lowered
from tacbook.equations import Step
from tacbook.inputs.spelling import canonical
from tacbook.report.elements.markup import bold, prose
from tacbook.report.formulas.equations import equation_link
from tacbook.report.plain_text.year_rows import the_procedure
from tacbook.report.recommendation.plain_reasons import (
    Said,
    behind_its_own_figure,
    by_cause,
    carried_forward,
    departure_sentence,
    plain_sentences,
)
from tacbook.report.revisions import revision_sentences
from tacbook.rules.ancestry import comments_of
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import Bound, deciding_bound, steps_down_from
from tacbook.rules.calculating.group_figures import displaced
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.comments import Cited, Comment, Pieces, if_it_holds
from tacbook.rules.definition.calendar import in_year

__all__ = ["MOST_LISTED", "as_markdown", "paragraphs", "plain_sentences", "reasons"]

MOST_LISTED = 3


def as_markdown(calculation: Calculation, pieces: Pieces) -> str:
    """A comment's pieces as Markdown, in which each cited equation is a link."""
    return "".join(
        equation_link(calculation, each.number) if isinstance(each, Cited) else prose(each)
        for each in pieces
    )


def paragraphs(calculation: Calculation) -> Iterator[str]:
    """Any departure, a paragraph for each topic, and one on the limits that those leave out.

    After a revision its topics come first, and those that it has overtaken come last, in brief.
    """
    topics: dict[str, list[Comment]] = {}
    for comment in _holding(calculation):
        topics.setdefault(comment.topic, []).append(comment)
    in_full: list[Comment] = []
    in_brief: list[Comment] = []
    by_topic = []
    for topic, comments in topics.items():
        brief = [comment for comment in comments if comment.reason]
        if brief and _are_overtaken(calculation, comments):
            in_brief += brief
        elif saying := [comment for comment in comments if comment.says]:
            in_full += saying
            words = _joined(calculation, [comment.says for comment in saying])
            by_topic.append(_led_by(_dated(calculation, topic, topics), words))
    said = Said(comment.quotes for comment in in_full)
    if decided := _decided(calculation, current_limits(calculation)):
        yield " ".join(_departure_in_full(calculation, decided, said))
    yield from by_topic
    unexplained = [
        limit.step
        for limit in _by_the_procedure(calculation)
        if not _explains(calculation, limit.step, in_full)
    ]
    if unexplained:
        yield " ".join(_plain(calculation, unexplained, said))
    earlier = [as_markdown(calculation, comment.reason) for comment in in_brief]
    if overtaken := _earlier_departures(calculation):
        earlier += _departure(calculation, overtaken, said)
        earlier += carried_forward(calculation, overtaken)
    if earlier:
        topic = _earlier_topic(calculation, in_brief, has_departures=bool(overtaken))
        yield _led_by(topic, " ".join(dict.fromkeys(earlier)))


def _earlier_topic(calculation: Calculation, comments: list[Comment], has_departures: bool) -> str:
    """The name of the paragraph on what a revision has overtaken: its subject, and when."""
    topics = list(dict.fromkeys(in_year(each.topic, calculation.year_name) for each in comments))
    subject = "the limits" if has_departures or "" in topics else listed(topics)
    return f"{subject} {_before_the_revision(calculation)}"


def _dated(calculation: Calculation, topic: str, topics: dict[str, list[Comment]]) -> str:
    """A topic's name. It says when it is of, if the revision has a topic of the same name."""
    name = in_year(topic, calculation.year_name)
    if len(calculation.stages) > 1 and f"{topic} {calculation.stages[-1].when}" in topics:
        return f"{name} {_before_the_revision(calculation)}"
    return name


def reasons(calculation: Calculation) -> Iterator[str]:
    """The first page's sentences on why the limits are what they are, as Markdown.

    A limit that has no ``reason`` gets the comments that list it.
    """
    yield from revision_sentences(calculation.procedure, calculation.year_name)
    holding, limits = _holding(calculation), current_limits(calculation)
    said = Said()
    if decided := _decided(calculation, limits):
        yield from _departure(calculation, decided, said)
    brief = [each for each in holding if each.reason and not _are_overtaken(calculation, [each])]
    saying = [each for each in holding if each.says]
    sentences = [as_markdown(calculation, each.reason) for each in brief]
    chief = limits if len(limits) <= MOST_LISTED else headline_limits(limits)[:MOST_LISTED]
    unexplained = []
    for step in (limit.step for limit in _by_the_procedure(calculation)):
        if _explains(calculation, step, brief, in_brief=True):
            continue
        is_chief = any(step is limit.step for limit in chief)
        if _speaking_of(calculation, step, brief):  # but not of the bound that set it
            unexplained.append(step)
        elif is_chief and _explains(calculation, step, saying):
            sentences += [
                as_markdown(calculation, each.says) for each in _own(calculation, step, saying)
            ]
        elif is_chief:
            unexplained.append(step)
    if unexplained:
        sentences += _plain(calculation, unexplained, said)
    yield from dict.fromkeys(sentences)
    if overtaken := _earlier_departures(calculation):
        yield from _departure(calculation, overtaken, said, _before_the_revision(calculation))
    if calculation.open_ranges:
        left_out = [span.quantity for span in calculation.open_ranges]
        names = [prose(lowered(calculation.wording.meaning(quantity))) for quantity in left_out]
        yield f"The result does not depend on the {' or the '.join(names)}."


def _departure(
    calculation: Calculation, limits: Sequence[Limit], said: Said, when: str = ""
) -> Iterator[str]:
    """The working group's figures for these limits, and then what gave the procedure's."""
    yield departure_sentence(calculation, limits, when)
    for limit in limits:
        if words := behind_its_own_figure(calculation, limit.step, said, len(limits) > 1):
            yield words


def _departure_in_full(calculation: Calculation, limits: list[Limit], said: Said) -> Iterator[str]:
    """The same as a paragraph, which ends with any comments on the procedure's figures.

    Where a bound gave the figure, the plain sentence is used, since it has the formula's too.
    """
    yield departure_sentence(calculation, limits)
    stated = (if_it_holds(calculation, each) for each in comments_of(calculation.procedure))
    holding = [comment for comment in stated if comment]
    brief = [comment for comment in holding if comment.reason]
    saying = [comment for comment in holding if comment.says]
    reasoning: list[Pieces] = []
    for step in (limit.step for limit in limits):
        own = [each.reason for each in _speaking_of(calculation, step, brief)]
        own = own or [each.says for each in _speaking_of(calculation, step, saying)]
        if own and not deciding_bound(calculation, step):
            reasoning += own
        elif words := behind_its_own_figure(calculation, step, said, len(limits) > 1):
            yield words
    if reasoning:
        procedure = capitalised(the_procedure(calculation))
        yield f"{procedure}’s own reasoning is as follows. {_joined(calculation, reasoning)}"


def _by_the_procedure(calculation: Calculation) -> list[Limit]:
    """The limits for which the procedure's figure stands."""
    replaced = {*calculation.standing.decided_limits, *displaced(calculation)}
    return [limit for limit in current_limits(calculation) if limit.name not in replaced]


def _holding(calculation: Calculation) -> list[Comment]:
    """The comments that hold this year: the latest revision's topics, then the others in order.

    One that speaks of a figure that the working group replaced is left out.
    """
    stated = comments_of(calculation.procedure)
    topics = list(dict.fromkeys(comment.topic for comment in stated))
    decided = _decided(calculation, calculation.rule.limits)
    replaced = {limit.name for limit in decided}
    behind = {name for limit in decided for name in _names_behind(calculation, limit.step)}
    holding = []
    for candidate in stated:
        comment = if_it_holds(calculation, candidate)
        if comment and not comment.about & behind and not comment.mentions & replaced:
            holding.append(comment)
    revised = {comment.topic for comment in holding if comment.is_of_revision}
    return sorted(holding, key=lambda each: (each.topic not in revised, topics.index(each.topic)))


def _decided(calculation: Calculation, limits: Sequence[Limit]) -> list[Limit]:
    """Those of the limits for which the working group set a figure of its own."""
    return [limit for limit in limits if calculation.standing.decided(limit) is not None]


def _earlier_departures(calculation: Calculation) -> list[Limit]:
    """The limits that the working group set, and that a revision has since replaced."""
    if len(calculation.stages) == 1:
        return []
    standing = current_limits(calculation)
    decided = _decided(calculation, calculation.rule.listed_limits)
    return [limit for limit in decided if limit not in standing]


def _before_the_revision(calculation: Calculation) -> str:
    earlier = calculation.stages[:-1]
    return earlier[0].when if len(earlier) == 1 else "earlier in the year"


def _are_overtaken(calculation: Calculation, comments: Sequence[Comment]) -> bool:
    """Whether the comments explain only figures that a revision has since replaced."""
    if len(calculation.stages) == 1 or any(comment.is_of_revision for comment in comments):
        return False
    about = {name for comment in comments for name in comment.about}
    standing = (_names_behind(calculation, limit.step) for limit in current_limits(calculation))
    revised = (limit.revises for limit in calculation.rule.limits if limit.revises)
    earlier = calculation.procedure.needed_by(step.id for step in revised)
    return bool(about & earlier) and not any(about & names for names in standing)


def _names_behind(calculation: Calculation, limit: Step) -> set[str]:
    return {step.id for step in steps_down_from(calculation, limit)}


def _speaking_of(calculation: Calculation, limit: Step, comments: list[Comment]) -> list[Comment]:
    """The comments that are about a limit, or about a step that gave it its value."""
    names = _names_behind(calculation, limit)
    return [comment for comment in comments if comment.about & names]


def _explains(
    calculation: Calculation, limit: Step, comments: list[Comment], in_brief: bool = False
) -> bool:
    """Whether the comments speak of a limit, and of any bound that set it.

    It is their reasons that count ``in_brief``, and otherwise what they say.
    """
    speaking = _speaking_of(calculation, limit, comments)
    bound = deciding_bound(calculation, limit)
    if bound is None:
        return bool(speaking)
    return any(_names(bound, each, each.reason if in_brief else each.says) for each in speaking)


def _names(bound: Bound, comment: Comment, words: Pieces) -> bool:
    """Whether a comment appears because a bound applied, or has its label in these words."""
    if (bound.step.id, canonical(bound.label)) in comment.asks_for:
        return True
    said = "".join(piece for piece in words if isinstance(piece, str))
    return bool(re.search(rf"(?<!\w){re.escape(bound.label)}(?!\w)", said, re.IGNORECASE))


def _own(calculation: Calculation, limit: Step, comments: list[Comment]) -> list[Comment]:
    """The comments that list a limit or name its bound, or else all that speak of it."""
    speaking = _speaking_of(calculation, limit, comments)
    bound = deciding_bound(calculation, limit)
    own = [
        comment
        for comment in speaking
        if limit.id in comment.about or (bound and _names(bound, comment, comment.says))
    ]
    return own or speaking


def _plain(calculation: Calculation, limits: list[Step], said: Said) -> Iterator[str]:
    """Plain sentences on these limits, which name them unless the procedure has only one."""
    if len(calculation.rule.listed_limits) == 1:
        yield plain_sentences(calculation, limits[0], said)
    else:
        yield from by_cause(calculation, limits, said)


def _joined(calculation: Calculation, sentences: list[Pieces]) -> str:
    return " ".join(dict.fromkeys(as_markdown(calculation, pieces) for pieces in sentences))


def _led_by(topic: str, markdown: str) -> str:
    return f"{bold(prose(capitalised(topic)) + '.')} {markdown}" if topic else markdown
