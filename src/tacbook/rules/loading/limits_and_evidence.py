"""What a procedure file says about its quantities: its limits, requirements, notes and figures."""

from collections.abc import Iterator

from tacbook.equations import Input
from tacbook.errors import Place
from tacbook.inputs.forms import Entry, Placed
from tacbook.rules.definition import june
from tacbook.rules.definition import procedure as stated_as
from tacbook.rules.definition.courses import Carried
from tacbook.rules.definition.file_values import NONE
from tacbook.rules.formulas.names import Names
from tacbook.rules.formulas.reader import FormulaReader
from tacbook.rules.loading.intervals import read_projections
from tacbook.rules.loading.quantities import Declarations
from tacbook.rules.loading.stages import Stages

MOST_CURVES = 3


class Provisions:
    def __init__(
        self,
        stated: Entry,
        declared: Declarations,
        stages: Stages,
        reader: FormulaReader,
        names: Names,
    ) -> None:
        self._stages = stages
        self._stated = stated
        self._declared = declared
        self._reader = reader
        self._names = names
        self._steps = {name for name, each in declared.equations.items() if not each.each_year}
        self._limits: Entry = stated.get("limits", {})
        if "limits" in stated and not self._limits:
            reader.report(stated.at("limits"), "is empty; expected the names of its limits")
        self.carried = tuple(self._carried())
        self.limits = tuple(self._limit(*each) for each in self._limits.items())
        if self.limits and all(e.stage or e.needs or not e.is_listed for e in self.limits):
            reader.report(stated.at("limits"), "has none that is set in every year")
        self.only = tuple(map(self._a_limit, stated.get("only", ())))
        self.evidence = {
            self._a_step(Placed(name, entry.place)): reader.optional(entry, "when")
            for name, entry in self._entries("evidence")
        }
        self.requirements = tuple(
            self._requirement(name, variant)
            for name, entry in self._entries("requirements")
            for variant in reader.variants(entry)
        )
        self.notes = tuple(
            self._note(variant)
            for _, entry in self._entries("notes")
            for variant in reader.variants(entry)
        )
        self.provisos = tuple(self._proviso(entry) for _, entry in self._entries("provisos"))
        self.readings = tuple(self._reading(*each) for each in self._entries("readings"))
        self.thresholds = {
            name: (reader.required(entry, "value"), reader.required(entry, "threshold"))
            for name, entry in self._entries("thresholds")
        }
        self.projections = tuple(
            read_projections(
                self._entries("projections"), declared.inputs.values(), declared.tables, reader
            )
        )
        self.figures = tuple(self._figure(*each) for each in self._entries("figures"))
        self.review = self._review(stated["review"]) if "review" in stated else None

    def _entries(self, key: str) -> list[tuple[str, Entry]]:
        return [pair for pair in self._stated.get(key, {}).items() if pair[1] is not None]

    def _a_step(self, typed: Placed) -> str:
        return self._names.one_of(typed, self._steps, "an equation with one value")

    def _a_limit(self, typed: Placed) -> str:
        return self._names.one_of(typed, self._limits, "among the limits")

    def _an_input(self, typed: Placed) -> Input | None:
        inputs = {**self._declared.inputs, **{k: v[0] for k, v in self._declared.lists.items()}}
        return inputs.get(self._names.one_of(typed, inputs, "an input"))

    def _equations(self, entry: Entry) -> tuple[str, ...]:
        known = self._declared.equations
        return tuple(
            self._names.one_of(e, known, "an equation") for e in entry.get("equations", ())
        )

    def _carried(self) -> Iterator[Carried]:
        for name, quantity in self._declared.inputs.items():
            entry = self._stated["inputs"][name]
            keys = ("carried_from", "initial_from")
            final, initial = (self._a_limit(entry[key]) if key in entry else "" for key in keys)
            for key in (each for each in keys if each in entry):
                self._check_same_unit(entry[key].text, quantity, entry.at(key))
            if final or initial:
                yield Carried(entry.get("stock", ""), quantity, final, initial)

    def _check_same_unit(self, limit: str, previous: Input, place: Place) -> None:
        equation = self._declared.equations.get(limit)
        if equation and equation.quantity.unit.is_mass != previous.unit.is_mass:
            self._reader.report(place, f"{previous.id} and {limit} must have the same unit")

    def _limit(self, name: str, entry: Entry) -> stated_as.StatedLimit:
        self._a_step(Placed(name, entry.place))
        previous = next((c.previous for c in self.carried if name in (c.final, c.initial)), None)
        if against := entry.get("against"):
            previous = None if against.text == NONE else self._an_input(against)
            if previous is not None:
                self._check_same_unit(name, previous, against.place)
        revises = self._a_limit(entry["revises"]) if "revises" in entry else ""
        revised = self._limits.get(revises, {})
        needs = {each["needs"].text if "needs" in each else "" for each in (entry, revised)}
        if "needs" in revised and len(needs) > 1:
            self._reader.report(entry.at("revises"), "must be a limit that is set in every year")
        stage = self._stage_of(name)
        replacing = dict(entry.get("replaced", {}))
        if june.REPLACED_KEY in entry:
            replacing[june.REVISION.name] = entry[june.REPLACED_KEY]
        replaced = {
            self._stages.position(when, typed.place): ""
            if typed.text == NONE
            else self._a_step(typed)
            for when, typed in replacing.items()
        }
        if "replaced" in entry and min(replaced, default=stage + 1) <= stage:
            self._reader.report(entry.at("replaced"), "expected a stage after the limit's own")
        return stated_as.StatedLimit(
            name,
            previous,
            stage,
            revises,
            self._reader.optional(entry, "starts_from"),
            self._an_input(entry["needs"]) if "needs" in entry else None,
            dict(sorted(replaced.items())),
            self._reader.message(entry["named"]) if "named" in entry else (),
            entry.get("listed", True),
        )

    def _stage_of(self, name: str, later: tuple[str, ...] = ()) -> int:
        """Unless it says, a limit is set at the stage after that of the limit that it revises."""
        entry, every = self._limits[name], self._stages.every
        stated = self._stages.of(entry) or 0
        if "revises" not in entry or (earlier := entry["revises"].text) not in self._limits:
            return stated
        if earlier in (name, *later) or len(later) >= len(every):
            raise entry.at("revises").refused("must be a limit of an earlier stage")
        before = self._stage_of(earlier, (*later, name))
        if not before < (stated or before + 1) < len(every):
            raise entry.at("revises").refused(
                f"must be a limit of an earlier stage, but {earlier} is set {every[before].when}"
            )
        return stated or before + 1

    def _requirement(self, name: str, entry: Entry) -> stated_as.StatedRequirement:
        reader, span = self._reader, entry.get("each_year")
        years = None
        if span is not None:
            years = reader.required(span, "from"), reader.required(span, "to")
            self._names.note_years(*years)
        return stated_as.StatedRequirement(
            name,
            reader.required(entry, "holds"),
            reader.optional(entry, "when"),
            reader.optional(entry, "about"),
            reader.message(entry["otherwise"]) if "otherwise" in entry else (),
            years,
            tuple(map(self._a_limit, entry.get("limits", ()))),
        )

    def _note(self, entry: Entry) -> stated_as.StatedNote:
        texts = [entry[key] for key in ("note", "warning") if key in entry]
        if len(texts) != 1:
            self._reader.report(entry.place, "expected either note: or warning:, with its words")
        return stated_as.StatedNote(
            self._reader.message(texts[0]) if texts else (),
            "warning" in entry,
            self._reader.optional(entry, "when"),
            self._equations(entry),
            self._stages.of(entry),
        )

    def _proviso(self, entry: Entry) -> str:
        self._equations(entry)
        return str(entry.get("says", ""))

    def _reading(self, name: str, entry: Entry) -> stated_as.Reading:
        options = dict(entry.get("options", {}))
        if "options" in entry:
            if not ("sets" in entry and self._names.is_defined(name)):  # no formula need name it
                self._names.define(name, entry.place)
            if len({each.lower() for each in options}) < max(len(options), 2):
                self._reader.report(entry.at("options"), "expected two or more different options")
            if not name.isidentifier():
                self._reader.report(entry.place, "has options, so needs a name without spaces")
        sets = {}
        for option, values in entry.get("sets", {}).items():
            self._names.one_of(Placed(option, values.place), options, "an option")
            sets[option] = self._parameter_values(values)
        text = entry.get("says", "")
        meaning = entry.get("means", name.replace("_", " "))
        return stated_as.Reading(name, meaning, text, self._equations(entry), options, sets)

    def _parameter_values(self, values: Entry) -> dict[str, float]:
        """The values that one option of a reading gives to parameters."""
        known = {each.id: each.allowed for each in self._declared.parameters}
        for name, value in values.items():
            self._names.one_of(Placed(name, values.at(name)), known, "a parameter")
            if name in known and value not in known[name]:
                expected = f"expected a number {known[name].describe()}"
                self._reader.report(values.at(name), f"is out of bounds; {expected}")
        return dict(values)

    def _figure(self, name: str, entry: Entry) -> stated_as.StatedFigure:
        panels = tuple(
            self._panel(each) for each in (entry, entry.get("beside")) if each is not None
        )
        caption, number = entry.get("caption", ""), entry.get("number", "")
        return stated_as.StatedFigure(name, caption, number, panels)

    def _panel(self, entry: Entry) -> stated_as.StatedPanel:
        curves = self._reader.by_label(entry, "draw")
        if not 1 <= len(curves) <= MOST_CURVES:
            self._reader.report(entry.at("draw"), f"expected 1 to {MOST_CURVES} curves under draw")
        return stated_as.StatedPanel(
            self._reader.required(entry, "against"),
            curves,
            self._reader.by_label(entry, "marks"),
            entry.get("up_to", 0),
            entry.get("x_label", ""),
            entry.get("y_label", ""),
        )

    def _review(self, entry: Entry) -> stated_as.Review:
        return stated_as.Review(
            entry.get("adopted"),
            entry.get("appendix", ""),
            entry.get("checklist", ()),
            entry.get("guidance", ""),
        )
