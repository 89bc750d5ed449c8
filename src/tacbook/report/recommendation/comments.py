"""Why the limits are what they are, in the procedure's own comments or else in plain sentences."""

import re
from collections.abc import Iterator

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Parameter, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import as_reported
from tacbook.equations.choices import case_taken
from tacbook.report.elements.markup import bold, lowered, prose
from tacbook.report.formulas.equations import equation_link
from tacbook.report.revisions import revision_sentences
from tacbook.rules.ancestry import comments_of
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.name_lookup import HELD
from tacbook.rules.comments import Cited, Comment, Pieces, if_it_holds
from tacbook.rules.definition.calendar import in_year

MOST_LISTED = 3
_HAS_ITS_ARTICLE = re.compile(r"(the|a|an|its|last|this)\b|\S+['’]s\b", re.IGNORECASE)
_IS_NO_NOUN = re.compile(r"(no|not|never|at|up|in|if|above|below)\b|\W|\d", re.IGNORECASE)


def as_markdown(calculation: Calculation, pieces: Pieces) -> str:
    """A comment's pieces as Markdown, in which each cited equation is a link."""
    return "".join(
        equation_link(calculation, each.number) if isinstance(each, Cited) else prose(each)
        for each in pieces
    )


def _holding(calculation: Calculation) -> list[Comment]:
    """The comments that hold this year, with the topics in the order of the file."""
    stated = comments_of(calculation.procedure)
    topics = list(dict.fromkeys(comment.topic for comment in stated))
    holding = []
    for candidate in stated:
        if comment := if_it_holds(calculation, candidate):
            holding.append(comment)
    return sorted(holding, key=lambda comment: topics.index(comment.topic))


def paragraphs(calculation: Calculation) -> Iterator[str]:
    """A paragraph for each topic, and then one for each limit of which no comment speaks."""
    holding = [each for each in _holding(calculation) if each.says]
    for topic in dict.fromkeys(each.topic for each in holding):
        sentences = [
            as_markdown(calculation, comment.says) for comment in holding if comment.topic == topic
        ]
        yield _led_by(in_year(topic, calculation.year_name), " ".join(dict.fromkeys(sentences)))
    limits = calculation.rule.listed_limits
    # An earlier figure needs no sentence of its own if a comment speaks of its revision.
    revised = {limit.revises for limit in limits if _speaking_of(calculation, limit.step, holding)}
    for limit in limits:
        step = limit.step
        if step not in revised and not _speaking_of(calculation, step, holding):
            name = calculation.wording.meaning(step) if len(limits) > 1 else ""
            yield _led_by(name, plain_sentences(calculation, step))


def _led_by(topic: str, markdown: str) -> str:
    return f"{bold(prose(capitalised(topic)) + '.')} {markdown}" if topic else markdown


def reasons(calculation: Calculation) -> Iterator[str]:
    """The first page's sentences on why the limits are what they are, as Markdown.

    A limit that has no ``reason`` gets the comments that list it.
    """
    yield from revision_sentences(calculation.procedure, calculation.year_name)
    holding, limits = _holding(calculation), current_limits(calculation)
    brief = [each for each in holding if each.reason]
    sentences = [as_markdown(calculation, each.reason) for each in brief]
    chief = limits if len(limits) <= MOST_LISTED else headline_limits(limits)[:MOST_LISTED]
    for limit in chief:
        step = limit.step
        if _speaking_of(calculation, step, brief):
            continue
        speaking = _speaking_of(calculation, step, holding)
        own = [each for each in speaking if step.id in each.about] or speaking
        if own:
            sentences += [as_markdown(calculation, comment.says) for comment in own]
        elif len(limits) > 1:
            plain = lowered(plain_sentences(calculation, step))
            sentences.append(f"{prose(calculation.wording.meaning(step))}: {plain}")
        else:
            sentences.append(plain_sentences(calculation, step))
    yield from dict.fromkeys(sentences)
    if calculation.open_ranges:
        left_out = [span.quantity for span in calculation.open_ranges]
        names = [prose(lowered(calculation.wording.meaning(quantity))) for quantity in left_out]
        yield f"The result does not depend on the {' or the '.join(names)}."


