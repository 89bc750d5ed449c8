"""What a report knows besides its year file: its version, and the years before it.

This is gathered from the records once, and stored with the inputs. A report can then be built
again without the records, whatever has been added to them since.
"""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path

from pydantic import TypeAdapter

from tacbook.base.words import capitalised
from tacbook.equations.amounts import as_reported, stored_figure, with_unit
from tacbook.equations.rounding import grouped
from tacbook.errors import refused
from tacbook.inputs.checks import Doubt, as_key
from tacbook.inputs.files import read_bytes
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.checks.likely_sizes import place_of
from tacbook.rules.definition.year_data import TO_CONFIRM
from tacbook.years.held_limits import Standing
from tacbook.years.history_table import history_columns
from tacbook.years.keys import key_of
from tacbook.years.rule_summary import CarriedLimit, RuleSummary
from tacbook.years.year_file import YearFile, read_year_file

_FILE = "edition.json"
_LAST_YEAR = "last-year"
_MOST_BYTES = 8 << 20


@dataclass(frozen=True)
class Version:
    """One archived version of a year's report: why it was made, and its inputs' fingerprint."""

    number: int
    reason: str
    fingerprint: str


@dataclass(frozen=True)
class StockTac:
    """A year's TAC for one stock, a mass in tonnes: the working group's, if ``was_decided``."""

    carried: CarriedLimit
    value: float
    is_final: bool
    was_decided: bool

    @property
    def stock(self) -> str:
        return self.carried.stock

    def __str__(self) -> str:
        return with_unit(
            grouped(stored_figure(self.value, self.carried.decimals)), self.carried.unit
        )


@dataclass(frozen=True)
class Outcome:
    """What one section gave in one year, and in which record or file that was found.

    ``inputs`` has those that were typed, by their keys.
    """

    year: int
    procedure: str
    status: str
    found_in: str
    limits: dict[str, float]
    decided: dict[str, float]
    rule: RuleSummary | None = None
    inputs: dict[str, float] = field(default_factory=dict)

    @property
    def summary(self) -> RuleSummary:
        """The summary of its procedure. A record that has none takes the built-in one's."""
        return self.rule or RuleSummary.of_built_in(self.procedure)

    @property
    def standing(self) -> Standing:
        """Its limits as they stood: the working group's, where it set any."""
        return Standing(self.found_in, {**self.limits, **self.decided})

    def titles(self, names: Mapping[str, str]) -> dict[str, str]:
        """A title for each stock's TAC, by stock.

        A stock that is known only by its section's key takes its limit's name from ``names``.
        """
        found = {}
        for tac in self.tacs():
            limit = tac.carried.standing(self.limits)
            is_key = tac.stock.partition(", ")[0] == self.procedure.replace("_", " ")
            name = names.get(limit, tac.stock) if is_key else tac.stock
            found[tac.stock] = capitalised(re.sub(rf" for {self.year}(/[0-9]+)?$", "", name))
        return found

    def tacs(self) -> Iterator[StockTac]:
        """The TAC that stood for each stock."""
        for each in self.summary.carried:
            if name := each.standing(self.limits):
                value = self.decided.get(name, self.limits[name])
                yield StockTac(each, value, name == each.final, name in self.decided)


@dataclass(frozen=True)
class Edition:
    """A report's version, and what the records say of its earlier versions and earlier years.

    ``last_year`` has, by this year's procedure, the outcome that stood as the year opened. The
    bridge starts from that or, if that year's limits were held, from the one in ``last_run``.
    """

    version: Version | None = None
    earlier_versions: list[Version] = field(default_factory=list)
    history: list[Outcome] = field(default_factory=list)
    last_year: dict[str, Outcome] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    last_run: dict[str, Outcome] = field(default_factory=dict)

    def previous(self, calculation: Calculation, limit: Limit) -> float | None:
        """Last year's limit as it stood: from the year file, or else a record, or the history."""
        outcome = self.last_year.get(calculation.name)
        if calculation.previous(limit) is not None or outcome is None:
            return calculation.last_years(limit)
        procedure = calculation.procedure
        for each in (each for each in procedure.carried if each.previous is limit.previous):
            stock = procedure.stock_of(each, calculation.name)
            return next((tac.value for tac in outcome.tacs() if tac.stock == stock), None)
        stood = outcome.standing.limits if outcome.procedure == calculation.name else {}
        return stood.get(limit.name, calculation.last_years(limit))

    def mismatches(self, calculation: Calculation) -> Iterator[str]:
        """Warnings of where last year's TAC, or the history, is not what is on record."""
        procedure = calculation.procedure
        inputs = {procedure.stock_of(c, calculation.name): c.previous for c in procedure.carried}
        standing = [e for e in self.history if e.year in procedure.cycle.before(calculation.year)]
        own = [each.year for each in standing if each.summary.stocks & inputs.keys()]
        last_year = [each for each in standing if each.year == max(own, default=0)]
        yield from _mismatches_of_held(calculation, standing)
        for outcome in self.history if calculation.section.history.years else ():
            yield from _mismatches_of_history(calculation, outcome)
        for outcome in last_year:
            if outcome.procedure != calculation.name and any(
                (each.found_in, each.procedure) == (outcome.found_in, calculation.name)
                for each in last_year
            ):
                continue  # a rival for the same stock, beside this section's own
            for tac in outcome.tacs():
                typed = inputs.get(tac.stock)
                if typed is None or not calculation.is_given(typed):
                    continue
                rounding = (0.5 + 1e-6) / 10**tac.carried.decimals
                if abs(calculation.reported(typed) - tac.value) > rounding:
                    initial = (
                        "" if tac.is_final else " That is an initial TAC: no revision is on record."
                    )
                    yield (
                        f"{calculation.meaning(typed)} is {calculation.amount(typed)} in the year "
                        f"file, but {outcome.found_in} has {tac}.{initial}"
                    )


