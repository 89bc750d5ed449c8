"""Making a Section from a year file's checked keys, or finding the problems that prevent one."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from tacbook.base.words import listed
from tacbook.equations import Parameter, Quantity, Step, trace
from tacbook.errors import InputError, Place, Problem
from tacbook.inputs.checks import Doubt, as_key, without_unit
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Rule, rule_for, whole_rule
from tacbook.rules.calculating.year_facts import Setting
from tacbook.rules.checks.refusals import Refusal, refusals, required_inputs
from tacbook.rules.definition.calendar import YearName
from tacbook.rules.definition.past_data import ASSESSMENT, HISTORY, Answer
from tacbook.rules.definition.series import Observation, RawData, Series, SeriesTable
from tacbook.rules.definition.year_data import Decision, Section
from tacbook.rules.loading.intervals import read_intervals
from tacbook.rules.notes.gathering import beside_a_refusal
from tacbook.years import snapshot
from tacbook.years.file_form import SET_BY_GROUP, STOOD_UNDER, group_of, spellings, title_keys
from tacbook.years.held_limits import (
    EarlierYears,
    Seeker,
    Stood,
    Typed,
    UnclearPastError,
    held_section,
    takes_anything,
)
from tacbook.years.keys import key_of
from tacbook.years.series import SeriesFile, read_series
from tacbook.years.table_files import TableFiles, typed_name

NEEDS_LOGBOOKS = "applies only where tacbook derives a series from logbooks in the year file"
_YES = ("yes", "true")


class SectionReader:
    def __init__(
        self,
        seeker: Seeker,
        year: YearName,
        data: dict[str, Any],
        tree: Tree,
        tables: TableFiles,
        earlier: EarlierYears | None,
    ) -> None:
        self.name, self.procedure = seeker.section, seeker.procedure
        self.year_name, self.year = year, year.year
        self._seeker, self._earlier = seeker, earlier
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
            title=self._title(),
            is_season=self.year_name.is_season,
            stage=self._stage(),
            by_stage={at: made for at, path in self._decisions if (made := self._decision(path))},
            source=self.data.get("source", ""),
            comment=self.data.get("comment", ()),
            confirmed=frozenset([*confirmed, *map(without_unit, confirmed)]),
        )
        section = self._with_intervals(self._with_tables(self._with_held(section)))
        calculation = Calculation(procedure, section)
        for name in section.readings.keys() - {each.name for each in calculation.open_readings}:
            if not self.problems:
                self._report(("readings", name), NEEDS_LOGBOOKS)
        self._check_names(section, calculation.rule)
        for refusal in required_inputs(calculation):
            self._report_refusal(refusal)
        for refusal in refusals(calculation, thorough=not self.problems):
            self._report_refusal(refusal)
            self.warnings = self.warnings or beside_a_refusal(calculation)
        if not self.data.keys().isdisjoint(map(procedure.own_key, (HISTORY, ASSESSMENT))):
            from tacbook.years.past_tables import with_past  # most years do without

            section, files, problems = with_past(calculation, self.data, self.tables)
            self.files |= files
            self.problems += problems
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

    def _stage(self) -> int:
        stages = self.procedure.stages
        given = [at for at, each in enumerate(stages) if at and each.name in self.data]
        for at in given:
            if self.procedure.cycle.holds(self.year):
                message = f"is a revision, but the limits for {self.year_name} are held"
                self._report((stages[at].name,), f"{message}; record a change under decision:")
            elif at > 1 and stages[at - 1].name not in self._typed(()):
                message = f"needs the revision before it; add {stages[at - 1].name}: and its inputs"
                self._report((stages[at].name,), message)
        return sum(at == count for count, at in enumerate(given, 1))

    @property
    def _decisions(self) -> list[tuple[int, KeyPath]]:
        """Where each stage's is typed."""
        stages = enumerate(self.procedure.stages)
        return [(at, (each.name, "decision") if at else ("decision",)) for at, each in stages]

    def _title(self) -> str:
        typed = [key for key in title_keys(self.procedure) if key in self.data]
        if len(typed) > 1:
            self._report((typed[1],), f"is given twice, also as {typed[0]}; keep only one")
        return str(self.data[typed[0]]) if typed else ""

    def _with_held(self, section: Section) -> Section:
        """In a year whose limits are held, what is not typed is taken from the earlier years."""
        procedure, key = self.procedure, (self.name, snapshot.HELD_SUFFIX[1:])
        if not procedure.cycle.holds(self.year):
            return section
        stood_under = procedure.own_key(STOOD_UNDER)
        typed = Typed(
            self.data.get(procedure.own_key(SET_BY_GROUP), ()),
            self._values(procedure.parameters, (stood_under, "parameters")),
            _under(self.data, (stood_under, "readings")),
        )
        content = self.tables.stored_copy(key)
        stored = Stood.from_stored(content, self.tree.file) if content else None
        stood = self._what_stood(section, stored)
        alone = held_section(procedure, section, None, typed)
        held = held_section(procedure, section, stood, typed)
        if stood is None or not (stored or takes_anything(held, alone)):
            return alone
        # A snapshot's own bytes stay, and so does its fingerprint, unless they would not serve.
        serves = stored and not takes_anything(
            held, held_section(procedure, section, stored, typed)
        )
        self.tables.store(key, content if serves else stood.as_stored())
        return replace(held, doubts_of_held=stood.warnings)

    def _what_stood(self, section: Section, stored: Stood | None) -> Stood | None:
        seeker = self._seeker._replace(title=section.title)
        if self._earlier is None:
            return stored
        if self.tables.stored is not None:
            return self._earlier.stood_in_copy(seeker, self.tables.folder, stored)
        required = self.procedure.courses.required
        typed = {
            key_of(each): each.unit.reported(section.inputs[each.id])
            for each in required
            if each.id in section.inputs
        }
        try:
            return self._earlier.stood(seeker, typed)
        except UnclearPastError as error:
            message = (
                f"is missing, and could be taken from {listed(error.sources, 'or')}. None of those "
                f"is of the same series as {seeker.name}, so type the figure, or start the year "
                "with tacbook new --from"
            )
            for each in required:
                if each.id not in section.inputs:
                    self._report(self._path(each), message)
            return None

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
        answers = {}
        for number, entry in good.get("checklist", {}).items():
            if "answer" in entry:
                answers[int(number)] = Answer(entry["answer"] in _YES, entry.get("remark", ""))
            else:
                self._report(
                    (*path, "checklist", number, "answer"), "is missing; expected yes or no"
                )
        return Decision(exceptional, good.get("reason", ""), limits, dict(sorted(answers.items())))

    def _check_names(self, section: Section, rule: Rule) -> None:
        """A figure for something that this year does not compute would go unnoticed."""
        if not (section.published or section.decisions):
            return
        steps = {each.id: each for each in (*self._publishable, *self._limits)}
        roots = [*(limit.step for limit in rule.limits), *rule.evidence]
        computed = {each.id for each in trace.quantities_used(roots)}
        groups: dict[KeyPath, Iterable[str]] = {
            ("published",): section.published,
            **{(*path, "limits"): section.decided_at(at) for at, path in self._decisions},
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
            columns=frozenset(series.id for file in files for series in file.columns),
            by_season=frozenset(s.id for f in files if f.has_seasons for s in f.columns),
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
        for series in (each for each in self._derived if file.values_of(each)):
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
            source = self.tables.derive(key, entries, last_year, self._option(section, raw))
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
        doubt, reading, first = (
            raw.method.doubt(account.deltas),
            raw.method.reading,
            raw.gives.series[0],
        )
        return replace(
            section,
            warnings=tuple(account.warnings),
            alternatives={
                (reading, option): {first.at(year).id: value for year, value in values.items()}
                for option, values in account.alternatives.items()
            },
            reading_doubt=Doubt(f"{raw.key}.{reading}", Problem(name, doubt)) if doubt else None,
        )

    def _option(self, section: Section, raw: RawData) -> str:
        readings = (e for e in self.procedure.open_readings if e.name == raw.method.reading)
        return next((each.chosen(section) for each in readings), raw.method.default_option)

    def _path(self, quantity: Quantity) -> KeyPath:
        parent = ("parameters",) if isinstance(quantity, Parameter) else group_of(quantity)
        if parent and parent[0] in self.procedure.lists:
            return parent
        keys = list(spellings(quantity))
        return (*parent, next((key for key in keys if key in self._typed(parent)), keys[0]))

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
