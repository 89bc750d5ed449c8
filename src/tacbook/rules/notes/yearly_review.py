"""Evidence for the yearly review from past catches and the routine assessment."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from tacbook.base.words import listed
from tacbook.equations import Quantity, Step
from tacbook.equations.amounts import percent, tonnes
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.past_data import Assessed

_MOST_YEARS_LISTED = 6


class Catch(NamedTuple):
    """In the unit of the results. ``limit`` is None if the history does not have it."""

    year: int
    catch: float
    limit: float | None

    @property
    def is_over(self) -> bool:
        return is_below(self.limit, self.catch)

    @property
    def share(self) -> float | None:
        return self.catch / self.limit if self.limit else None


def is_below(value: float | None, threshold: float | None) -> bool:
    """Whether a value is below a threshold by more than a tie. False if either is None."""
    if value is None or threshold is None:
        return False
    return value < threshold - TOLERANCE * abs(threshold)


def catches(calculation: Calculation) -> dict[Step, list[Catch]]:
    """Earlier years' catches, by limit. Each is set against that limit as it was last revised."""
    history, found = calculation.section.history, dict[Step, list[Catch]]()
    for year, row in history.catches.items():
        limits = history.limits.get(year, {})
        for name, catch in row.items() if year < calculation.year else ():
            course = calculation.procedure.courses.of(name).limits
            revisions = course[: course.index(name) + 1]
            limit = next((limits[each] for each in revisions if each in limits), None)
            found.setdefault(calculation.rule.named[name], []).append(Catch(year, catch, limit))
    return found


def assessed_stocks(calculation: Calculation) -> dict[str, list[Assessed]]:
    """The rows of the routine assessment, by stock."""
    rows = calculation.section.assessment
    return {stock: list(years) for stock, years in groupby(rows, key=lambda each: each.stock)}


def recruitment_side(row: Assessed) -> str:
    """Whether recruitment is "below", "within" or "above" its bounds; "" if that is unknown."""
    if row.recruitment is None or (row.recruitment_lower, row.recruitment_upper) == (None, None):
        return ""
    if is_below(row.recruitment, row.recruitment_lower):
        return "below"
    return "above" if is_below(row.recruitment_upper, row.recruitment) else "within"


def limit_title(limit: Quantity) -> str:
    """A limit's meaning, worded so that it serves for any year."""
    return limit.meaning.replace(" for {Y}", "").replace("{Y}", "the year")


def findings(calculation: Calculation) -> Iterator[str]:
    """A sentence on the past catches against each limit, and one on each assessed stock."""
    for limit, every in catches(calculation).items():
        if compared := [each for each in every if each.limit is not None]:
            yield f"{limit_title(limit)}: {_of_catches(calculation, compared)}"
    for stock, rows in assessed_stocks(calculation).items():
        if sentences := [*_of_biomass(calculation, rows), *_of_recruitment(calculation, rows)]:
            yield f"The routine assessment{f' of {stock}' * bool(stock)}: {'; '.join(sentences)}."


def _years(calculation: Calculation, years: Sequence[int]) -> str:
    names = [str(calculation.year_name.of(each)) for each in years]
    is_long = len(names) > _MOST_YEARS_LISTED
    return f"{len(names)} years, the latest {names[-1]}" if is_long else listed(names)


def _of_catches(calculation: Calculation, compared: list[Catch]) -> str:
    shares = [each.share for each in compared if each.share is not None]
    ends = dict.fromkeys(percent(each(shares), 0) for each in (min, max)) if shares else {}
    span = f"catches were {' to '.join(ends)} of it" if ends else "it was zero"
    years = f"{len(compared)} year{'s' * (len(compared) > 1)}"
    over = [each.year for each in compared if each.is_over]
    exceeded = f"exceeded it in {_years(calculation, over)}" if over else "never exceeded it"
    return f"over {years} {span}, and {'' if ends else 'catches '}{exceeded}."


def _of_biomass(calculation: Calculation, rows: list[Assessed]) -> Iterator[str]:
    known = [(each, each.spawning_biomass) for each in rows if each.spawning_biomass is not None]
    if not known:
        return
    latest, biomass = known[-1]
    sides = [
        f"{'below' if is_below(biomass, point) else 'not below'} its {name} of {tonnes(point)}"
        for name, point in (("target", latest.target), ("limit", latest.limit))
        if point is not None
    ]
    year = calculation.year_name.of(latest.year)
    yield f"spawning biomass in {year} is " + ", ".join(
        [tonnes(biomass), *filter(None, [listed(sides)])]
    )
    if low := [each.year for each, value in known[:-1] if is_below(value, each.limit)]:
        yield f"it was below its limit in {_years(calculation, low)}"


def _of_recruitment(calculation: Calculation, rows: list[Assessed]) -> Iterator[str]:
    sides = {each.year: side for each in rows if (side := recruitment_side(each))}
    outside = [
        f"{side} its bounds in {_years(calculation, years)}"
        for side in ("below", "above")
        if (years := [year for year, each in sides.items() if each == side])
    ]
    if sides:
        within = f"within its bounds in {_years(calculation, list(sides))}"
        yield f"recruitment was {listed(outside) or within}"
