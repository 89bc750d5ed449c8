"""What stands for each limit in a year in which the rule does not run."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tacbook.equations import Input, Range
from tacbook.equations.quantities import ANY
from tacbook.rules.definition.procedure import Equation, StatedLimit, first_of
from tacbook.rules.formulas.year_references import LIMITS_YEAR


class Holding(NamedTuple):
    """``held`` has, by limit, the input with last year's figure. Any other follows from those.

    ``added`` has those of the inputs that the file does not declare.
    """

    held: dict[str, Input]
    added: list[Input]


def holding(
    limits: Sequence[StatedLimit],
    equations: Mapping[str, Equation],
    uses: Mapping[str, frozenset[str]],
    fixed: set[str],
    is_taken: Callable[[str], bool],
) -> Holding:
    """``fixed`` has the names whose values do not change from year to year."""
    firsts = {each.name: first_of(each, limits).name for each in limits}
    # A limit and its revisions are all held at the one that stood last.
    previous = {
        firsts[e.name]: e.previous for e in sorted(limits, key=lambda e: e.stage) if e.previous
    }
    revised = {firsts[each.name] for each in limits if each.revises}
    wanted = {firsts[e.name] for e in limits if e.stage == 0 or firsts[e.name] in previous}
    fixed, added = set(fixed), []
    for name, needs in uses.items():  # each after those that it needs
        first = firsts.get(name, "")
        follows = needs <= fixed and LIMITS_YEAR not in needs
        if first in wanted and first not in previous and (first in revised or not follows):
            previous[first] = _last_years(equations[first], is_taken)
            added.append(previous[first])
        if follows or first in previous:
            fixed.add(name)
    return Holding({n: previous[first] for n, first in firsts.items() if first in previous}, added)


def _last_years(equation: Equation, is_taken: Callable[[str], bool]) -> Input:
    like = equation.quantity
    name = f"previous_{like.id}"
    while is_taken(name):
        name = f"previous_{name}"
    meaning = like.meaning.replace("{Y}", "{Y-1}")
    meaning += "" if "{Y-1}" in meaning else " for {Y-1}"
    symbol = rf"{{{like.symbol}}}^{{\text{{held}}}}"
    return Input(name, symbol, meaning, like.unit, allowed=Range() if like.unit.is_mass else ANY)
