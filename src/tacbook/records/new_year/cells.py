"""How a value, or the name of a copied file, is written in a new year file and its tables."""

import json
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import count

from tacbook.equations.amounts import stored_figure
from tacbook.equations.rounding import grouped, shifted, to_decimal, trimmed
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.series import Series
from tacbook.years.file_form import column_spellings
from tacbook.years.ledger.entries import PastLimit


def written_cell(series: Series, value: float | str, header: str) -> str:
    """A value as it is typed under a header: in that header's unit, or as its code's name."""
    if isinstance(value, str):
        return value
    if series.codes:
        return next((name for name, code in series.codes.items() if code == value), PLACEHOLDER)
    return digits(shifted(value, -column_spellings(series)[header]))


def digits(value: float) -> str:
    """A number as plain digits, with no separators and no trailing zeros."""
    return grouped(trimmed(to_decimal(value)), separator="", minus="-")


def rounded_limit(limit: PastLimit, value: float) -> Decimal:
    """A limit as it is carried forward: as it was printed, but a mass at least to the tonne."""
    return stored_figure(value, max(limit.decimals, 0))


def table_text(
    columns: Mapping[Series, tuple[str, Mapping[int, float | str]]],
    years: Iterable[int],
    are_seasons: bool,
) -> str:
    """A table as CSV. Each column has its header and its cells by year; an absent one is blank."""
    rows = [["year", *(header for header, _ in columns.values())]]
    for year in sorted(years):
        row = [str(YearName(year, are_seasons))]
        for series, (header, cells) in columns.items():
            row.append(written_cell(series, cells.get(year, ""), header))
        rows.append(row)
    return "".join(",".join(row) + "\n" for row in rows)


def quoted(value: str | Iterable[str]) -> str:
    """A text, or a list of texts, as YAML."""
    return json.dumps(value if isinstance(value, str) else list(value), ensure_ascii=False)


def names_for_a_copy(name: str, year: int) -> Iterator[str]:
    """The names to try in turn, without end: rule.yml, 2031-rule.yml, 2031-2-rule.yml and so on."""
    yield name
    yield f"{year}-{name}"
    for number in count(2):
        yield f"{year}-{number}-{name}"
