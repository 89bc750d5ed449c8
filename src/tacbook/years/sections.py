"""From a procedure's validated keys to its Section, or to the problems that prevent one."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from tacbook.equations import Parameter, Quantity, Step, trace
from tacbook.errors import InputError, Place, Problem
from tacbook.indices.delta import PRINTED, deltas_apart
from tacbook.inputs.doubts import Doubt, as_key, without_unit
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules.calculation import Calculation
from tacbook.rules.definition import Procedure, in_year
from tacbook.rules.intervals import read_intervals
from tacbook.rules.notes import beside_a_refusal
from tacbook.rules.refusals import Refusal, refusals
from tacbook.rules.rule import Rule, rule_for, whole_rule
from tacbook.rules.section import DELTA_READING, JUNE, Decision, Section
from tacbook.rules.series import Observation, RawData, Series, SeriesTable
from tacbook.rules.setting import Setting
from tacbook.years.file_form import group_of, spellings
from tacbook.years.series import SeriesFile, read_series
from tacbook.years.table_files import TableFiles, typed_name

NEEDS_TRAWLS = "applies only where tacbook fits the CPUE to trawls that the year file names"


class SectionReader:
    def __init__(
        self,
        name: str,
        procedure: Procedure,
        year: int,
        data: dict[str, Any],
        tree: Tree,
        tables: TableFiles,
    ) -> None:
        self.name = name
        self.procedure = procedure
        self.year = year
        self.data = data
        self.tree = tree
        self.tables = tables
        self.files: dict[str, SeriesFile] = {}
        self.problems: list[Problem] = []
        self.warnings: list[str] = []
        self._derived: tuple[Series, ...] = ()
        self._places: dict[str, Place] = {}
        self._doubts: list[Doubt] = []

    def read(self) -> Section:
        """As much of the section as is good. ``problems`` then has what is wrong with it."""
        procedure, confirmed = self.procedure, list(map(as_key, self.data.get("confirmed", ())))
        section = Section(
            self.name,
            self.year,
            inputs=self._inputs(),
            parameters=self._values(procedure.parameters, ("parameters",)),
            published=self._values(self._publishable, ("published",)),
            readings=self.data.get("readings", {}),
            only=self.data.get("only", ""),
            has_june=JUNE in self.data,
            decision=self._decision(("decision",)),
            june_decision=self._decision((JUNE, "decision")),
            source=self.data.get("source", ""),
            comment=self.data.get("comment", ()),
            confirmed=frozenset([*confirmed, *map(without_unit, confirmed)]),
        )
        section = self._with_intervals(self._with_tables(section))
        calculation = Calculation(procedure, section)
        for name in section.readings.keys() - {each.name for each in calculation.open_readings}:
            if not self.problems:
                self._report(("readings", name), NEEDS_TRAWLS)
        self._check_names(section, calculation.rule)
        self._check_required(section)
        for refusal in refusals(calculation, thorough=not self.problems):
            self._report_refusal(refusal)
            self.warnings = self.warnings or beside_a_refusal(calculation)
        return section

    @property
    def _publishable(self) -> tuple[Step, ...]:
        return whole_rule(self.procedure).steps if self._typed(("published",)) else ()

    @property
    def _limits(self) -> list[Quantity]:
        return [self.procedure.equations[each.name].quantity for each in self.procedure.limits]

    def _report(self, path: KeyPath, message: str) -> None:
        self.problems.append(self.tree.problem((self.name, *path), message))

    def _typed(self, path: KeyPath) -> Mapping[str, Any]:
        """The keys under a path, good or bad."""
        return _under(self.tree.data, (self.name, *path))

    def _note_place(self, id: str, path: KeyPath) -> None:
        place = self.tree.place((self.name, *path))
        self._places[id] = place._replace(file=self.tables.year_file_name)

    def _value(self, quantity: Quantity, parent: KeyPath) -> Any:
        typed = [key for key in spellings(quantity) if key in self._typed(parent)]
        if typed:
            group = "decision.limits" if parent[-1:] == ("limits",) else dotted(parent)
            name = quantity.id.rpartition(".")[2]
            self._note_place(f"{group}.{name}".lstrip("."), (*parent, typed[0]))
        if len(typed) > 1:
            self._report((*parent, typed[1]), f"is given twice, also as {typed[0]}; keep only one")
        return _under(self.data, parent).get(typed[0]) if typed else None

    def _values(self, quantities: Iterable[Quantity], parent: KeyPath) -> dict[str, Any]:
        found = {q.id: self._value(q, (*parent, *group_of(q))) for q in quantities}
        return {id: value for id, value in found.items() if value is not None}

    def _inputs(self) -> dict[str, float]:
        values = self._values(self.procedure.inputs, ())
        for key, items in self.procedure.lists.items():
            values.update(zip((item.id for item in items), self.data.get(key, ()), strict=False))
            for item in items:
                self._note_place(item.id, (key,))
        return values

    def _decision(self, path: KeyPath) -> Decision | None:
        typed, good = self._typed(path), _under(self.data, path)
        if not typed:
            return None
        found = {q.id: self._value(q, (*path, "limits")) for q in self._limits}
        limits = {name: value for name, value in found.items() if value is not None}
        if "exceptional_circumstances" not in typed:
            self._report((*path, "exceptional_circumstances"), "is missing; expected true or false")
        exceptional = bool(good.get("exceptional_circumstances"))
        if (exceptional or limits) and not good.get("reason"):
            self._report((*path, "reason"), "is missing; expected the working group's reason")
        return Decision(exceptional, good.get("reason", ""), limits)

    def _check_names(self, section: Section, rule: Rule) -> None:
        """A figure for something that this year does not compute would go unnoticed."""
        if not (section.published or section.decisions):
            return
        steps = {each.id: each for each in (*self._publishable, *self._limits)}
        roots = [*(limit.step for limit in rule.limits), *rule.evidence]
        computed = {each.id for each in trace.quantities_used(roots)}
        groups = {
            ("published",): section.published,
            ("decision", "limits"): section.decision.limits if section.decision else {},
            (JUNE, "decision", "limits"): section.june_decision.limits
            if section.june_decision
            else {},
        }
        for parent, names in groups.items():
            known = computed if parent == ("published",) else {each.name for each in rule.limits}
            for name in sorted(set(names) - known):
                key = next(key for key in spellings(steps[name]) if key in self._typed(parent))
                self._report((*parent, key), "is not computed from this section's inputs")

    def _with_tables(self, section: Section) -> Section:
        every_column = frozenset(each.id for each in self.procedure.series)
        setting = Setting.of(self.procedure, replace(section, columns=every_column))
        used = rule_for(self.procedure, setting).reachable
        needed = {each.series for each in used if isinstance(each, Observation)}
        raw = self.procedure.raw
        if raw and raw.is_named(self._typed(())):
            self._derived = raw.gives.series
            section = self._with_raw(section, raw)
            needed -= set(self._derived)
        for table in (each for each in self.procedure.tables if each.series != self._derived):
            if table.name in self.data:
                self._read_table(table, needed)
            elif table.name not in self._typed(()) and needed.intersection(table.series):
                self._report((table.name,), f"is missing; expected a table: {table.meaning}")
        files = self.files.values()
        return replace(
            section,
            inputs={**section.inputs, **{k: v for file in files for k, v in file.values.items()}},
            columns=frozenset(series.id for file in files for series in file.series),
            doubts=tuple(self._doubts),
            places=self._places,
        )

    def _with_intervals(self, section: Section) -> Section:
        if "intervals" not in self.data:
            return section
        try:
            content, file = self.tables.read((self.name, "intervals"), self.data["intervals"])
            study, status, projections = read_intervals(content, file, self.procedure)
            rule = Calculation(self.procedure, section).rule
            for each in projections:  # a faulty formula shows only when it is bound
                rule.on_scale(each, self.year - each.lag)
        except InputError as error:
            self.problems += error.problems
            return section
        is_invented = status == "illustrative" != self.tree.data.get("status")
        warnings = [f"The intervals of the study {study} are illustrative."] * is_invented
        warnings += section.warnings
        return replace(section, projections=projections, study=study, warnings=tuple(warnings))

    def _read_table(self, table: SeriesTable, needed: set[Series]) -> None:
        try:
            source = self.tables.open((self.name, table.name), self.data[table.name])
            file = self.files[table.name] = read_series(source, table, self.year, needed)
        except InputError as error:
            self.problems += error.problems
            return
        name = typed_name(self.data[table.name])
        self._places.update(file.places(name))
        self._doubts += [each.of_table(table.name, name) for each in file.doubts]
        for series in (each for each in self._derived if each.given(file.values)):
            message = "is also derived from the raw table that the year file names; keep only one"
            self.problems.append(Problem(source.name, message, None, f"column {series.column}"))

    def _with_raw(self, section: Section, raw: RawData) -> Section:
        key, entry = (self.name, raw.key), self.data.get(raw.key, {})
        typed = self._typed((raw.key,))
        if raw.roles and ("file" in typed or raw.roles[0] not in typed):
            self._report((raw.key,), f"expected either file, or {raw.roles[0]} and no file")
            return section
        entries: dict[KeyPath, Any] = {
            (*key, role): {**entry, **entry[role]} for role in raw.roles if role in entry
        }
        if not entry or len(entries) < len(set(raw.roles) & set(typed)):
            return section  # what is wrong has been reported
        entries, last_year = entries or {key: entry}, self.year - raw.gives.series[0].lag
        try:
            source = self.tables.derive(key, entries, last_year, self._delta(section))
            file = self.files[raw.key] = read_series(source, raw.gives, self.year, raw.gives.series)
        except InputError as error:
            self.problems += error.problems
            return section
        account = self.tables.derivations[dotted(key)]
        names = {str(path[-1]): typed_name(each) for path, each in entries.items()}
        name = next(iter(names.values()))
        places = file.places(f"the series derived from {name}")
        self._places.update((id, place._replace(line=None)) for id, place in places)
        self._doubts += [
            e.of_table(raw.key, names.get(e.problem.file, name)) for e in account.doubts
        ]
        apart, cpue = deltas_apart(account.deltas), raw.gives.series[0]
        return replace(
            section,
            warnings=tuple(account.warnings),
            alternatives={
                option: {cpue.at(year).id: value for year, value in values.items()}
                for option, values in account.alternatives.items()
            },
            delta_doubt=Doubt(f"{raw.key}.delta", Problem(name, apart)) if apart else None,
        )

    def _delta(self, section: Section) -> str:
        readings = (each for each in self.procedure.open_readings if each.name == DELTA_READING)
        return next((each.chosen(section) for each in readings), PRINTED)

    def _path(self, quantity: Quantity) -> KeyPath:
        parent = ("parameters",) if isinstance(quantity, Parameter) else group_of(quantity)
        if parent and parent[0] in self.procedure.lists:
            return parent
        keys = list(spellings(quantity))
        return (*parent, next((key for key in keys if key in self._typed(parent)), keys[0]))

    def _check_required(self, section: Section) -> None:
        for each in self.procedure.inputs:
            expected = each.required and (section.has_june or group_of(each) != (JUNE,))
            if expected and each.id not in section.inputs:
                meaning = in_year(each.meaning, self.year)
                self._report(self._path(each), f"is missing; expected: {meaning}")

    def _report_refusal(self, refusal: Refusal) -> None:
        quantity, message, place = refusal
        if quantity is None and place is not None:
            self.problems.append(place.problem(f"{message}, in {self.tree.file}"))
            return
        if place is not None:
            message += f" ({place.key} needs it: {place.file}, line {place.line})"
        if not isinstance(quantity, Observation):
            self._report(() if quantity is None else self._path(quantity), message)
            return
        raw = self.procedure.raw
        name = raw.key if raw and quantity.series in self._derived else quantity.series.table
        if file := self.files.get(name):  # else its absence is reported
            self.problems.append(file.problem(quantity, message))


def _under(data: Any, path: KeyPath) -> Mapping[str, Any]:
    for key in path:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, dict) else {}
