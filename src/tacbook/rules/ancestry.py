"""What a procedure owes to the one that it extends, or to a built-in one that it copies."""

from collections import Counter
from collections.abc import Hashable
from functools import lru_cache
from typing import Any

from tacbook.equations import Expr, Quantity
from tacbook.equations import expressions as nodes
from tacbook.rules.comments import fits, names_in
from tacbook.rules.definition.differences import rule_differences
from tacbook.rules.definition.procedure import Definition, Formula, Procedure, StatedComment
from tacbook.rules.definition.series import Series
from tacbook.rules.definition.sources import built_in_names
from tacbook.rules.loading.extending import reach_of_changes
from tacbook.rules.loading.loader import built_in


@lru_cache(maxsize=64)
def built_in_model(procedure: Procedure) -> Procedure | None:
    """The built-in procedure that this one is, copies or extends, if there is one.

    It is today's version, and has the same formulas as the file at the root of the lineage.
    """
    root = procedure.lineage[-1]
    names = [root.built_in] if root.built_in in built_in_names() else built_in_names()
    for name in names:
        model = built_in(name)
        has_same_names = model.equations.keys() == root.equations.keys()
        if model is root or (has_same_names and _formulas(model) == _formulas(root)):
            return model
    return None


def as_stated(procedure: Procedure, key: str) -> Any:
    """The value of a key on how a procedure is reported, or None if it is not stated.

    An earlier copy of a built-in file that lacks the key takes today's value.
    """
    if key in procedure.stated:
        return procedure.stated[key]
    model = built_in_model(procedure) if procedure.lineage[-1].built_in else None
    return model.stated.get(key) if model else None


def italics_of(*procedures: Procedure) -> list[str]:
    """The names that these procedures' chapters set in italics."""
    return [name for each in procedures for name in as_stated(each, "italics") or ()]


def model_name(procedure: Procedure) -> str:
    """The name of the built-in procedure whose notebook and quoted tables it takes, or ""."""
    model = built_in_model(procedure)
    return model.built_in if model else ""


def is_as_published(procedure: Procedure) -> bool:
    """Whether it neither extends nor retunes another, so that the paper's results are its own."""
    model = built_in_model(procedure) or procedure
    is_retuned = any(each.is_value for each in rule_differences(model, procedure))
    return procedure.parent is None and not is_retuned and procedure.title == model.title


def has_published_intervals(procedure: Procedure) -> bool:
    """Whether it extends no other, and has the projected intervals of any built-in original."""

    def intervals(one: Procedure) -> list[object]:
        return [(each.subject.id, each.intervals) for each in one.projections]

    model = built_in_model(procedure) or procedure
    return procedure.parent is None and intervals(procedure) == intervals(model)


@lru_cache(maxsize=64)
def rewritten(procedure: Procedure) -> frozenset[str]:
    """The names that its revisions have rewritten or dropped, since the first file it extends.

    A sentence that was written about one of them may no longer be true.
    """
    if procedure.parent is None:
        return frozenset()
    return rewritten(procedure.parent) | _rewritten_from(procedure.parent, procedure)


def numbers_of(procedure: Procedure, name: str) -> set[str]:
    """An equation's published number, or that which it serves, here and in the files extended."""
    stated = (each.equations[name] for each in procedure.lineage if name in each.equations)
    return {number for each in stated for number in (each.number, each.part_of) if number}


def _rewritten_from(parent: Procedure, procedure: Procedure) -> set[str]:
    """The names that a revision rewrites, the limits that it drops, and what none then needs."""
    dropped = {each.name for each in parent.limits} - {each.name for each in procedure.limits}
    formulas = reach_of_changes(parent, procedure.stated).rewritten
    return formulas | dropped | (_needed(parent) - _needed(procedure))


def _needed(procedure: Procedure) -> set[str]:
    """The equations that any of a procedure's limits needs."""
    names = procedure.needed_by(name for each in procedure.limits for name in each.equations)
    return names & procedure.equations.keys()


@lru_cache(maxsize=64)
def comments_of(procedure: Procedure) -> tuple[StatedComment, ...]:
    """A procedure's comments: its own, and those that it inherits and that still fit."""
    own = procedure.own.get("comments")
    parent = procedure.parent
    if parent is None:
        model = built_in_model(procedure)
        has_users_own = own is not None and not procedure.built_in
        if model is None or model is procedure or has_users_own:
            return procedure.comments
        return tuple(comment for comment in model.comments if fits(procedure, comment))
    stale = _rewritten_from(parent, procedure)
    comments = []
    for comment in comments_of(parent):
        is_replaced = comment.name in (own or ())
        if not is_replaced and not stale & names_in(comment) and fits(procedure, comment):
            comments.append(comment)
    comments += procedure.comments
    # One that replaces the parent's takes its place.
    order = [comment.name for comment in (*comments_of(parent), *procedure.comments)]
    return tuple(sorted(comments, key=lambda comment: order.index(comment.name)))


def _formulas(procedure: Procedure) -> tuple[object, ...]:
    """All that gives a procedure's limits but the values, with no word, label or spacing."""
    equations = {}
    for name, equation in procedure.equations.items():
        arguments = [(argument, _formula(value)) for argument, value in equation.arguments.items()]
        span = equation.each_year
        start = (span.first, _formula(span.before)) if span else None
        equations[name] = _definition(equation.definition), arguments, start, equation.quantity.unit
    used = procedure.needed_by(procedure.equations)  # which leaves out a figure's shapes
    shapes = {
        name: (shape.arguments, _definition(shape.definition))
        for name, shape in procedure.shapes.items()
        if name in used
    }
    quantities: list[Quantity | Series] = [
        *procedure.every_input,
        *procedure.parameters,
        *procedure.series,
    ]
    units = {quantity.id: quantity.unit for quantity in quantities}
    limits = {(each.name, each.revises, _formula(each.starts_from)) for each in procedure.limits}
    readings = {each.name: set(each.options) for each in procedure.open_readings if not each.sets}
    return equations, shapes, units, limits, readings


def _definition(stated: Definition) -> Hashable:
    bounds = (frozenset(map(_formula, each.values())) for each in (stated.at_least, stated.at_most))
    cases = tuple(map(_definition, stated.cases))
    return _formula(stated.when), _formula(stated.formula), cases, *bounds


def _formula(formula: Formula | None) -> Hashable:
    return formula and _structure(formula.syntax)


def _structure(syntax: Expr) -> Hashable:
    """A formula in a form that can be compared. It is the same for a * b as for (b × a)."""
    syntax = nodes.bare(syntax)
    if isinstance(syntax, nodes.Binary) and syntax.operator in ("*", "@"):
        return "*", frozenset(map(_structure, syntax.parts()))
    if isinstance(syntax, nodes.Sum) and "-" not in syntax.signs:
        return "+", frozenset(Counter(map(_structure, syntax.operands)).items())
    fields = (
        value
        for value in vars(syntax).values()
        if not isinstance(value, Expr) and value != syntax.parts()
    )
    return type(syntax).__name__, *fields, *map(_structure, syntax.parts())
