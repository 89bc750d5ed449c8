"""Replaying every section of a year file."""

import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from itertools import dropwhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tacbook.analysis.replay import NO_RESPONSE, ReplayedYear, replayed
from tacbook.base.progress import Progress, quietly
from tacbook.errors import refused
from tacbook.inputs.values import year_argument
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.checks.year_values import doubts_of
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import doubt_as_note
from tacbook.years.changes import with_changes
from tacbook.years.ledger.set_limits import with_recorded_limits
from tacbook.years.results import calculate
from tacbook.years.series import read_series
from tacbook.years.year_file import YearFile

if TYPE_CHECKING:
    from pandas import DataFrame

_LAST_COLUMNS = ["refused", "notes"]
_OWN_COLUMNS = ["procedure", "year", *_LAST_COLUMNS]


@dataclass(frozen=True)
class Replay:
    """The replayed years of each section of a year file.

    ``warnings`` are those on the data, and not on the replay's own limits.
    """

    year_file: YearFile
    years: Mapping[str, list[ReplayedYear]]
    from_actual: bool
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        def entry(section: Section, year: ReplayedYear) -> dict[str, Any]:
            actual = {"set": section.evidence.history.limits.get(year.year)}
            return {key: value for key, value in (asdict(year) | actual).items() if value}

        procedures = {}
        for name, years in self.years.items():
            section = self.year_file.sections[name]
            procedures[name] = [entry(section, year) for year in years]
        return {
            "format": 1,
            "status": self.year_file.status,
            "note": NO_RESPONSE,
            "from_actual": self.from_actual,
            "procedures": procedures,
        }

    def to_frame(self) -> "DataFrame":
        """A row for each section and year, and a column for each limit."""
        from pandas import DataFrame  # slow to load

        rows = []
        for name, years in self.years.items():
            for year in years:
                row: dict[str, object] = {"procedure": name, "year": year.year}
                for limit, value in year.limits.items():
                    row[f"{limit}_limit" if limit in _OWN_COLUMNS else limit] = value
                rows.append(row | {"refused": year.refused, "notes": " ".join(year.notes)})
        frame = DataFrame(rows)
        frame = frame[[*frame.columns.drop(_LAST_COLUMNS), *_LAST_COLUMNS]]
        frame.attrs = {"note": NO_RESPONSE, "warnings": self.warnings}
        return frame


def replay(
    file: str | os.PathLike[str],
    first: int | str | None = None,
    last: int | str | None = None,
    *,
    from_actual: bool = False,
    changes: Mapping[str, object] | None = None,
    progress: Progress = quietly,
) -> "DataFrame":
    """What each section's procedure would have given in the years from ``first`` to ``last``.

    Those default to the first year of its history that has an answer, and the file's own year.
    There is a row for each section and year, and a column for each limit, in tonnes. A year with
    no answer has its reason under ``refused``. With ``from_actual``, each year starts from the
    limit that was really set. ``changes`` is as for ``Results.what_if``. The stock does not
    respond to the replayed limits.
    """
    return run_replay(file, first, last, from_actual, changes or {}, progress).to_frame()


def run_replay(
    file: str | os.PathLike[str],
    first: int | str | None,
    last: int | str | None,
    from_actual: bool,
    changes: Mapping[str, object],
    progress: Progress,
) -> Replay:
    """As ``replay``, but it gives the whole Replay, with its warnings, in place of a data frame."""
    start, end = _year(first, "--from"), _year(last, "--to")
    results = calculate(file, progress=progress)
    year_file = with_changes(results.year_file, changes, any_year=True)
    end = end or year_file.year
    if start and start > end:
        raise refused("--from", f"{start} is after the last year to replay, {end}")
    years = {}
    sections = dict(year_file.sections)
    warnings: list[str] = []
    for name, section in year_file.sections.items():
        own_start = start or next(
            (year for year in section.evidence.history.years if year <= end), None
        )
        if not own_start:
            warnings.append(f"{name}: it has no history, so is left out; give --from to replay it.")
            continue
        procedure = year_file.procedures[name]
        calculation = Calculation(procedure, section)
        sections[name] = with_recorded_limits(calculation, results.ledger(name)).section
        section = _with_later_rows(year_file, sections[name], end)
        years[name] = replayed(procedure, section, range(own_start, end + 1), from_actual)
        if start is None:
            years[name] = _from_first_answer(name, years[name], progress)
        for doubt in doubts_of(Calculation(procedure, section)):
            note = doubt_as_note(doubt, section)
            if note.is_warning:
                warnings.append(f"{name}: {note.message}")
    if not years:
        raise refused(year_file.path, f"has no history up to {end}; add one, or give --from")
    return Replay(replace(year_file, sections=sections), years, from_actual, warnings)


def _from_first_answer(
    name: str, years: list[ReplayedYear], progress: Progress
) -> list[ReplayedYear]:
    """The years from the first that has an answer, with a note on those left out.

    The first row often only says where the next year starts, so it goes without a note.
    """
    kept = list(dropwhile(lambda each: each.refused, years)) or years
    if left_out := years[1 : len(years) - len(kept)]:
        why = f"In {left_out[-1].year}, {left_out[-1].refused}."
        progress(f"note: {name}: no year before {kept[0].year} has an answer. {why}")
    return kept


def _year(typed: int | str | None, flag: str) -> int | None:
    return None if typed is None else year_argument(typed, flag)


def _with_later_rows(year_file: YearFile, section: Section, last_year: int) -> Section:
    """The section with the rows of its tables that the file's own year ignores.

    Raises InputError for a fault in them.
    """
    if last_year <= section.year:
        return section
    inputs, places = dict(section.inputs), dict(section.origin.places)
    for table in year_file.procedures[section.name].tables:
        file = year_file.series.get(f"{section.name}.{table.name}")
        if not file:
            continue
        whole = read_series(file.source, table._replace(series=tuple(file.columns)), last_year, ())
        places = dict(whole.places(Path(file.source.name).name)) | places
        for series in table.series:
            for year, value in whole.values_of(series).items():
                if year > section.year - series.lag:
                    inputs[series.at(year).id] = value
    return replace(section, inputs=inputs).with_origin(places=places)
