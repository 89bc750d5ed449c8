"""A series is the year files, and their records, that have one name apart from the year."""

import re


def series_of(name: str, year: int) -> str:
    """A year file's name without its year or season: "sole" for sole-2031 or sole-2031-32."""
    season = rf"{year}(?:[-_ ]?(?:{year + 1}|{(year + 1) % 100:02})(?![0-9]))?"
    rest = re.sub(season, " ", name.casefold())
    words = re.findall(r"[^-_. ]+", rest)
    return "-".join(words)


def name_in(year: int, name: str, own_year: int) -> str:
    """The name that a year file of the same series has in another year."""

    def moved(match: re.Match[str]) -> str:
        if not match["end"]:
            return str(year)
        digits = len(match["end"])  # a season ends in two digits or in four
        return f"{year}{match['mark']}{str(year + 1)[-digits:]}"

    end = f"{own_year + 1}|{(own_year + 1) % 100:02}"
    return re.sub(rf"{own_year}(?:(?P<mark>[-_ ]?)(?P<end>{end})(?![0-9]))?", moved, name)
