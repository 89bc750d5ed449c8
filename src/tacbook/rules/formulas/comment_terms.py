"""The terms that only a comment may use."""

from dataclasses import dataclass

from tacbook.equations import Expr
from tacbook.equations import expressions as nodes


@dataclass(eq=False, repr=False)
class Applied(Expr):
    """The condition that a case, a bound or a labelled operand decided an equation."""

    equation: str
    label: str


@dataclass(eq=False, repr=False)
class LeftOpen(Expr):
    """The condition that the year file leaves out a value that has an open range."""

    name: str


@dataclass(eq=False, repr=False)
class EquationNumber(Expr):
    """In a sentence, the published number of the equation that gave a step its value."""

    equation: str


class Percent(nodes.Unary):
    """In a sentence, a proportion as a percentage."""
