"""Every stock's limit in force, year by year, from the latest version of each record."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from tacbook.base.words import capitalised
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.ledger.entries import LedgerEntry, PastLimit
from tacbook.years.ledger.past_years import RecordedYear


@dataclass
class IndexedStock:
    """One column of the table. ``years`` has the limit of each year on record, with its entry."""

    title: str
    series: str
    years: dict[int, tuple[LedgerEntry, PastLimit]] = field(default_factory=dict)

    @property
    def has_own_title(self) -> bool:
        return any(entry.title for entry, _ in self.years.values())

    def add(self, entry: LedgerEntry, limit: PastLimit, title: str) -> None:
        """Add a later year, whose title the column takes unless it has a better one."""
        loses_own_title = self.has_own_title and not entry.title
        loses_final = not limit.is_final and any(each.is_final for _, each in self.years.values())
        if not (loses_own_title or loses_final):
            self.title = title
        self.years[entry.year] = entry, limit

    def in_force(self, year: int) -> tuple[str, list[str]]:
        """The figure as text, and what is to be said of it. Both are empty if none is known."""
        latest = max((each for each in self.years if each <= year), default=None)
        if latest is None or self.years[latest][0].holds_until < year:
            return "", []
        entry, limit = self.years[latest]
        held = ["held"] if entry.is_held or latest < year else []
        return limit.shown(limit.stood.value), [*held, *limit.marks]


def stocks_in(records: Iterable[RecordedYear]) -> list[IndexedStock]:
    """A column for each stock that these records give a limit for."""
    stocks: dict[tuple[str, ...], IndexedStock] = {}
    for record in sorted(records, key=lambda each: each.year):
        limits = list(_chief_limits(record))
        named = Counter(limit.stock for _, limit, is_named in limits if is_named)
        for entry, limit, is_named in limits:
            whose = entry.title or capitalised(entry.section.replace("_", " "))
            key: tuple[str, ...] = (record.series, entry.section, limit.names[-1])
            title = f"{whose}: {limit.title}"
            if is_named and named[limit.stock] == 1:  # then it outlasts a change of procedure
                key = (record.series, limit.stock)
                if not entry.title:
                    title = limit.title
            stock = stocks.setdefault(key, IndexedStock(title, record.series))
            stock.add(entry, limit, title)
    return _told_apart(list(stocks.values()))


def _chief_limits(record: RecordedYear) -> Iterator[tuple[LedgerEntry, PastLimit, bool]]:
    """Each section's carried limits or, if it has none, its first.

    Each comes with its entry, and with whether the procedure names a stock for it alone.
    """
    for section in record.sections:
        entry, procedure = record.entry(section), record.procedure(section)
        if entry and procedure:
            stated = Counter(each.stock for each in procedure.courses.carried)
            for limit in entry.carried or _first_listed(entry, procedure):
                yield entry, limit, bool(limit.stock) and stated[limit.stock] == 1


def _first_listed(entry: LedgerEntry, procedure: Procedure) -> list[PastLimit]:
    """An entry's first listed limit, with the other members if it is one of a family."""
    listed = {each.name for each in procedure.limits if each.is_listed}
    limits = [each for each in entry.limits if each.stood.limit in listed]

    def family(limit: PastLimit) -> str:
        member = procedure.members.get(("equations", limit.names[-1]))
        return member.family if member else limit.names[-1]

    return [each for each in limits if family(each) == family(limits[0])]


def _told_apart(stocks: list[IndexedStock]) -> list[IndexedStock]:
    """Where there are several series, add its series to each title that does not make it clear."""
    if len({each.series for each in stocks}) > 1:
        repeats = Counter(each.title for each in stocks)
        for stock in stocks:
            series = stock.series.replace("-", " ")
            is_named = stock.has_own_title or series in stock.title.casefold()
            is_clear = is_named and repeats[stock.title] == 1
            if series and not is_clear:
                stock.title += f" ({stock.series})"
    return stocks


def years_of(stocks: list[IndexedStock], is_season: bool) -> list[YearName]:
    """The years of the table, from the latest back, without those for which nothing is known."""
    on_record = [year for stock in stocks for year in stock.years]
    if not on_record:
        return []
    years = []
    for year in range(max(on_record), min(on_record) - 1, -1):
        figures = [stock.in_force(year)[0] for stock in stocks]
        if any(figures):
            years.append(YearName(year, is_season))
    return years
