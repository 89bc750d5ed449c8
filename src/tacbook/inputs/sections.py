"""From a procedure's validated keys to its Section, or to the problems that prevent one."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from tacbook.equations import Parameter, Quantity, trace
from tacbook.errors import InputError, Problem
from tacbook.inputs.schema import group_of, spellings
from tacbook.inputs.series import SeriesFile, read_series
from tacbook.inputs.tables.source import TableSource
from tacbook.inputs.yaml_tree import KeyPath, Tree
from tacbook.procedures.calculation import Calculation
from tacbook.procedures.definition import Procedure, Rule, in_year
from tacbook.procedures.refusals import Refusal, refusals
from tacbook.procedures.section import JUNE, Decision, Section
from tacbook.procedures.series import Observation, Series, SeriesTable

# Given the key of a table and what the year file says under it.
TableOpener = Callable[[KeyPath, Mapping[str, Any]], TableSource]


class SectionReader:
    def __init__(
        self,
        procedure: Procedure,
        year: int,
        data: dict[str, Any],
        tree: Tree,
        open_table: TableOpener,
    ) -> None:
        self.procedure = procedure
        self.year = year
        self.data = data
        self.tree = tree
        self.open_table = open_table
        self.files: dict[str, SeriesFile] = {}
        self.problems: list[Problem] = []

    def read(self) -> Section:
        """As much of the section as is good. ``problems`` then has what is wrong with it."""
        procedure = self.procedure
        section = Section(
            self.year,
            inputs=self._inputs(),
            parameters=self._values(procedure.parameters, ("parameters",)),
            published=self._values(procedure.whole_rule.steps, ("published",)),
            readings=self.data.get("readings", {}),
            only=self.data.get("only", ""),
            has_june=JUNE in self.data,
            decision=self._decision(("decision",)),
            june_decision=self._decision((JUNE, "decision")),
            source=self.data.get("source", ""),
            comment=self.data.get("comment", ()),
        )
        rule = procedure.rule(section)
        self._check_names(section, rule)
        section = self._with_tables(section, rule)
        self._check_required(section)
        for refusal in refusals(Calculation(procedure, section), thorough=not self.problems):
            self._report_refusal(refusal)
        return section

    def _report(self, path: KeyPath, message: str) -> None:
        self.problems.append(self.tree.problem((self.procedure.name, *path), message))

    def _typed(self, path: KeyPath) -> Mapping[str, Any]:
        """The keys under a path, good or bad."""
        return _under(self.tree.data, (self.procedure.name, *path))

    def _value(self, keys: Iterable[str], parent: KeyPath) -> Any:
        typed = [key for key in keys if key in self._typed(parent)]
        if len(typed) > 1:
            self._report((*parent, typed[1]), f"is given twice, also as {typed[0]}; keep only one")
        return _under(self.data, parent).get(typed[0]) if typed else None

    def _values(self, quantities: Iterable[Quantity], parent: KeyPath) -> dict[str, Any]:
        found = {q.id: self._value(spellings(q), (*parent, *group_of(q))) for q in quantities}
        return {id: value for id, value in found.items() if value is not None}

    def _inputs(self) -> dict[str, float]:
        values = self._values(self.procedure.inputs, ())
        for key, items in self.procedure.lists.items():
            values.update(zip((item.id for item in items), self.data.get(key, ()), strict=False))
        return values

    def _decision(self, path: KeyPath) -> Decision | None:
        typed, good = self._typed(path), _under(self.data, path)
        if not typed:
            return None
        steps = [limit.step for limit in self.procedure.whole_rule.limits]
        found = {step.id: self._value(spellings(step), (*path, "limits")) for step in steps}
        limits = {name: value for name, value in found.items() if value is not None}
        if "exceptional_circumstances" not in typed:
            self._report((*path, "exceptional_circumstances"), "is missing; expected true or false")
        exceptional = bool(good.get("exceptional_circumstances"))
        if (exceptional or limits) and not good.get("reason"):
            self._report((*path, "reason"), "is missing; expected the working group's reason")
        return Decision(exceptional, good.get("reason", ""), limits)

    def _check_names(self, section: Section, rule: Rule) -> None:
        """A figure for something that this year does not compute would go unnoticed."""
        steps = {step.id: step for step in self.procedure.whole_rule.steps}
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
            for name in sorted(set(names) - computed):
                key = next(key for key in spellings(steps[name]) if key in self._typed(parent))
                self._report((*parent, key), "is not computed from this section's inputs")

    def _with_tables(self, section: Section, rule: Rule) -> Section:
        used = trace.quantities_used(limit.step for limit in rule.limits)
        needed = {each.series for each in used if isinstance(each, Observation)}
        for table in self.procedure.tables:
            if table.name in self.data:
                self._read_table(table, needed)
            elif table.name not in self._typed(()) and needed.intersection(table.series):
                self._report((table.name,), f"is missing; expected a table: {table.meaning}")
        files = self.files.values()
        return replace(
            section,
            inputs={**section.inputs, **{k: v for file in files for k, v in file.values.items()}},
            columns=frozenset(
                f"{name}.{c}" for name, file in self.files.items() for c in file.table.headers
            ),
            warnings=tuple(warning for file in files for warning in file.warnings),
        )

    def _read_table(self, table: SeriesTable, needed: set[Series]) -> None:
        try:
            source = self.open_table((self.procedure.name, table.name), self.data[table.name])
            self.files[table.name] = read_series(source, table, self.year, needed)
        except InputError as error:
            self.problems += error.problems

    def _path(self, quantity: Quantity) -> KeyPath:
        parent = ("parameters",) if isinstance(quantity, Parameter) else group_of(quantity)
        keys = list(spellings(quantity))
        return (*parent, next((key for key in keys if key in self._typed(parent)), keys[0]))

    def _check_required(self, section: Section) -> None:
        for each in self.procedure.inputs:
            expected = each.required and (section.has_june or group_of(each) != (JUNE,))
            if expected and each.id not in section.inputs:
                meaning = in_year(each.meaning, self.year)
                self._report(self._path(each), f"is missing; expected: {meaning}")

    def _report_refusal(self, refusal: Refusal) -> None:
        quantity = refusal.quantity
        if not isinstance(quantity, Observation):
            self._report(() if quantity is None else self._path(quantity), refusal.message)
        elif file := self.files.get(quantity.series.table):  # else its absence is reported
            self.problems.append(file.problem(quantity, refusal.message))


def _under(data: Any, path: KeyPath) -> Mapping[str, Any]:
    for key in path:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, dict) else {}