def _mismatches_of_history(calculation: Calculation, outcome: Outcome) -> Iterator[str]:
    procedure, history, year = calculation.procedure, calculation.section.history, outcome.year
    columns, is_own = history_columns(procedure), outcome.procedure == calculation.name
    recorded = dict(outcome.standing.limits) if is_own else {}
    for each in procedure.carried if not is_own else ():
        stock = procedure.stock_of(each, calculation.name)
        for tac in (tac for tac in outcome.tacs() if tac.stock == stock):
            recorded[each.final if tac.is_final else each.initial] = tac.value
    cells = [
        (columns.limits[name], calculation.rule.named[name], value, recorded.get(name))
        for name, value in history.limits.get(year, {}).items()
    ]
    inputs = {each.id: each for each in procedure.every_input}
    typed = [
        (
            columns.inputs[id],
            inputs[id],
            inputs[id].unit.reported(value),
            outcome.inputs.get(key_of(inputs[id])),
        )
        for id, value in history.inputs.get(year, {}).items()
    ]
    for column, like, ours, theirs in (*cells, *typed):
        id = column.at(year).id
        if theirs is None or as_key(id) in calculation.section.confirmed:
            continue
        if (shown := as_reported(like, ours)) != (on_record := as_reported(like, theirs)):
            message = f"is {shown}, but {outcome.found_in} has {on_record}"
            yield Doubt(as_key(id), place_of(calculation, id).problem(message)).warning(TO_CONFIRM)


def _mismatches_of_held(calculation: Calculation, standing: list[Outcome]) -> Iterator[str]:
    """Of the limits that are held, though no input is carried from them."""
    procedure = calculation.procedure
    own = (each for each in standing if each.procedure == calculation.name)
    if (outcome := max(own, key=lambda each: each.year, default=None)) is None:
        return
    carried = {each.previous for each in procedure.carried}
    for typed in dict.fromkeys(each for each in procedure.held.values() if each not in carried):
        value = outcome.standing.value_for(procedure, typed)
        if value is not None and calculation.is_given(typed):
            shown = (as_reported(typed, each) for each in (calculation.reported(typed), value))
            if len(set(figures := list(shown))) > 1:
                yield (
                    f"{calculation.meaning(typed)} is {figures[0]} in the year file, but "
                    f"{outcome.found_in} has {figures[1]}."
                )


@dataclass(frozen=True)
class Background:
    """All that a build needs from the records: the edition, and last year's inputs.

    ``last_year`` has, by procedure, the year file from which its bridge starts.
    """

    edition: Edition
    last_year: Mapping[str, YearFile]


def write_background(background: Background, folder: Path) -> None:
    """Store the background in ``folder``, the snapshot, so that a rebuild needs no records."""
    (folder / _FILE).write_bytes(json.dumps(asdict(background.edition), indent=2).encode() + b"\n")
    for procedure, year_file in background.last_year.items():
        year_file.write_snapshot(folder / _LAST_YEAR / procedure)


def stored_edition(year_file: YearFile) -> Edition | None:
    """The edition that is stored beside a snapshot's year file, or None if there is none."""
    path = year_file.path.with_name(_FILE)
    if not (year_file.is_snapshot and path.is_file()):
        return None
    try:
        return TypeAdapter(Edition).validate_json(read_bytes(path, _MOST_BYTES))
    except ValueError as error:
        raise refused(
            path, "is damaged; expected the report's version and earlier years"
        ) from error


def stored_last_year(year_file: YearFile, procedure: str) -> YearFile | None:
    """The year file from which a procedure's bridge starts, if this snapshot has a copy."""
    folder = year_file.path.parent / _LAST_YEAR / procedure
    return read_year_file(folder) if year_file.is_snapshot and folder.is_dir() else None