def _speaking_of(calculation: Calculation, limit: Step, comments: list[Comment]) -> list[Comment]:
    """The comments that are about a limit, or about a step that gave it its value."""
    names = {each.id for each in _descent(calculation, limit) if isinstance(each, Step)}
    return [each for each in comments if each.about & names]


def _descent(calculation: Calculation, limit: Step) -> Iterator[Expr | nodes.Case]:
    """The path from a limit down through the cases taken, to a formula or a bound that binds."""
    values = calculation.values
    expr: Expr = limit
    while True:
        yield expr
        if isinstance(expr, Step):
            expr = expr.formula
        elif isinstance(expr, nodes.Labelled | nodes.Shown):
            expr = expr.operand
        elif isinstance(expr, nodes.Cases) and (case := case_taken(expr, values)):
            yield case
            expr = case.value
        elif isinstance(expr, nodes.Bounded) and not trace.binds(expr, values):
            expr = expr.operand
        else:
            return


def plain_sentences(calculation: Calculation, limit: Step) -> str:
    """Why a limit is what it is, from its labels and values alone, which suits any procedure."""
    *path, last = _descent(calculation, limit)
    assert isinstance(last, Expr)
    values, result = calculation.values, prose(calculation.wording.amount(limit))
    cases = [
        node.label for node in path if isinstance(node, nodes.Case | nodes.Labelled) and node.label
    ]
    if calculation.rule.setting.is_held:
        is_held = HELD in cases
        return f"It stays at {result}." if is_held else f"The held limits make it {result}."
    if isinstance(last, nodes.Bounded):
        free = values.value(last.operand)
        before = prose(as_reported(limit, limit.unit.reported(free)))
        side = "less" if values.value(last) > free else "more"
        bound = _as_noun(trace.applied(last, values)[0])
        words = f"The formula gives {before}, but {bound} allows no {side} than {result}."
    elif isinstance(last, Parameter | nodes.Number):
        cases = [each for each in cases if each != "fixed"]
        words = f"It is set at {result}."
    elif isinstance(last, nodes.Extreme) and (deciding := trace.applied(last, values)):
        words = f"The formula gives {result}, which is decided by {_as_noun(deciding[0])}."
    elif any(isinstance(each, nodes.Bounded) for each in path):
        words = f"The formula gives {result}, and no bound changes it."
    else:
        words = f"{'It' if cases else 'The formula'} gives {result}."
    sentences = list(_on_the_way(calculation, last))
    if cases:
        named = listed([f"“{prose(case)}”" for case in dict.fromkeys(cases)])
        sentences.append(f"The rule for {named} applies.")
    return " ".join([*sentences, words])


def _on_the_way(calculation: Calculation, formula: Expr) -> Iterator[str]:
    """The cases and bounds that decided the steps which the formula itself names."""
    rule = calculation.rule
    limits = {each.step for each in rule.limits}
    named = [
        node for node in nodes.within(formula) if isinstance(node, Step) and node.id in rule.named
    ]
    steps = [
        each for each in dict.fromkeys(named) if each in calculation.used and each not in limits
    ]
    if len(steps) > MOST_LISTED:
        return
    for step in steps:
        applied = trace.applied_in_turn(step, calculation.values)
        labels = [f"“{prose(label)}”" for label in applied if label != trace.WITHIN_BOUNDS]
        if labels:
            value = prose(calculation.wording.amount(step))
            yield f"{prose(calculation.wording.meaning(step))} is {value}, under {listed(labels)}."


def _as_noun(label: str) -> str:
    if _IS_NO_NOUN.match(label):
        return f"the bound “{prose(label)}”"
    return prose(label if _HAS_ITS_ARTICLE.match(label) else f"the {label}")
