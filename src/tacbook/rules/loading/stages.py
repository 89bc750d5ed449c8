"""The stages that a procedure file declares, and those that its entries name."""

from tacbook.base.words import listed
from tacbook.errors import Place, quoted
from tacbook.inputs.forms import Entry
from tacbook.rules.definition import june
from tacbook.rules.definition.calendar import INITIAL, Stage, declared_stage
from tacbook.rules.definition.procedure import Procedure
from tacbook.rules.formulas.reader import FormulaReader

MOST_REVISIONS = 12
# For a note on a revision that the procedure does not make.
NEVER = MOST_REVISIONS + 1
_TAKEN = (
    "exceptional_circumstances",
    "reason",
    "limits",
    "checklist",
    INITIAL.name,
    june.BEFORE.name,
)


class Stages:
    """A procedure's stages, each of which goes by its position in ``every``.

    That has the first meeting and then each revision.
    """

    def __init__(self, stated: Entry, parent: Procedure | None, reader: FormulaReader) -> None:
        self._reader = reader
        declared = stated.get("stages", {})
        if len(declared) > MOST_REVISIONS:
            raise stated.at("stages").refused(f"has more than the limit of {MOST_REVISIONS}")
        for name in declared.keys() & _TAKEN:
            reader.report(declared.at(name), "is a name that tacbook uses; choose another")
        own = {
            name: declared_stage(name, entry.get("means", f"the {name} revision".replace("_", " ")))
            for name, entry in declared.items()
        }
        is_inherited = bool(declared) and parent is not None and parent.stages[0] == june.BEFORE
        self._is_undeclared = not declared
        if is_inherited or (not declared and _has_a_revision(stated)):
            second = own.pop(june.REVISION.name, june.REVISION)
            self.every: tuple[Stage, ...] = (june.BEFORE, second, *own.values())
        else:
            self.every = (INITIAL, *own.values())

    def of(self, entry: Entry) -> int | None:
        """The stage that an entry names, if it names one."""
        return self.position(entry["stage"], entry.at("stage")) if "stage" in entry else None

    def position(self, name: str, place: Place) -> int:
        """The position of the stage with this name. An unknown name is reported."""
        names = [each.name for each in self.every]
        if name in (INITIAL.name, june.BEFORE.name):
            return 0
        if name in names:
            return names.index(name)
        if self._is_undeclared and name == june.REVISION.name:
            return NEVER
        known = f"expected {listed(names, 'or')}" if len(names) > 1 else "the file has none"
        self._reader.report(place, f"{quoted(name)} is not a stage; {known}. Declare it in stages:")
        return 0


def _has_a_revision(stated: Entry) -> bool:
    """Whether a file that declares no stages uses the mid-year revision all the same."""
    entries = (*stated.get("inputs", {}).values(), *stated.get("limits", {}).values())
    return any("revises" in each or each.get("stage") == june.REVISION.name for each in entries)
