"""A year's results: what ``calc --json`` prints and ``results.json`` holds."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tacbook.base.progress import Progress, quietly
from tacbook.equations import Step
from tacbook.equations.notation import Notation
from tacbook.equations.rounding import grouped
from tacbook.equations.worked import work
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.published import published_checks
from tacbook.rules.calculating.window_lengths import with_lengths
from tacbook.rules.definition.value_keys import key_of
from tacbook.rules.definition.year_data import Decision
from tacbook.rules.notes.gathering import notes_of, warnings_of
from tacbook.years import display
from tacbook.years.changes import with_changes
from tacbook.years.edition import Background, Edition, stored_edition, stored_last_year
from tacbook.years.evidence_summary import evidence_summary
from tacbook.years.finding import find_year_file
from tacbook.years.frozen import RESULTS_FORMAT, refuse_altered_inputs
from tacbook.years.keys import arrays_by_id
from tacbook.years.ledger.ledger import Ledger
from tacbook.years.ledger.past import Past
from tacbook.years.rule_summary import RuleSummary
from tacbook.years.year_file import YearFile

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from pandas import DataFrame

    from tacbook.equations.arrays import Array


class Results:
    """The limits and steps of every procedure in a year file.

    ``year``, ``limits``, ``warnings``, ``what_if``, ``vary``, ``to_frame``, ``to_dict`` and
    ``to_json`` are public.
    """

    def __init__(self, year_file: YearFile, past: Past | None = None) -> None:
        self._past = past or Past()
        self.year_file = year_file
        self.year = year_file.year
        self.year_name = year_file.year_name
        self.calculations = {
            name: Calculation(year_file.procedures[name], section)
            for name, section in year_file.sections.items()
        }

    @cached_property
    def edition(self) -> Edition:
        """The report's version and its ledgers: as a build or a record stored them, or today's."""
        return stored_edition(self.year_file) or self._todays_edition()

    def _todays_edition(self) -> Edition:
        ledgers = {name: self._past.ledger(self.year_file, name) for name in self.calculations}
        return Edition(ledgers=ledgers, warnings=self._past.warnings)

    def ledger(self, section: str) -> Ledger:
        """What is known of one section's past."""
        return self.edition.ledgers[section]

    def start_of_bridge(self, section: str) -> YearFile | None:
        """The inputs of the year in which a section's rule last ran, if there can be a bridge."""
        if stored := stored_last_year(self.year_file, section):
            return stored
        if self.year_file.is_snapshot:
            return None
        return self._last_run(section, self.ledger(section))

    def _last_run(self, section: str, ledger: Ledger) -> YearFile | None:
        procedure, entry = self.year_file.procedures[section], ledger.last_run
        if entry is None or entry.is_held or procedure.cycle.holds(self.year):
            return None
        if entry.section != section and not entry.rule.is_related_to(procedure):
            return None
        return self._past.year_file_of(entry, self.year_file.file_source.folder_of_other_years)

    def background(self, afresh: bool) -> Background:
        """What a build needs of earlier years. A stored one keeps its own, unless ``afresh``."""
        year_file = self.year_file
        if not afresh and (stored := stored_edition(year_file)):
            if stored.version and stored.version.fingerprint != year_file.fingerprint:
                stored = replace(stored, version=None, earlier_versions=[])  # it was edited
            files = {name: stored_last_year(year_file, name) for name in stored.ledgers}
            return Background(stored, {name: file for name, file in files.items() if file})
        edition = self._todays_edition()
        files = {name: self._last_run(name, ledger) for name, ledger in edition.ledgers.items()}
        edition = replace(edition, warnings=self._past.warnings)
        return Background(edition, {name: file for name, file in files.items() if file})

    @property
    def limits(self) -> dict[str, dict[str, float]]:
        """Unrounded tonnes, by procedure and then by limit."""
        return {name: calculation.limits for name, calculation in self.calculations.items()}

    @property
    def warnings(self) -> list[str]:
        """Every section's warnings, each after the section's name."""
        return [
            f"{name}: {text}"
            for name, calculation in self.calculations.items()
            for text in warnings_of(calculation, padded=True)
        ]

    def what_if(self, changes: Mapping[str, object]) -> "Results":
        """The results with other values, by keys such as "herring.previous_tac_t".

        Raises InputError if a year file with those values would be refused.
        """
        return Results(with_changes(self.year_file, changes), self._past)

    def vary(self, procedure: str, changes: "Mapping[str, ArrayLike]") -> "dict[str, Array]":
        """One procedure's limits, in tonnes, with some values replaced by arrays.

        ``changes`` is by key, such as "previous_tac_t", "spring.recruits", "parameters.rate"
        or "surveys.biomass_kt.2019". The arrays are broadcast together. A limit is NaN
        wherever the procedure would refuse the values.
        """
        from tacbook.rules.calculating.variation import limits_over  # loads numpy

        calculation = self.calculations[procedure]
        arrays = arrays_by_id(calculation, changes)
        counting = [length.id for length in calculation.rule.lengths if length.id in arrays]
        calculation = with_lengths(calculation, {id: set(arrays[id].flat) for id in counting})
        return limits_over(calculation, arrays)

    def to_frame(self) -> "DataFrame":
        """A row for each step, with its ``procedure`` and the keys that it has in ``to_dict``."""
        from pandas import DataFrame  # slow to load

        rows = []
        for name, section in as_dict(self, worked=False)["procedures"].items():
            for step in section["steps"]:
                is_limit = step["id"] in section["limits"]
                rows.append({"procedure": name, **step, "is_limit": is_limit})
        return DataFrame(rows)

    def __repr__(self) -> str:
        return display.as_text(self.year_name, self.year_file.status, self.calculations.values())

    def _repr_html_(self) -> str:
        return display.as_html(self.year_name, self.year_file.status, self.calculations.values())

    def to_dict(self) -> dict[str, Any]:
        """The results as plain data, as ``calc --json`` prints them."""
        return as_dict(self)

    def to_json(self) -> str:
        # ASCII, so that it survives any console's code page.
        return json.dumps(self.to_dict(), indent=2, allow_nan=False) + "\n"


