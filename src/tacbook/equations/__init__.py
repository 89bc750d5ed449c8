"""Formulas: parsed, evaluated, typeset, worked and exported, all from one tree."""

from tacbook.equations.expressions import Expr
from tacbook.equations.quantities import (
    KILOTONNES,
    NO_UNIT,
    TONNES,
    Input,
    Parameter,
    Quantity,
    Range,
    Step,
    Unit,
)

__all__ = [
    "KILOTONNES",
    "NO_UNIT",
    "TONNES",
    "Expr",
    "Input",
    "Parameter",
    "Quantity",
    "Range",
    "Step",
    "Unit",
]
