"""Evidence for the yearly review from past catches."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tacbook.base.words import listed, lowered, span
from tacbook.equations import Quantity, Step
from tacbook.equations.amounts import percent
from tacbook.equations.ties import TOLERANCE
from tacbook.rules.calculating.calculation import Calculation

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


def limit_title(limit: Quantity) -> str:
    """A limit's meaning, worded so that it serves for any year."""
    return limit.meaning.replace(" for {Y}", "").replace("{Y}", "the year")


def findings(calculation: Calculation) -> Iterator[str]:
    """A sentence on the past catches against each limit."""
    for limit, past in catches(calculation).items():
        compared = [catch for catch in past if catch.limit is not None]
        if compared:
            yield _of_catches(calculation, limit, compared)


def years_in_words(calculation: Calculation, years: Sequence[int]) -> str:
    """The years as a list, or their number and the latest if they are many."""
    names = [str(calculation.year_name.of(each)) for each in years]
    is_long = len(names) > _MOST_YEARS_LISTED
    return f"{len(names)} years, the latest {names[-1]}" if is_long else listed(names)


def _of_catches(calculation: Calculation, limit: Quantity, compared: list[Catch]) -> str:
    years = sorted(catch.year for catch in compared)
    names = [calculation.year_name.of(year) for year in years]
    when = f"In {span(names)}"
    if years[-1] - years[0] >= len(years):
        when = f"In {len(years)} years from {names[0]} to {names[-1]}"
    name = lowered(limit_title(limit)).removeprefix("the ").removesuffix(" for the year")
    whose = "that year's" if len(years) == 1 else "each year's"
    over = [catch.year for catch in compared if catch.is_over]
    exceeded = f" They exceeded it in {years_in_words(calculation, over)}." if over else ""
    shares = [catch.share for catch in compared if catch.share is not None]
    if not shares:
        return f"{when}, catches were set against a limit of zero for the {name}.{exceeded}"
    least, most = percent(min(shares), 0), percent(max(shares), 0)
    share = least if least == most else f"{least} to {most}"
    but_zero = " that was above zero" if len(shares) < len(compared) else ""
    return f"{when}, catches were {share} of {whose} {name}{but_zero}.{exceeded}"
