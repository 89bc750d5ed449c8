"""A year's values and sentences in words."""

from collections.abc import Mapping

from tacbook.base.words import listed
from tacbook.equations import Expr, Quantity
from tacbook.equations.amounts import amount, amount_of
from tacbook.equations.evaluation import Evaluation
from tacbook.rules.calculating.bound_formulas import Sentence
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.series import Observation


class Wording:
    """Writes the values of one calculation as plain text."""

    def __init__(self, values: Evaluation, year: YearName) -> None:
        self._values = values
        self._year = year

    def amount(self, quantity: Quantity) -> str:
        """A quantity's value with its unit, such as 247 500 t."""
        return amount(quantity, self._values.without_noise(quantity))

    def meaning(self, quantity: Quantity) -> str:
        """What a quantity is, with {Y} and the like written as years."""
        if isinstance(quantity, Observation):  # whose year may be a season
            series = in_year(quantity.series.meaning, self._year)
            return f"{series} for {self._year.of(quantity.year)}"
        return in_year(quantity.meaning, self._year)

    def limit_name(self, limit: Limit) -> str:
        """What the table of limits calls a limit."""
        return self.sentence(limit.named) or self.meaning(limit.step)

    def sentence(self, sentence: Sentence, padded: bool = False) -> str:
        """A sentence with this year's values and years filled in. ``padded`` is as for a figure."""
        return "".join(self._piece(piece, padded) for piece in sentence)

    def _piece(self, piece: str | Expr | Mapping[int, Expr], padded: bool) -> str:
        if isinstance(piece, str):
            return in_year(piece, self._year)
        if isinstance(piece, Expr):
            return amount_of(piece, self._values.without_noise(piece), padded)
        years = [year for year, holds in piece.items() if self._values.holds(holds)]
        return listed([str(self._year.of(year)) for year in years])
