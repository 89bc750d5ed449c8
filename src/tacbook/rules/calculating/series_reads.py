"""Which series a formula reads, and whether they are known by the years that it asks for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from tacbook.equations import Expr
from tacbook.equations import expressions as nodes
from tacbook.rules.definition.series import Series
from tacbook.rules.formulas.year_references import LIMITS_YEAR, Year, YearError

# Each series that a formula reads, and the fewest years before the running one at which it does.
Reads: TypeAlias = Mapping[Series, int]


@dataclass(eq=False, repr=False)
class SeriesSymbol(nodes.Symbol):
    """The typeset form of something that is read in the running year, with the series in it."""

    reads: tuple[tuple[Series, int], ...]


def series_symbol(tex: str, reads: Reads, years_back: int = 0) -> SeriesSymbol:
    """The symbol of something that reads these series, taken so many years earlier."""
    return SeriesSymbol(tex, tuple((series, back + years_back) for series, back in reads.items()))


def reads_in(*forms: Expr) -> Reads | None:
    """The series that typeset forms read, or None if the forms do not run over years.

    Those in a case that this year does not take count too.
    """
    reads: dict[Series, int] | None = None
    seen = set()
    waiting = list(reversed(forms))
    while waiting:
        expr = waiting.pop()
        if expr in seen:
            continue
        seen.add(expr)
        if isinstance(expr, SeriesSymbol):
            reads = reads or {}
            for series, back in expr.reads:
                reads[series] = min(back, reads.get(series, back))
        waiting += reversed(expr.parts())
        if isinstance(expr, nodes.Shown) and isinstance(expr.form, nodes.Cases | nodes.Logic):
            waiting.append(expr.form)
    return reads


def check_lag(year: Year, reads: Reads) -> None:
    """Raise YearError if any of the series is not yet known for that year."""
    for series, back in reads.items():
        if year.anchor == LIMITS_YEAR and year.number - back > -series.lag:
            raise YearError(
                f"reads {series.column} for {Year(year.number - back, LIMITS_YEAR)}, but with a "
                f"lag of {series.lag} it is known only up to {Year(-series.lag, LIMITS_YEAR)}; if "
                f"it is known sooner, give that column lag: {back - year.number}"
            )
