"""Binding the formulas that stand outside a rule's equations, such as those in its sentences."""

from collections.abc import Mapping
from typing import TypeAlias

from tacbook.equations import Expr, Quantity
from tacbook.equations import expressions as nodes
from tacbook.equations.parsing import Call, FormulaError
from tacbook.errors import Place
from tacbook.rules.calculating.name_lookup import Scope
from tacbook.rules.definition.procedure import Formula, Message
from tacbook.rules.formulas.names import YEARS_WHERE
from tacbook.rules.formulas.year_references import Context

# Words, values to show, and years to list where their conditions hold. Made only when wanted.
Sentence: TypeAlias = tuple[str | Expr | Mapping[int, Expr], ...]


class BoundFormulas:
    """Binds formulas to the quantities of one rule. Raises InputError for a faulty one."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._bound: dict[tuple[Formula, bool], Expr] = {}

    def once(self, formula: Formula, is_condition: bool) -> Expr:
        """A number or a condition, which is bound only the first time that it is asked for.

        A rule is shared among calculations, and each binding counts towards its size.
        """
        key = formula, is_condition
        if key not in self._bound:
            self._bound[key] = self.scope.bound(formula, Context(), is_condition)
        return self._bound[key]

    def quantity(self, formula: Formula, context: Context) -> Quantity:
        """The one quantity that a formula names."""
        expr = nodes.bare(self.scope.bound(formula, context, False))
        if not isinstance(expr, Quantity):
            raise formula.place.refused("expected one name, or one year of a series")
        return expr

    def by_year(self, call: Call, context: Context, place: Place) -> dict[int, Expr]:
        """The condition that is a call's first operand, for each year of the call's run."""
        try:
            return self.scope.windows.conditions_by_year(call, context._replace(place=place))
        except FormulaError as error:
            raise place.refused(str(error)) from error

    def sentence(self, message: Message, context: Context) -> Sentence:
        """A message with its formulas bound."""
        pieces: list[str | Expr | Mapping[int, Expr]] = []
        for piece in message:
            if isinstance(piece, str):
                pieces.append(piece)
            elif isinstance(piece.syntax, Call) and piece.syntax.name == YEARS_WHERE:
                pieces.append(self.by_year(piece.syntax, context, piece.place))
            elif context.year is None:
                pieces.append(self.once(piece, is_condition=False))
            else:
                pieces.append(self.scope.bound(piece, context, False))
        return tuple(pieces)
