"""The keys that are typed in one section of a year file, and the problems with them."""

from collections.abc import Iterable, Mapping
from typing import Any

from tacbook.equations import Parameter, Quantity
from tacbook.errors import Finding, Place
from tacbook.inputs.yaml_tree import KeyPath, Tree, dotted
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.definition.value_keys import name_in_formulas
from tacbook.years.file_form import group_of, spellings


class TypedSection:
    """One section as it was typed. Every path of keys is from the section's own key.

    ``data`` has the values that the form accepted. ``places`` gathers where each value was typed,
    by its id, and ``problems`` gathers what is wrong.
    """

    def __init__(
        self, name: str, procedure: Procedure, data: dict[str, Any], tree: Tree, file_name: str
    ) -> None:
        self.name = name
        self.procedure = procedure
        self.data = data
        self.tree = tree
        self._file_name = file_name
        self.places: dict[str, Place] = {}
        self.problems: list[Finding] = []

    def keys_under(self, path: KeyPath) -> Mapping[str, Any]:
        """Everything that is typed under a path, whether or not the form accepted it."""
        return _under(self.tree.data, (self.name, *path))

    def accepted_under(self, path: KeyPath) -> Mapping[str, Any]:
        """The values under a path that the form accepted."""
        return _under(self.data, path)

    def report(self, path: KeyPath, message: str) -> None:
        """Add a problem with the key at this path."""
        self.problems.append(self.tree.problem((self.name, *path), message))

    def note_place(self, id: str, path: KeyPath) -> None:
        """Remember where a value was typed, for any later warning about it."""
        place = self.tree.place((self.name, *path))
        self.places[id] = place._replace(file=self._file_name)

    def keys_for(self, quantity: Quantity, parent: KeyPath) -> list[str]:
        """Those spellings of a quantity's key that are typed under ``parent``."""
        return [key for key in spellings(quantity) if key in self.keys_under(parent)]

    def value(self, quantity: Quantity, parent: KeyPath) -> Any:
        """A quantity's value under ``parent``, or None if it is absent or was refused."""
        keys = self.keys_for(quantity, parent)
        if not keys:
            return None
        group = "decision.limits" if parent[-1:] == ("limits",) else dotted(parent)
        name = name_in_formulas(quantity.id)
        self.note_place(f"{group}.{name}" if group else name, (*parent, keys[0]))
        if len(keys) > 1:
            self.report((*parent, keys[1]), f"is given twice, also as {keys[0]}; keep only one")
        return self.accepted_under(parent).get(keys[0])

    def values(self, quantities: Iterable[Quantity], parent: KeyPath) -> dict[str, Any]:
        """The values, by id, of those of these quantities that are given under ``parent``."""
        values = {}
        for quantity in quantities:
            value = self.value(quantity, (*parent, *group_of(quantity)))
            if value is not None:
                values[quantity.id] = value
        return values

    def path_of(self, quantity: Quantity) -> KeyPath:
        """The key at which an input or a parameter is typed, or should be."""
        parent = ("parameters",) if isinstance(quantity, Parameter) else group_of(quantity)
        if parent and parent[0] in self.procedure.lists:
            return parent
        keys = self.keys_for(quantity, parent) or list(spellings(quantity))
        return (*parent, keys[0])


def _under(data: Any, path: KeyPath) -> Mapping[str, Any]:
    for key in path:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, dict) else {}
