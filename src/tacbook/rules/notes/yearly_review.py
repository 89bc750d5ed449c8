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
    """A year's catch and limit, in the unit of the results. The history may lack the limit."""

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
    history = calculation.section.evidence.history
    by_limit: dict[Step, list[Catch]] = {}
    for year, row in history.catches.items():
        if year >= calculation.year:
            continue
        limits = history.limits.get(year, {})
        for name, catch in row.items():
            latest_first = calculation.procedure.courses.of(name).limits
            revisions = latest_first[: latest_first.index(name) + 1]
            limit = next((limits[each] for each in revisions if each in limits), None)
            by_limit.setdefault(calculation.rule.named[name], []).append(Catch(year, catch, limit))
    return by_limit


def assessed_stocks(calculation: Calculation) -> dict[str, list[Assessed]]:
    """The rows of the routine assessment, by stock."""
    rows = calculation.section.evidence.assessment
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
    for limit, past in catches(calculation).items():
        compared = [catch for catch in past if catch.limit is not None]
        if compared:
            yield f"{limit_title(limit)}: {_of_catches(calculation, compared)}"
    for stock, rows in assessed_stocks(calculation).items():
        clauses = [*_of_biomass(calculation, rows), *_of_recruitment(calculation, rows)]
        if clauses:
            of_stock = f" of {stock}" if stock else ""
            yield f"The routine assessment{of_stock}: {'; '.join(clauses)}."


def _years(calculation: Calculation, years: Sequence[int]) -> str:
    names = [str(calculation.year_name.of(each)) for each in years]
    is_long = len(names) > _MOST_YEARS_LISTED
    return f"{len(names)} years, the latest {names[-1]}" if is_long else listed(names)


def _of_catches(calculation: Calculation, compared: list[Catch]) -> str:
    years = "1 year" if len(compared) == 1 else f"{len(compared)} years"
    over = [catch.year for catch in compared if catch.is_over]
    exceeded = f"exceeded it in {_years(calculation, over)}" if over else "never exceeded it"
    shares = [catch.share for catch in compared if catch.share is not None]
    if not shares:
        return f"over {years} it was zero, and catches {exceeded}."
    least, most = percent(min(shares), 0), percent(max(shares), 0)
    span = least if least == most else f"{least} to {most}"
    return f"over {years} catches were {span} of it, and {exceeded}."


def _of_biomass(calculation: Calculation, rows: list[Assessed]) -> Iterator[str]:
    known = [(row, row.spawning_biomass) for row in rows if row.spawning_biomass is not None]
    if not known:
        return
    latest, biomass = known[-1]
    sides = [
        f"{'below' if is_below(biomass, point) else 'not below'} its {name} of {tonnes(point)}"
        for name, point in (("target", latest.target), ("limit", latest.limit))
        if point is not None
    ]
    year = calculation.year_name.of(latest.year)
    against = f", {listed(sides)}" if sides else ""
    yield f"spawning biomass in {year} is {tonnes(biomass)}{against}"
    low = [row.year for row, value in known[:-1] if is_below(value, row.limit)]
    if low:
        yield f"it was below its limit in {_years(calculation, low)}"


def _of_recruitment(calculation: Calculation, rows: list[Assessed]) -> Iterator[str]:
    sides = {row.year: recruitment_side(row) for row in rows if recruitment_side(row)}
    outside = []
    for side in ("below", "above"):
        years = [year for year in sides if sides[year] == side]
        if years:
            outside.append(f"{side} its bounds in {_years(calculation, years)}")
    if outside:
        yield f"recruitment was {listed(outside)}"
    elif sides:
        yield f"recruitment was within its bounds in {_years(calculation, list(sides))}"