def calculate(file: str | os.PathLike[str], *, progress: Progress = quietly) -> Results:
    """Compute the limits for a year file, given as a path or as a name such as "2008".

    Raises InputError, with every problem in the file, if the input is bad.
    """
    return results_of(file, progress)


def results_of(
    file: str | os.PathLike[str], progress: Progress, records: Path | None = None
) -> Results:
    """As ``calculate``, but with the earlier years that are in another folder of ``records``."""
    path = find_year_file(file)
    refuse_altered_inputs(path)
    past = Past(records)
    return Results(past.read(path, progress), past)


def as_dict(results: Results, worked: bool = True) -> dict[str, Any]:
    """What results.json holds. Without ``worked``, worked lines and evidence are left out."""
    data: dict[str, Any] = {"format": RESULTS_FORMAT, "year": results.year}
    if results.year_name.is_season:
        data["season"] = str(results.year_name)
    data["status"] = results.year_file.status
    data["procedures"] = {
        name: _procedure(calculation, worked) for name, calculation in results.calculations.items()
    }
    data["rules"] = {
        name: asdict(RuleSummary.of(procedure, name))
        for name, procedure in results.year_file.procedures.items()
    }
    return data


def _procedure(calculation: Calculation, worked: bool) -> dict[str, Any]:
    """One section's part of results.json."""
    procedure, section = calculation.procedure, calculation.section
    inputs = [*procedure.every_input, *calculation.observations]
    entry: dict[str, Any] = {
        "limits": calculation.limits,
        "steps": [_step(calculation, step, worked) for step in calculation.steps],
        "notes": [str(note) for note in notes_of(calculation, by_key=True, padded=True)],
        "inputs": {key_of(q): calculation.reported(q) for q in inputs if calculation.is_given(q)},
        "parameters": {
            key_of(each): calculation.reported(each) if calculation.is_given(each) else None
            for each in procedure.parameters
        },
        "readings": {each.name: each.chosen(section) for each in calculation.open_readings},
        "published": {
            key_of(check.step): {"printed": float(check.printed), "agrees": check.agrees}
            for check in published_checks(calculation)
        },
    }
    if section.title:
        entry["title"] = section.title
    if by_group := calculation.standing.still_by_group:
        entry["set_by_group"] = by_group
    if procedure.cycle.years > 1:
        entry["holds_until"] = procedure.cycle.latest(section.year) + procedure.cycle.years - 1
    if worked and (evidence := evidence_summary(calculation)):
        entry["evidence"] = evidence
    if section.decisions:
        entry["decision"] = _decisions(calculation)
    return entry


def _decisions(calculation: Calculation) -> dict[str, Any]:
    """The latest finding, with every limit that was decided.

    If a revision made a decision, each meeting's own is given too, under the meeting's name.
    """
    section = calculation.section
    overall = replace(
        section.decisions[-1], limits=calculation.standing.decided_limits, answers=section.answers
    )
    entry = _decision(calculation, overall)
    if max(section.by_stage) > 0:
        for number, stage in enumerate(calculation.stages):
            decision = section.by_stage.get(number)
            entry[stage.name] = None if decision is None else _decision(calculation, decision)
    return entry


def _decision(calculation: Calculation, decision: Decision) -> dict[str, Any]:
    review = calculation.procedure.review
    entry = asdict(decision)
    del entry["answers"]
    if decision.answers:
        entry["checklist"] = [
            {
                "number": number,
                "question": review.yearly_issues[number - 1] if review else "",
                "answer": "yes" if answer.is_yes else "no",
                "remark": answer.remark,
            }
            for number, answer in sorted(decision.answers.items())
        ]
    return entry


def _step(calculation: Calculation, step: Step, worked: bool) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": step.id,
        "name": calculation.wording.meaning(step),
        "equation": calculation.equation_number(step),
        "value": calculation.reported(step),
        "unit": step.unit.reported_symbol,
        "applied": "; ".join(calculation.applied(step)),
    }
    if spread := calculation.spread(step):
        entry["range"] = [step.unit.reported(end) for end in spread]
    if worked:
        entry["worked"] = _worked(calculation, step)
    return entry


def _worked(calculation: Calculation, step: Step) -> list[str]:
    """A step's working as lines of plain text, in the specification's own unit."""
    lines = []
    for quantity, numbers, result, _ in work(step, calculation.values).lines:
        line = f"{Notation().write(numbers)} = {grouped(result, '', '-')} {quantity.unit.symbol}"
        lines.append(line.strip())
    return lines
