"""A procedure's comments: whether each fits its formulas, and whether it holds in a year."""

from collections.abc import Iterator, Mapping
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
    """A comment that holds this year, in plain text. It is ``about`` some equations, by name."""

    topic: str
    about: frozenset[str]
    says: Pieces
    reason: Pieces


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

    It is None too if one of its values cannot be worked out this year.
    """
    setting = calculation.rule.setting
    equations = [each.text for each in comment.equations]
    if setting.is_held or comment.stage not in (None, setting.stage):
        return None
    if equations and not calculation.steps_among(equations):
        return None
    if comment.when and not _truth(calculation, *comment.when):
        return None
    says = pieces_of(calculation, comment.says)
    reason = pieces_of(calculation, comment.reason)
    if says is None or reason is None:
        return None
    return Comment(comment.topic, subjects(comment), says, reason)


def _truth(calculation: Calculation, syntax: Expr, place: Place) -> bool | None:
    """Whether a condition holds. None if that cannot be told, as for an unused equation."""
    match syntax:
        case nodes.Logic():
            parts = [_truth(calculation, each, place) for each in syntax.operands]
            if syntax.settled_by in parts:
                return syntax.settled_by
            return None if None in parts else not syntax.settled_by
        case nodes.Not():
            truth = _truth(calculation, syntax.operand, place)
            return None if truth is None else not truth
        case Applied(name, label):
            step = calculation.rule.named[name]
            if step not in calculation.used:
                return None
            return canonical(label) in map(canonical, calculation.applied(step))
        case LeftOpen(name):
            return name in (name_in_formulas(each.quantity.id) for each in calculation.open_ranges)
    condition = calculation.rule.condition(Formula(syntax, place))
    return calculation.values.holds(condition) if calculation.has_value(condition) else None


def pieces_of(calculation: Calculation, message: Message) -> Pieces | None:
    """A message as text and cited equations, or None if a value in it cannot be worked out."""
    rule = calculation.rule
    pieces: Pieces = []
    for piece in message:
        match piece:
            case Formula(EquationNumber(name), place):
                step = _step(rule, name, place)
                pieces.append(Cited(calculation.equation_number(step) or f"“{step.meaning}”"))
            case Formula(Percent(syntax), place):
                share = rule.number(Formula(syntax, place))
                if not calculation.has_value(share):
                    return None
                is_typed = isinstance(nodes.bare(share), Input | Parameter)
                shown = percent(calculation.value(share), None if is_typed else 1)
                pieces.append(shown.replace(".0%", "%"))
            case _:
                sentence = rule.sentence((piece,))
                bound = sentence[0]
                if not (isinstance(bound, str | Mapping) or calculation.has_value(bound)):
                    return None
                pieces.append(calculation.wording.sentence(sentence))
    return pieces
