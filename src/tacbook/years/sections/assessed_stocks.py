"""Pairing an assessment's stocks with a study's, and the doubts about what can be compared."""

from collections.abc import Collection, Iterator
from statistics import median

from tacbook.base.words import listed
from tacbook.equations.amounts import tonnes
from tacbook.errors import Finding, quoted
from tacbook.inputs.checks import as_key
from tacbook.rules.definition.past_data import Intervals, ProjectedStock, stock_named
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.assessment import AssessedStock, assessed_stocks

_MOST_YEARS_OLD = 2
# A typical value this many times beyond every projected interval is probably in another unit.
_FAR = 10


class AssessmentCheck:
    """Checks the assessment that a section has under ``key``, and that was read from ``file``.

    ``against`` has what each stock is to be compared with, by its name in the assessment.
    """

    def __init__(self, section: Section, key: str, file: str) -> None:
        self._section, self._key, self._file = section, key, file
        self.doubts: list[Finding] = []
        self.against: dict[str, ProjectedStock] = {}
        stocks = [each for each in assessed_stocks(section.evidence) if each.last_year is not None]
        self._doubt_old(stocks)
        for stock in self._paired(stocks):
            self._add(stock)

    def _doubt(self, key: str, message: str, for_reader: str) -> None:
        doubt = Finding(self._file, message).as_doubt(as_key(self._key, key))
        self.doubts.append(doubt.read_as(for_reader))

    def _doubt_old(self, stocks: list[AssessedStock]) -> None:
        """Add a doubt for each year in which some stocks' results end, if that is too long ago."""
        now = self._section.year_name
        ending: dict[int, list[str]] = {}
        for stock in stocks:
            if stock.last_year is not None and stock.last_year < now.year - _MOST_YEARS_OLD:
                ending.setdefault(stock.last_year, []).append(stock.name)
        for year, names in ending.items():
            fact = (
                f"assessment{_of(listed(names))} ends in {now.of(year)}, which is "
                f"{now.year - year} years before {now}"
            )
            self._doubt(f"ends-{year}", f"the {fact}; is there a later one?", f"The routine {fact}")

    def _paired(self, stocks: list[AssessedStock]) -> Iterator[AssessedStock]:
        """The stocks that are surely one of the study's, each with its intervals."""
        in_study = self._section.evidence.study_stocks
        if not in_study:
            return
        named = [stock_named(stock.name, list(in_study)) for stock in stocks]
        known = listed([quoted(name) for name in in_study], "or")
        for stock, name in zip(stocks, named, strict=True):
            if name and named.count(name) == 1:
                yield stock._replace(projected=in_study[name])
                continue
            if name:
                cause = f"two of its stocks could be the study's {quoted(name)}"
            elif stock.name:
                cause = f"the study has no such stock, but only {known}"
            else:
                cause = f"it has no column stock, to say whether it is of {known}"
            fact = f"assessment{_of(stock.name)} is not compared with the study's intervals"
            self._doubt(
                f"stock-{stock.name or 'unnamed'}",
                f"the {fact}, since {cause}",
                f"The routine {fact}, since it cannot be paired with a stock of the study",
            )

    def _add(self, stock: AssessedStock) -> None:
        """Keep those of a stock's intervals that are not in doubt for their unit."""
        projected = stock.projected
        assert projected is not None
        biomass = [row.spawning_biomass for row in stock.rows if row.spawning_biomass]
        if stock.biomass and _is_far(biomass, projected.spawning_biomass):
            typical = tonnes(median(biomass))
            if not self._doubt_unit(stock, "spawning biomass", typical, "check its unit"):
                projected = projected._replace(spawning_biomass={})
        recruitment = [row.recruitment for row in stock.rows if row.recruitment]
        if stock.recruitment and _is_far(recruitment, projected.recruitment):
            typical, advice = f"{median(recruitment):g}", "give it in billions"
            if not self._doubt_unit(stock, "recruitment", typical, advice):
                projected = projected._replace(recruitment={})
        kept = stock._replace(projected=projected)
        if projected == stock.projected or kept.biomass or kept.recruitment:
            self.against[stock.name] = projected

    def _doubt_unit(self, stock: AssessedStock, what: str, typical: str, advice: str) -> bool:
        """Doubt the unit of a column, and return whether the section confirms it."""
        key = f"{stock.name} {what}-unit".strip()
        is_confirmed = as_key(self._key, key) in self._section.origin.confirmed
        fact = f"{what}{_of(stock.name)} is typically {typical}, far from what the study projected"
        if is_confirmed:
            self._doubt(key, f"the {fact}", f"The assessed {fact}")
        else:
            fact += ", so the two are not compared"
            self._doubt(key, f"the {fact}; {advice}", f"The assessed {fact}")
        return is_confirmed


def _of(name: str) -> str:
    return f" of {name}" if name else ""


def _is_far(values: Collection[float], intervals: Intervals) -> bool:
    """Whether the typical one of some values is far beyond all of the intervals."""
    if not values:
        return False
    lows, highs = zip(*intervals.values(), strict=True)
    return not min(lows) / _FAR <= median(values) <= max(highs) * _FAR
