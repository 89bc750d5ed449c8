"""What a new year does not take from the earlier ones, and why."""

from collections.abc import Iterator

from tacbook.base.words import listed
from tacbook.records.new_year.earlier_sections import EarlierSection
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.years.ledger.in_force import SectionYear, choices_for
from tacbook.years.series import SeriesFile
from tacbook.years.year_file import YearFile


def left_behind(earlier: EarlierSection, procedure: Procedure) -> list[str]:
    """What a section loses in going on under this procedure. Each can follow "Left behind:"."""
    items = choices_for(procedure, earlier.years).left_behind
    for year in earlier.years:
        items += _of_tables(year, procedure)
        section = year.section
        if section.evidence.study and not takes_intervals(year, procedure):
            items.append(f"the intervals, since their study tested {year.procedure.title}")
        if section.only and section.only not in procedure.only:
            items.append(f"only: {section.only}, since {procedure.title} does not allow it")
        is_linked = year.procedure.own_key(ASSESSMENT) in section.origin.linked_tables
        if section.evidence.assessment and not is_linked:
            items.append("the assessment, since each year has its own")
    return list(dict.fromkeys(items))


def takes_intervals(year: SectionYear, procedure: Procedure) -> bool:
    """Whether an earlier year's intervals carry on, as they do only under the same procedure."""
    return year.procedure.title == procedure.title


def _of_tables(year: SectionYear, procedure: Procedure) -> Iterator[str]:
    """The columns and rows of an earlier year's tables that are not carried."""
    read = {each.id for each in procedure.series}
    history = year.procedure.own_key(HISTORY)
    for name in (*(each.name for each in year.procedure.tables), history):
        file = year.table(name)
        if file is None:
            continue
        columns = [] if name == history else list(file.columns)
        dropped = [file.header_of(series) for series in columns if series.id not in read]
        if dropped:
            yield f"{_columns(dropped)} of {name}, which {procedure.title} does not read"
        if name in year.section.origin.linked_tables:  # which keeps all its rows and columns
            continue
        if unread := _unread_headers(file, year.file):
            yield f"{_columns(unread)} of {name}, which tacbook does not read"
        # A series that is restated whole is asked for again in any case.
        if file.later_years and any(each.restated != "whole" for each in columns):
            first = min(file.later_years)
            yield f"the rows of {name} from {first} on, which {year.file.year_name} did not use"


def _unread_headers(file: SeriesFile, year_file: YearFile) -> list[str]:
    """The headers of a file that no table reads, since one file may serve several tables."""
    headers = [each.header for each in file.table.unread]
    for other in year_file.series.values():
        if (other.source.content, other.source.sheet) == (file.source.content, file.source.sheet):
            unread = {each.header for each in other.table.unread}
            headers = [header for header in headers if header in unread]
    chosen_by = {each.casefold() for each in file.source.where}
    return [header for header in headers if header.casefold() not in chosen_by]


def _columns(headers: list[str]) -> str:
    return f"the column {headers[0]}" if len(headers) == 1 else f"the columns {listed(headers)}"
