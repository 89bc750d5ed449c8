"""A new year file and its tables: what carries forward, and TODO where a value is due."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tacbook.equations import Input, Quantity, trace
from tacbook.equations.rounding import grouped, round_half_up, shifted, to_decimal, trimmed
from tacbook.indices.derivation import Derivation
from tacbook.inputs.spelling import PLACEHOLDER
from tacbook.rules import PROCEDURES
from tacbook.rules.definition import Procedure, in_year
from tacbook.rules.section import JUNE, Section
from tacbook.rules.series import Observation, Series, SeriesTable
from tacbook.years.edition import Outcome, StockTac
from tacbook.years.schema import column_spellings, group_of, spellings
from tacbook.years.year_file import YearFile


@dataclass(frozen=True)
class LastYear:
    file: YearFile
    outcomes: list[Outcome]
    title: str


def _digits(value: float) -> str:
    return grouped(trimmed(to_decimal(value)), separator="", minus="-")


def _key(quantity: Quantity) -> str:
    return next(iter(spellings(quantity)))


def _line(key: str, value: str, comment: str) -> str:
    return f"{f'{key}: {value}':<36} # {' '.join(comment.split())}"


def _indented(lines: Iterable[str], prefix: str = "  ") -> Iterator[str]:
    return (prefix + line for line in lines)


class YearTemplate:
    """``tables`` has the text of each table by file name, once ``text`` has been called."""

    def __init__(self, year: int, name: str, last: LastYear | None) -> None:
        self.year = year
        self.name = name
        self.last = last
        self.tables: dict[str, str] = {}

    def text(self, procedures: list[str]) -> str:
        started = f", started from {' '.join(self.last.title.split())}" if self.last else ""
        # Invented figures must not pass for real ones by being carried forward.
        is_invented = self.last is not None and self.last.file.status == "illustrative"
        lines = [
            f"# The inputs for {self.year}{started}.",
            (
                f"# Replace every {PLACEHOLDER}, here and in the tables. Leave the cell of a "
                f"missed survey blank."
            ),
            f"year: {self.year}",
            _line(
                "status", "illustrative" if is_invented else "draft", "draft, final or illustrative"
            ),
            "document:",
            *_indented(["# title:", "# number:", "# authors: []", "# date:"]),
        ]
        for name in procedures:
            lines += ["", f"{name}:", *_indented(self._section(PROCEDURES[name]))]
        return "\n".join(lines) + "\n"

    def _section(self, procedure: Procedure) -> Iterator[str]:
        old = self.last.file.sections.get(procedure.name) if self.last else None
        rule = procedure.rule(Section(self.year, only=old.only if old else ""))
        needed = trace.quantities_used(limit.step for limit in rule.limits)
        yield "# source:"
        if old and old.only:
            yield f"only: {old.only}"
        for each in procedure.inputs:
            if not group_of(each):
                yield from self._input(procedure, each, is_needed=each in needed)
        for key, items in procedure.lists.items():
            was_given = old is not None and items[0].id in old.inputs
            comment = "; ".join(in_year(item.meaning, self.year) for item in items)
            cells = [PLACEHOLDER] * len(items)
            if old and was_given and old.year == self.year - 1:  # each moves back by a year
                cells[1:] = [_digits(old.inputs[item.id]) for item in items[:-1]]
            value = f"[{', '.join(cells)}]" if was_given else "[ , ]"
            yield ("" if was_given else "# ") + _line(key, value, comment)
        observations = [each for each in needed if isinstance(each, Observation)]
        tables = list(procedure.tables)
        if (raw := procedure.raw) and (account := self._derivation(f"{procedure.name}.{raw.key}")):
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
        for table in tables:
            yield from self._table(procedure, table, old, observations)
        yield from self._choices(procedure, old)
        if in_june := [each for each in procedure.inputs if group_of(each) == (JUNE,)]:
            yield _line(f"# {JUNE}", "", "For the mid-year revision, remove the # from these lines")
            yield from (_line(f"#   {_key(i)}", "", in_year(i.meaning, self.year)) for i in in_june)
        yield _line("# decision", "", "After the working group has met")
        yield from ("#   exceptional_circumstances: false", "#   reason:", "# comment:")

    def _derivation(self, key: str) -> Derivation | None:
        return self.last.file.derivations.get(key) if self.last else None

    def _input(self, procedure: Procedure, quantity: Input, is_needed: bool) -> Iterator[str]:
        meaning, tac = in_year(quantity.meaning, self.year), self._last_tac(procedure, quantity)
        if tac is not None and tac.is_final:
            whose = "as the working group set it" if tac.was_decided else "carried forward"
            yield _line(_key(quantity), str(round_half_up(tac.tonnes)), f"{meaning}, {whose}")
        elif tac is not None:
            known = f"only the initial TAC is known, {round_half_up(tac.tonnes)} t"
            yield _line(_key(quantity), PLACEHOLDER, f"{meaning}; {known}")
        elif is_needed:
            yield _line(_key(quantity), PLACEHOLDER, meaning)

    def _last_tac(self, procedure: Procedure, quantity: Input) -> StockTac | None:
        stocks = [tac.stock for tac in procedure.tacs if tac.previous is quantity]
        outcomes = [o for o in self.last.outcomes if o.year == self.year - 1] if self.last else []
        outcomes.sort(key=lambda outcome: outcome.procedure != procedure.name)
        return next((tac for o in outcomes for tac in o.tacs() if tac.stock in stocks), None)

    def _choices(self, procedure: Procedure, old: Section | None) -> Iterator[str]:
        if old and old.parameters:
            yield _line("parameters", "", "Carried forward: check that they still hold")
            for each in procedure.parameters:
                if each.id in old.parameters:
                    value = _digits(each.unit.reported(old.parameters[each.id]))
                    yield _line(f"  {_key(each)}", value, each.meaning)
        if old and old.readings:
            yield _line("readings", "", "Carried forward")
            yield from (f"  {name}: {choice}" for name, choice in old.readings.items())

    def _table(
        self,
        procedure: Procedure,
        table: SeriesTable,
        old: Section | None,
        needed: list[Observation],
    ) -> Iterator[str]:
        key = f"{procedure.name}.{table.name}"
        file = self.last.file.series.get(key) if self.last else None
        headers = file.table.headers if file else {}
        columns = {
            series: self._cells(series, old if series.column in headers else None, needed)
            for series in table.series
            if series.column in headers or any(each.series is series for each in needed)
        }
        if not columns:
            return
        names = {s: headers.get(s.column, next(iter(column_spellings(s)))) for s in columns}
        years = sorted({year for cells in columns.values() for year in cells})
        rows = [
            [str(year), *(_cell(s, cells.get(year, ""), names[s]) for s, cells in columns.items())]
            for year in years
        ]
        name = f"{self.name}-{procedure.name}-{table.name}.csv"
        self.tables[name] = "".join(
            ",".join(row) + "\n" for row in (["year", *names.values()], *rows)
        )
        yield _line(table.name, json.dumps(name, ensure_ascii=False), table.meaning)

    def _cells(
        self, series: Series, old: Section | None, needed: list[Observation]
    ) -> dict[int, float | str]:
        """By year; a year that is absent is a blank."""
        known = series.given(old.inputs) if old else {}
        wanted = {each.year for each in needed if each.series is series}
        due = (
            wanted
            if old is None
            else set(range(old.year + 1 - series.lag, self.year + 1 - series.lag))
        )
        if series.restated == "whole" and (years := {*known, *wanted, *due}):
            due = set(range(min(years), max(years) + 1))
        elif series.restated == "latest" and old is not None:
            due.add(old.year - series.lag)
        return {**known, **dict.fromkeys(due, PLACEHOLDER)}


def _cell(series: Series, value: float | str, header: str) -> str:
    if isinstance(value, str):
        return value
    if series.codes:
        return next(name for name, code in series.codes.items() if code == value)
    return _digits(shifted(value, -column_spellings(series)[header]))
