"""When a procedure sets its limits: in which years, and at which stages of each."""

import re
from dataclasses import dataclass
from typing import NamedTuple

YEAR_IN_TEXT = re.compile(r"\{Y(?: *([-+−]) *([0-9]{1,3}))?\}")
# In what a series means, a # by itself stands for its year. That of "survey #2" does not.
YEAR_MARK = re.compile(r"(?<![\w#])#(?![\w#])")


@dataclass(frozen=True)
class YearName:
    """A year as a report writes it: 2024, or 2024/25 for the season that starts then."""

    year: int
    is_season: bool = False

    def __add__(self, years: int) -> "YearName":
        return YearName(self.year + years, self.is_season)

    def __sub__(self, years: int) -> "YearName":
        return self + -years

    def __str__(self) -> str:
        return f"{self.year}/{(self.year + 1) % 100:02}" if self.is_season else str(self.year)

    def of(self, year: int) -> "YearName":
        """Another year, written in the same way."""
        return YearName(year, self.is_season)


def year_in_text(ahead: int) -> str:
    """What stands in a text for the year so far after the limits', which may prove a season."""
    return f"{{Y{ahead:+}}}"


def in_year(text: str, year: YearName | int | str) -> str:
    """The text with {Y} written as the year of the limits, {Y-1} as the year before, and so on.

    Before any year is known, a word such as "y" may stand for it.
    """

    def shown(match: re.Match[str]) -> str:
        ahead = int(match[2] or 0) * (1 if match[1] == "+" else -1)
        if isinstance(year, str):
            return year + (f"{ahead:+}".replace("-", "−") if ahead else "")
        return str(year + ahead)

    return YEAR_IN_TEXT.sub(shown, text)


class Cycle(NamedTuple):
    """The rule runs every so many ``years``, one of which is ``first``."""

    years: int = 1
    first: int = 0

    def latest(self, year: int) -> int:
        """The last year in which it ran, which may be this one."""
        return year - (year - self.first) % self.years

    def holds(self, year: int) -> bool:
        """Whether that year keeps the limits of the year before."""
        return self.latest(year) != year

    def before(self, year: int) -> range:
        """The years whose limits still stood as that one opened."""
        return range(self.latest(year - 1), year)


class Stage(NamedTuple):
    """One of a year's meetings. ``title`` heads its column, and ``when`` follows a verb."""

    name: str
    meaning: str
    title: str
    when: str


INITIAL = Stage("initial", "the first meeting", "Initial", "at the first meeting")


def declared_stage(name: str, meaning: str) -> Stage:
    return Stage(name, meaning, name.replace("_", " ").capitalize(), f"at {meaning}")
