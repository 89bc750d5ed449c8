"""How the what-if page is to write a value: its unit and its decimals."""

from typing import Any

from tacbook.equations import Expr, Input, Quantity, Step
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import COMPUTED_DIGITS, MOST_TYPED_DIGITS, Like, unit_of


def form_of(expr: Expr) -> dict[str, Any]:
    """How to write a value in the unit of the results. With no ``decimals``, it has up to so many
    ``digits``. ``computed`` says how to shorten an input that is too long to have been typed.
    """
    inside = expr.form if isinstance(expr, Like) else nodes.bare(expr)
    unit = unit_of(inside)
    form = {"shift": unit.tonnes_exponent or 0, "unit": unit.reported_symbol, "decimals": None}
    if isinstance(inside, Step):
        return {
            **form,
            "decimals": inside.reported_decimals,
            "isStated": bool(inside.extra_decimals),
        }
    if isinstance(inside, Input):
        return {**form, "computed": {"over": MOST_TYPED_DIGITS, "digits": COMPUTED_DIGITS}}
    if isinstance(inside, Quantity):
        return form
    if unit.is_mass:
        return {**form, "decimals": 0, "isFixed": True}
    return {**form, "digits": 5}
