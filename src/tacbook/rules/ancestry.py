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
    models = (
        each for each in map(built_in, names) if each.equations.keys() == root.equations.keys()
    )
    return next((e for e in models if e is root or _formulas(e) == _formulas(root)), None)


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
    """With the limits that it drops, and the equations that no limit needs any longer."""
    dropped = {each.name for each in parent.limits} - {each.name for each in procedure.limits}
    formulas = reach_of_changes(parent, procedure.stated).rewritten
    return formulas | dropped | (_needed(parent) - _needed(procedure))


def _needed(procedure: Procedure) -> set[str]:
    names = procedure.needed_by(name for each in procedure.limits for name in each.equations)
    return names & procedure.equations.keys()


@lru_cache(maxsize=64)
def comments_of(procedure: Procedure) -> tuple[StatedComment, ...]:
    """A procedure's comments: its own, and those that it inherits and that still fit."""
    own = procedure.own.get("comments")
    if (parent := procedure.parent) is None:
        model = built_in_model(procedure)
        if model in (None, procedure) or (own is not None and not procedure.built_in):
            return procedure.comments
        assert model is not None
        return tuple(each for each in model.comments if fits(procedure, each))
    stale = _rewritten_from(parent, procedure)
    inherited = [
        each
        for each in comments_of(parent)
        if each.name not in (own or ()) and not stale & names_in(each) and fits(procedure, each)
    ]
    # One that replaces the parent's takes its place.
    order = list(dict.fromkeys(each.name for each in (*comments_of(parent), *procedure.comments)))
    return tuple(sorted([*inherited, *procedure.comments], key=lambda e: order.index(e.name)))


def _formulas(procedure: Procedure) -> tuple[object, ...]:
    """All that gives its limits but the values, with no word, label or spacing."""
    quantities: list[Quantity | Series] = [
        *procedure.every_input,
        *procedure.parameters,
        *procedure.series,
    ]
    used = procedure.needed_by(procedure.equations)
    shapes = (pair for pair in procedure.shapes.items() if pair[0] in used)  # not a figure's
    return (
        {
            name: (
                _definition(each.definition),
                [(argument, _formula(formula)) for argument, formula in each.arguments.items()],
                each.each_year and (each.each_year.first, _formula(each.each_year.before)),
                each.quantity.unit,
            )
            for name, each in procedure.equations.items()
        },
        {name: (e.arguments, _definition(e.definition)) for name, e in shapes},
        {each.id: each.unit for each in quantities},
        {(each.name, each.revises, _formula(each.starts_from)) for each in procedure.limits},
        {each.name: set(each.options) for each in procedure.open_readings if not each.sets},
    )


def _definition(stated: Definition) -> Hashable:
    bounds = (frozenset(map(_formula, each.values())) for each in (stated.at_least, stated.at_most))
    cases = tuple(map(_definition, stated.cases))
    return _formula(stated.when), _formula(stated.formula), cases, *bounds


def _formula(formula: Formula | None) -> Hashable:
    return formula and _structure(formula.syntax)


def _structure(syntax: Expr) -> Hashable:
    """The same for a * b as for (b × a)."""
    syntax = nodes.bare(syntax)
    if isinstance(syntax, nodes.Binary) and syntax.operator in ("*", "@"):
        return "*", frozenset(map(_structure, syntax.parts()))
    if isinstance(syntax, nodes.Sum) and "-" not in syntax.signs:
        return "+", frozenset(Counter(map(_structure, syntax.operands)).items())
    fields = (v for v in vars(syntax).values() if not isinstance(v, Expr) and v != syntax.parts())
    return type(syntax).__name__, *fields, *map(_structure, syntax.parts())
