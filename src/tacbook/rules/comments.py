"""A procedure's comments: whether each fits its formulas, and whether it holds in a year."""

from collections.abc import Iterator
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Expr, Input, Parameter, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import percent
from tacbook.equations.parsing import Call, Name
from tacbook.equations.trace import WITHIN_BOUNDS
from tacbook.errors import InputError, Place, quoted
from tacbook.inputs.forms import suggestion
from tacbook.inputs.spelling import canonical
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.descent import deciding_labels, rests_on_a_stand_in
from tacbook.rules.calculating.rule import Rule, whole_rule
from tacbook.rules.definition.procedure import (
    Definition,
    Formula,
    Message,
    Procedure,
    StatedComment,
)
from tacbook.rules.definition.value_keys import name_in_formulas
from tacbook.rules.formulas.comment_terms import Applied, EquationNumber, LeftOpen, Percent


class Cited(NamedTuple):
    """An equation's published number, within a sentence."""

    number: str


Pieces = list[str | Cited]


class Comment(NamedTuple):
    """A comment that holds this year, in plain text. It is ``about`` some equations, by name.

    It ``mentions`` the procedure's own figures for some names, and ``asks_for`` some labels, each
    with its equation. What it says ``quotes`` the values of some of those names.
    It ``is_of_revision`` if it speaks of what the year's latest revision added.
    """

    topic: str
    about: frozenset[str]
    says: Pieces
    reason: Pieces
    mentions: frozenset[str]
    quotes: frozenset[str]
    asks_for: frozenset[tuple[str, str]]
    is_of_revision: bool


def subjects(comment: StatedComment) -> frozenset[str]:
    """The equations that a comment lists, and those whose labels it asks about."""
    asked = nodes.within(comment.when.syntax) if comment.when else ()
    names = (each.equation for each in asked if isinstance(each, Applied))
    return frozenset({*names, *(each.text for each in comment.equations)})


def names_in(comment: StatedComment) -> set[str]:
    """Every name that a comment mentions, in its condition or its sentences."""
    names = set(subjects(comment))
    for piece in (comment.when, *comment.says, *comment.reason):
        if not isinstance(piece, Formula):
            continue
        for part in nodes.within(piece.syntax):
            if isinstance(part, EquationNumber):
                names.add(part.equation)
            elif isinstance(part, Name | Call):
                names.add(part.name)
    return names


def fits(procedure: Procedure, comment: StatedComment) -> bool:
    """Whether the procedure has every name and label that the comment uses."""
    try:
        check_comment(procedure, comment)
    except InputError:
        return False
    return True


def check_comment(procedure: Procedure, comment: StatedComment) -> None:
    """Raises InputError for a name or a label that the procedure lacks."""
    rule = whole_rule(procedure)
    for name, place in comment.equations:
        if name not in procedure.equations:
            hint = suggestion(name, procedure.equations)
            raise place.refused(f"{quoted(name)} is not an equation{hint}")
    if comment.when:
        _check_condition(rule, *comment.when)
    for piece in (*comment.says, *comment.reason):
        match piece:
            case Formula(EquationNumber(name), place):
                _step(rule, name, place)
            case Formula(Percent(share), place):
                rule.number(Formula(share, place))
            case _:
                rule.sentence((piece,))


def _check_condition(rule: Rule, syntax: Expr, place: Place) -> None:
    match syntax:
        case nodes.Logic() | nodes.Not():
            for part in syntax.parts():
                _check_condition(rule, part, place)
        case Applied(name, label):
            _step(rule, name, place)
            known = list(dict.fromkeys(_labels(rule.procedure, name)))
            if canonical(label) not in map(canonical, known):
                options = listed([f'"{each}"' for each in known], "or")
                expected = f"expected {options}" if known else "it has no labels"
                raise place.refused(f"{name} has no case or bound {quoted(label)}; {expected}")
        case LeftOpen(name):
            if name not in (name_in_formulas(each.quantity.id) for each in rule.open_ranges):
                raise place.refused(f"{quoted(name)} is not an input or a parameter with open:")
        case _:
            rule.condition(Formula(syntax, place))


def _step(rule: Rule, name: str, place: Place) -> Step:
    if name not in rule.named:
        hint = suggestion(name, rule.named)
        raise place.refused(f"{quoted(name)} is not an equation with one value{hint}")
    return rule.named[name]


def _labels(procedure: Procedure, equation: str) -> Iterator[str]:
    """Every label that could decide an equation in any year, with those of its shapes."""
    waiting: list[Definition] = [procedure.equations[equation].definition]
    unseen_shapes = set(procedure.shapes)
    while waiting:
        stated = waiting.pop(0)
        waiting += stated.cases
        if stated.label:
            yield stated.label
        if stated.at_least or stated.at_most:
            yield from (*stated.at_least, *stated.at_most, WITHIN_BOUNDS)
        for formula in stated.formulas():
            for part in nodes.within(formula.syntax):
                if isinstance(part, nodes.Labelled):
                    yield part.label
                elif isinstance(part, Name) and part.name in procedure.equations:
                    continue  # a step's labels are its own
                elif isinstance(part, Call | Name) and part.name in unseen_shapes:
                    unseen_shapes.remove(part.name)
                    waiting.append(procedure.shapes[part.name].definition)


