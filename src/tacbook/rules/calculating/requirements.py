"""The conditions without which a procedure gives no answer, bound to one rule."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from tacbook.equations import Expr, Parameter, Quantity
from tacbook.equations import expressions as nodes
from tacbook.equations.parsing import Call, FormulaError
from tacbook.equations.ties import Exact
from tacbook.rules.calculating.bound_formulas import BoundFormulas, Sentence
from tacbook.rules.calculating.name_lookup import Scope
from tacbook.rules.definition.procedure import StatedRequirement
from tacbook.rules.formulas.year_references import Context

_IN_ORDER = {"<": "be below", "<=": "not be above", ">": "be above", ">=": "not be below"}


class Requirement(NamedTuple):
    """A condition without which the procedure gives no answer, and its name in a few words.

    One that ``tests_only_blamed`` asks nothing of any other quantity, once it applies.
    """

    condition: Expr
    blamed: Quantity | None
    message: Callable[[], Sentence]
    name: str
    tests_only_blamed: bool = False


def bound_requirements(stated: StatedRequirement, formulas: BoundFormulas) -> Iterator[Requirement]:
    """What a file's requirement comes to: one condition, or one for each of its years."""
    if stated.years is None:
        holds = formulas.scope.bound(stated.holds, Context(), True)
        yield _requirement(stated, formulas, holds, Context())
        return
    first, last = stated.years
    call = Call((stated.holds.syntax, first.syntax, last.syntax), "each_year")
    for year, holds in formulas.by_year(call, Context(), stated.holds.place).items():
        yield _requirement(stated, formulas, holds, Context(year=year))


def _requirement(
    stated: StatedRequirement, formulas: BoundFormulas, holds: Expr, context: Context
) -> Requirement:
    scope = formulas.scope
    condition = holds
    if stated.when:
        applies = scope.bound(stated.when, context, True)
        try:
            condition = scope.build.logic("or", [scope.build.opposite(applies), holds])
        except FormulaError as error:
            raise stated.holds.place.refused(str(error)) from error

    # One year's condition may also test whether that year is in the run, which explains nothing.
    as_stated = holds
    if stated.years and not (stated.about and stated.message):
        as_stated = scope.bound(stated.holds, context, True)
    blamed = formulas.quantity(stated.about, context) if stated.about else _first_in(as_stated)
    if stated.message:
        message = partial(formulas.sentence, stated.message, context)
    else:
        message = partial(_usual_reason, stated.name, as_stated)
    tested = {part for part in nodes.within(holds) if isinstance(part, Quantity)}
    return Requirement(condition, blamed, cache(message), stated.name, tested == {blamed})


def _first_in(condition: Expr) -> Quantity | None:
    """The first quantity that a condition names."""
    return next((part for part in nodes.within(condition) if isinstance(part, Quantity)), None)


def _usual_reason(name: str, condition: Expr) -> Sentence:
    """The reason for a refusal, where the procedure file words none."""
    match condition:
        case nodes.Comparison((Quantity() as a, Quantity() as b), (sign,)) if sign in _IN_ORDER:
            return (f"{a.id} (", a, f") must {_IN_ORDER[sign]} {b.id} (", b, ")")
    return (f"does not meet the procedure's requirement: {name}",)


def whole_years(length: Parameter, scope: Scope) -> Requirement:
    """That a parameter which counts years has a value for which the rule has formulas."""
    values = scope.setting.lengths_of(length)
    tests: list[Expr] = [Exact((length, nodes.number(value)), ("==",)) for value in values]
    span = f" from {values[0]} to {values[-1]}" if len(values) > 1 else ""
    name = f"it counts years, so is a whole number{span}"
    message = ("is ", length, f"; expected a whole number of years{span}")
    return Requirement(scope.build.logic("or", tests), length, lambda: message, name)
