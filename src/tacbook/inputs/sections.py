"""From a procedure's validated keys to its Section, or to the problems that prevent one."""

from collections.abc import Iterable, Iterator
from typing import Any

from tacbook.equations import Parameter, Quantity
from tacbook.errors import Problem
from tacbook.inputs.schema import spellings
from tacbook.inputs.yaml_tree import KeyPath, Tree
from tacbook.procedures.calculation import Calculation
from tacbook.procedures.definition import Procedure, in_year
from tacbook.procedures.refusals import refusals
from tacbook.procedures.section import Section


class SectionReader:
    def __init__(self, procedure: Procedure, year: int, data: dict[str, Any], tree: Tree) -> None:
        self.procedure = procedure
        self.year = year
        self.data = data
        self.tree = tree
        self.problems: list[Problem] = []

    def read(self) -> Section:
        """As much of the section as is good. ``problems`` then has what is wrong with it."""
        procedure = self.procedure
        section = Section(
            self.year,
            inputs=self._values(procedure.inputs, ()),
            parameters=self._values(procedure.parameters, ("parameters",)),
            published=self._values(procedure.whole_rule.steps, ("published",)),
            source=self.data.get("source", ""),
            comment=self.data.get("comment", ()),
        )
        for path, message in self._refusals(section):
            self._report(path, message)
        return section

    def _report(self, path: KeyPath, message: str) -> None:
        self.problems.append(self.tree.problem((self.procedure.name, *path), message))

    def _values(self, quantities: Iterable[Quantity], parent: KeyPath) -> dict[str, Any]:
        group: Any = self.data
        for key in parent:
            group = group.get(key, {})
        found = {}
        for quantity in quantities:
            keys = self._keys_typed(quantity, parent)
            if len(keys) > 1:
                self._report(
                    (*parent, keys[1]), f"is given twice, also as {keys[0]}; keep only one"
                )
            if keys and keys[0] in group:
                found[quantity.id] = group[keys[0]]
        return found

    def _keys_typed(self, quantity: Quantity, parent: KeyPath) -> list[str]:
        group = self.tree.data
        for key in (self.procedure.name, *parent):
            group = group.get(key) if isinstance(group, dict) else None
        return [key for key in spellings(quantity) if isinstance(group, dict) and key in group]

    def _path(self, quantity: Quantity) -> KeyPath:
        parent = ("parameters",) if isinstance(quantity, Parameter) else ()
        return (*parent, [*self._keys_typed(quantity, parent), *spellings(quantity)][0])

    def _refusals(self, section: Section) -> Iterator[tuple[KeyPath, str]]:
        for each in self.procedure.inputs:
            if each.required and each.id not in section.inputs:
                yield self._path(each), f"is missing; expected: {in_year(each.meaning, self.year)}"
        for refusal in refusals(Calculation(self.procedure, section)):
            yield () if refusal.quantity is None else self._path(refusal.quantity), refusal.message