def if_it_holds(calculation: Calculation, comment: StatedComment) -> Comment | None:
    """The comment with this year's values filled in, or None if it does not apply.

    It is None too if one of its values cannot be worked out this year, or would only be a stand-in
    for a value left open. A comment that asks what is left open knows that, and may use one.
    """
    setting = calculation.rule.setting
    equations = [each.text for each in comment.equations]
    if setting.is_held or comment.stage not in (None, setting.stage):
        return None
    if equations and not calculation.steps_among(equations):
        return None
    asked = nodes.within(comment.when.syntax) if comment.when else []
    stand_ins = any(isinstance(part, LeftOpen) for part in asked)
    if comment.when and not _truth(calculation, *comment.when, stand_ins):
        return None
    says = pieces_of(calculation, comment.says, stand_ins)
    reason = pieces_of(calculation, comment.reason, stand_ins)
    if says is None or reason is None:
        return None
    pieces = (comment.when, *comment.says, *comment.reason)
    formulas = [piece.syntax for piece in pieces if isinstance(piece, Formula)]
    quoted_formulas = [piece.syntax for piece in comment.says if isinstance(piece, Formula)]
    return Comment(
        comment.topic,
        subjects(comment),
        says,
        reason,
        mentions=frozenset(name for syntax in formulas for name in _own_figures(syntax)),
        quotes=frozenset(syntax.name for syntax in quoted_formulas if isinstance(syntax, Name)),
        asks_for=frozenset(_labels_asked_for(comment.when.syntax) if comment.when else ()),
        is_of_revision=_is_of_revision(calculation, comment),
    )


def _own_figures(syntax: Expr) -> Iterator[str]:
    """The names in a formula, but for those of which it asks what the working group did."""
    if isinstance(syntax, Name):
        yield syntax.name
    elif not (isinstance(syntax, Call) and syntax.name in ("announced", "decided")):
        for part in syntax.parts():
            yield from _own_figures(part)


def _labels_asked_for(condition: Expr) -> Iterator[tuple[str, str]]:
    """Each equation and canonical label that a condition wants to have applied."""
    if isinstance(condition, Applied):
        yield condition.equation, canonical(condition.label)
    elif isinstance(condition, nodes.Logic):
        for operand in condition.operands:
            yield from _labels_asked_for(operand)


def _is_of_revision(calculation: Calculation, comment: StatedComment) -> bool:
    """Whether a comment is for the year's latest revision, or names what only that needs."""
    procedure, stage = calculation.procedure, calculation.rule.setting.stage
    if stage == 0:
        return False
    latest = procedure.needed_by(each.name for each in procedure.limits if each.stage == stage)
    earlier = procedure.needed_by(each.name for each in procedure.limits if each.stage < stage)
    return comment.stage == stage or bool(names_in(comment) & (latest - earlier))


def _is_known(calculation: Calculation, expr: Expr, stand_ins: bool) -> bool:
    """Whether an expression has a value that a sentence may give."""
    return calculation.has_value(expr) and (stand_ins or not rests_on_a_stand_in(calculation, expr))


def _truth(calculation: Calculation, syntax: Expr, place: Place, stand_ins: bool) -> bool | None:
    """Whether a condition holds. None if that cannot be told, as for an unused equation."""
    match syntax:
        case nodes.Logic():
            parts = [_truth(calculation, each, place, stand_ins) for each in syntax.operands]
            if syntax.settled_by in parts:
                return syntax.settled_by
            return None if None in parts else not syntax.settled_by
        case nodes.Not():
            truth = _truth(calculation, syntax.operand, place, stand_ins)
            return None if truth is None else not truth
        case Applied(name, label):
            step = calculation.rule.named[name]
            if step not in calculation.used:
                return None
            return canonical(label) in map(canonical, deciding_labels(calculation, step))
        case LeftOpen(name):
            return name in (name_in_formulas(each.quantity.id) for each in calculation.open_ranges)
    condition = calculation.rule.condition(Formula(syntax, place))
    if not _is_known(calculation, condition, stand_ins):
        return None
    return calculation.values.holds(condition)


def pieces_of(calculation: Calculation, message: Message, stand_ins: bool = False) -> Pieces | None:
    """A message as text and cited equations, or None if a value in it cannot be worked out.

    Only with ``stand_ins`` does a value that is left open count as the top of its range.
    """
    rule = calculation.rule
    pieces: Pieces = []
    for piece in message:
        match piece:
            case Formula(EquationNumber(name), place):
                step = _step(rule, name, place)
                pieces.append(Cited(calculation.equation_number(step) or f"“{step.meaning}”"))
            case Formula(Percent(syntax), place):
                share = rule.number(Formula(syntax, place))
                if not _is_known(calculation, share, stand_ins):
                    return None
                is_typed = isinstance(nodes.bare(share), Input | Parameter)
                shown = percent(calculation.value(share), None if is_typed else 1)
                pieces.append(shown.replace(".0%", "%"))
            case _:
                sentence = rule.sentence((piece,))
                bound = sentence[0]
                if isinstance(bound, Expr) and not _is_known(calculation, bound, stand_ins):
                    return None
                pieces.append(calculation.wording.sentence(sentence))
    return pieces
