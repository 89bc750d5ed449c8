"""A new year file and its tables: what carries forward, and TODO where a value is due."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tacbook.equations import Input, Quantity
from tacbook.equations.amounts import stored_figure
from tacbook.equations.rounding import grouped
from tacbook.indices.derivation import Derivation
from tacbook.inputs.checks import as_key
from tacbook.inputs.files import decode
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.records.new_year.carried_document import CarriedDocument
from tacbook.records.new_year.cells import digits, written_cell
from tacbook.records.new_year.next_history import next_history
from tacbook.report.recommendation.decisions import GROUNDS
from tacbook.rules.calculating.rule import rule_for
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.definition.calendar import YearName, in_year
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.series import Observation, Series, SeriesTable
from tacbook.rules.definition.year_data import Section
from tacbook.rules.notes.gathering import period_of
from tacbook.years.edition import Outcome, StockTac
from tacbook.years.file_form import (
    PROCEDURE,
    column_spellings,
    group_of,
    notebook_key,
    spellings,
    usual_header,
)
from tacbook.years.history_table import history_columns
from tacbook.years.year_file import YearFile


@dataclass(frozen=True)
class LastYear:
    """If its limits were held, ``last_run`` may have the file of the year that set them."""

    file: YearFile
    outcomes: list[Outcome]
    title: str
    last_run: YearFile | None = None

    def with_tables(self, section: str) -> YearFile:
        tables = self.file.procedures[section].tables if section in self.file.procedures else ()
        has_own = any(f"{section}.{each.name}" in self.file.series for each in tables)
        is_there = self.last_run is not None and section in self.last_run.sections
        return self.last_run if self.last_run and is_there and not has_own else self.file


@dataclass(frozen=True)
class NewSection:
    """``typed`` is how the year file names its procedure. It ``follows`` a section of last year."""

    name: str
    procedure: Procedure
    typed: str
    follows: str


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _key(quantity: Quantity) -> str:
    return next(iter(spellings(quantity)))


def _line(key: str, value: str, comment: str) -> str:
    return f"{f'{key}: {value}':<36} # {' '.join(comment.split())}"


def _comment(words: str) -> list[str]:
    return textwrap.wrap(words, 96, initial_indent="# ", subsequent_indent="# ")


def _indented(lines: Iterable[str], prefix: str = "  ") -> Iterator[str]:
    return (prefix + line for line in lines)


class YearTemplate:
    """``tables`` has the text of each table by file name, once ``text`` has been called."""

    def __init__(
        self, year: YearName, name: str, last: LastYear | None, document: CarriedDocument
    ) -> None:
        self.document = document
        self.year_name, self.year = year, year.year
        self.name = name
        self.last = last
        self.tables: dict[str, str] = {}

    def text(self, sections: Iterable[NewSection]) -> str:
        started = f", started from {' '.join(self.last.title.split())}" if self.last else ""
        # Invented figures must not pass for real ones by being carried forward.
        is_invented = self.last is not None and self.last.file.status == "illustrative"
        lines = [
            f"# The inputs for {self.year_name}{started}.",
            (
                f"# Replace every {PLACEHOLDER}, here and in the tables. Leave the cell of a "
                f"missed survey blank."
            ),
            f"year: {self.year_name}",
            _line(
                "status", "illustrative" if is_invented else "draft", "draft, final or illustrative"
            ),
            "document:",
            *_indented(
                _line(*each).removesuffix(" # ").rstrip() for each in self.document.entries()
            ),
        ]
        for each in sections:
            lines += ["", f"{each.name}:", *_indented(self._section(each))]
        return "\n".join(lines) + "\n"

    def _section(self, section: NewSection) -> Iterator[str]:
        procedure = section.procedure
        old = self.last.file.sections.get(section.follows) if self.last else None
        only = old.only if old and old.only in procedure.only else ""
        columns = frozenset(each.id for each in procedure.series)
        is_held, lengths = procedure.cycle.holds(self.year), self._lengths(section, old)
        setting = Setting(self.year, only=only, listed=columns, lengths=lengths, is_held=is_held)
        needed = rule_for(procedure, setting).reachable
        if section.typed != section.name or not procedure.built_in:
            yield f"{PROCEDURE}: {_quoted(section.typed)}"
        if is_held:
            again = self.year_name.of(procedure.cycle.latest(self.year) + procedure.cycle.years)
            yield f"# The limits are held, and no new data is needed until {again}."
        for words in procedure.provisos:
            yield from _comment(in_year(words, self.year_name))
        if procedure.period and procedure.period_inferred_from:
            yield from _comment(f"Its period of use is {period_of(procedure)}.")
        if notebook := self.document.notebook(section.follows, procedure):
            yield _line(notebook_key(procedure), notebook, "Carried forward")
        yield "# source:"
        if only:
            yield f"only: {only}"
        for each in procedure.inputs:
            if not group_of(each) and (not is_held or each in procedure.held.values()):
                yield from self._notes(procedure, [each])
                yield from self._input(section, each, is_needed=each in needed or each.required)
        for key, items in () if is_held else procedure.lists.items():
            was_given = old is not None and items[0].id in old.inputs
            comment = "; ".join(in_year(item.meaning, self.year_name) for item in items)
            cells = [PLACEHOLDER] * len(items)
            if old and old.year == self.year - 1:  # each moves back by a year
                known = (old.inputs.get(item.id) for item in items[:-1])
                cells[1:] = [PLACEHOLDER if each is None else digits(each) for each in known]
            is_due = was_given or any(item in needed for item in items)
            value = f"[{', '.join(cells)}]" if is_due else f"[{' ,' * (len(items) - 1)} ]"
            yield from self._notes(procedure, items)
            yield ("" if is_due else "# ") + _line(key, value, comment)
        observations = [each for each in needed if isinstance(each, Observation)]
        tables = list(procedure.tables)
        if (
            not is_held
            and (raw := procedure.raw)
            and (account := self._derivation(f"{section.follows}.{raw.key}"))
        ):
            roles = ", ".join(f"{role}: {PLACEHOLDER}" for role in account.checksums)
            yield _line(
                raw.key,
                f"{{{roles}}}" if raw.roles else PLACEHOLDER,
                "The path of this year's logbooks",
            )
            tables = [
                t._replace(series=tuple(s for s in t.series if s not in raw.gives.series))
                for t in tables
            ]
        yield from self._notes(procedure, procedure.series)
        for table in tables:
            yield from self._table(section, table, observations)
        yield from self._past(section, old)
        yield from self._choices(section, old)
        yield from self._confirmed(procedure, old)
        for at, stage in () if is_held else list(enumerate(procedure.stages))[1:]:
            inputs = [each for each in procedure.inputs if procedure.stage_of(each) == at]
            yield from self._notes(procedure, inputs)
            yield _line(
                f"# {stage.name}", "", f"For {stage.meaning}, remove the # from these lines"
            )
            for each in inputs:
                yield _line(f"#   {_key(each)}", "", in_year(each.meaning, self.year_name))
        if procedure.review and procedure.review.appendix:
            yield from _comment(GROUNDS)
        yield _line("# decision", "", "After the working group has met")
        yield from ("#   exceptional_circumstances: false", "#   reason:")
        if procedure.review:
            yield _line("#   checklist", "", "yes or no; or {answer: yes, remark: ...}")
            for number, question in enumerate(procedure.review.yearly_issues, 1):
                yield _line(f"#     {number}", "", in_year(question, self.year_name))
        yield "# comment:"

    def _past(self, section: NewSection, old: Section | None) -> Iterator[str]:
        procedure = section.procedure
        own = (e for e in self.last.outcomes if e.procedure == section.follows) if self.last else ()
        key = procedure.own_key(HISTORY)
        name = f"{self.name}-{section.name}-{key}.csv"
        for outcome in own:
            if self.last and (table := next_history(self.last.file, outcome, self.year)):
                self.tables[name] = table
                yield _line(key, _quoted(name), "With the finished year added")
        if name not in self.tables:
            columns = history_columns(procedure)
            first = (list(each.values())[:1] for each in (columns.limits, columns.catches))
            headers = ["year", *(usual_header(s) for each in first for s in each)]
            yield _line(f"# {key}", "", f"A table of past years, such as {', '.join(headers)}")
        if old and old.assessment:
            yield _line(f"# {procedure.own_key(ASSESSMENT)}", "", "The path of this year's results")

    def _lengths(
        self, section: NewSection, old: Section | None
    ) -> frozenset[tuple[str, tuple[int, ...]]]:
        """Those that are carried forward, and so decide which years are due."""
        earlier = self.last.file.procedures[old.name] if self.last and old else None
        if not (old and earlier and earlier.title == section.procedure.title):
            return frozenset()
        return Setting.of(section.procedure, old).lengths

    def _notes(self, procedure: Procedure, subjects: Iterable[Input | Series]) -> Iterator[str]:
        for words in dict.fromkeys(map(procedure.note_on, subjects)):
            yield from _comment(in_year(words, self.year_name))

    def _confirmed(self, procedure: Procedure, old: Section | None) -> Iterator[str]:
        """Only of a table's values that are copied as they were."""
        kept = [
            as_key(series.at(year).id)
            for series in procedure.series
            if old is not None and series.restated != "whole"
            for year in series.given(old.inputs)
            if as_key(series.at(year).id) in old.confirmed
            and (series.restated == "never" or year < old.year - series.lag)
        ]
        prefix = f"{procedure.own_key(HISTORY)}."
        kept += (
            sorted(
                e
                for e in old.confirmed
                if re.fullmatch(rf"{prefix}.*(?<!_t)(?<!_kt)\.[0-9]{{4}}", e)
            )
            if old
            else ()
        )
        if kept:
            yield _line("confirmed", f"[{', '.join(kept)}]", "Carried forward")

    def _derivation(self, key: str) -> Derivation | None:
        return self.last.file.derivations.get(key) if self.last else None

    def _input(self, section: NewSection, quantity: Input, is_needed: bool) -> Iterator[str]:
        meaning, tac = in_year(quantity.meaning, self.year_name), self._last_tac(section, quantity)
        if tac is not None:
            value = grouped(stored_figure(tac.value, tac.carried.decimals), "", "-")
            if tac.is_final:
                whose = "as the working group set it" if tac.was_decided else "carried forward"
                yield _line(_key(quantity), value, f"{meaning}, {whose}")
            else:
                known = f"only the initial TAC is known, {value} {tac.carried.unit}"
                yield _line(_key(quantity), PLACEHOLDER, f"{meaning}; {known}")
        elif (held := self._held(section, quantity)) is not None:
            yield _line(_key(quantity), digits(held), f"{meaning}, carried forward")
        elif is_needed:
            yield _line(_key(quantity), PLACEHOLDER, meaning)
        elif any(each.previous is quantity for each in section.procedure.limits):
            yield _line(f"# {_key(quantity)}", "", f"{meaning}, for comparison")

    def _standing(self, section: NewSection) -> list[Outcome]:
        """With the section's own first."""
        years = section.procedure.cycle.before(self.year)
        outcomes = (each for each in self.last.outcomes if each.year in years) if self.last else ()
        return sorted(outcomes, key=lambda outcome: outcome.procedure != section.follows)

    def _held(self, section: NewSection, quantity: Input) -> float | None:
        own = (each for each in self._standing(section) if each.procedure == section.follows)
        return next((each.standing.value_for(section.procedure, quantity) for each in own), None)

    def _last_tac(self, section: NewSection, quantity: Input) -> StockTac | None:
        procedure = section.procedure
        carried = (each for each in procedure.carried if each.previous is quantity)
        stocks = [procedure.stock_of(each, section.follows or section.name) for each in carried]
        tacs = (
            tac for each in self._standing(section) for tac in each.tacs() if tac.stock in stocks
        )
        return next((t for t in tacs if t.carried.unit == quantity.unit.reported_symbol), None)

    def _choices(self, section: NewSection, old: Section | None) -> Iterator[str]:
        """Not into a revised procedure, whose own values they would override."""
        if not (old and self.last):
            return
        procedure, earlier = section.procedure, self.last.file.procedures[section.follows]
        if earlier.title != procedure.title:
            return
        if old.study:
            name = f"{self.name}-{section.name}-intervals.yml"
            self.tables[name] = decode(self.last.file.tables[f"{old.name}.intervals"], name)
            yield _line("intervals", _quoted(name), f"Of the study {old.study}, carried forward")
        known = {each.id for each in procedure.parameters}
        if changed := [p for p in earlier.parameters if p.id in old.parameters and p.id in known]:
            yield _line("parameters", "", "Carried forward: check that they still hold")
            for each in changed:
                value = digits(each.unit.reported(old.parameters[each.id]))
                yield _line(f"  {_key(each)}", value, in_year(each.meaning, self.year_name))
        if chosen := [each for each in procedure.open_readings if each.name in old.readings]:
            yield _line("readings", "", "Carried forward")
            yield from (f"  {each.name}: {old.readings[each.name]}" for each in chosen)

    def _table(
        self, section: NewSection, table: SeriesTable, needed: list[Observation]
    ) -> Iterator[str]:
        source = self.last.with_tables(section.follows) if self.last else None
        file = source.series.get(f"{section.follows}.{table.name}") if source else None
        headers = {each.column: file.header_of(each) for each in file.columns} if file else {}
        columns = {
            series: self._cells(
                section, series, source if series.column in headers else None, needed
            )
            for series in table.series
            if series.column in headers or any(each.series is series for each in needed)
        }
        if not columns:
            return
        names = {s: _header(s, headers.get(s.column, "")) for s in columns}
        years = sorted({year for cells in columns.values() for year in cells})
        rows = [
            [
                str(YearName(year, bool(file and file.has_seasons))),
                *(written_cell(s, cells.get(year, ""), names[s]) for s, cells in columns.items()),
            ]
            for year in years
        ]
        name = f"{self.name}-{section.name}-{table.name}.csv"
        self.tables[name] = "".join(
            ",".join(row) + "\n" for row in (["year", *names.values()], *rows)
        )
        yield _line(table.name, _quoted(name), in_year(table.meaning, self.year_name))

    def _cells(
        self, section: NewSection, series: Series, last: YearFile | None, needed: list[Observation]
    ) -> dict[int, float | str]:
        """By year; a year that is absent is a blank."""
        cycle, known = section.procedure.cycle, dict[int, float]()
        due = wanted = {each.year for each in needed if each.series is series}
        if last:  # last year's masses may have been in the other unit
            earlier = last.procedures[section.follows]
            unit = next(each.unit for each in earlier.series if each.id == series.id)
            given = series.given(last.sections[section.follows].inputs).items()
            known = {year: series.unit.from_reported(unit.reported(v)) for year, v in given}
            asked = earlier.cycle.latest(last.year) - series.lag
            due = set(range(asked + 1, self.year + 1 - series.lag)) - known.keys()
            due |= {asked} if series.restated == "latest" else set()
        if series.restated == "whole" and (years := {*known, *wanted, *due}):
            due = set(range(min(years), max(years) + 1))
        return {**known, **dict.fromkeys(() if cycle.holds(self.year) else due, PLACEHOLDER)}


def _header(series: Series, last_years: str) -> str:
    known = column_spellings(series)
    return last_years if last_years in known else next(iter(known))
