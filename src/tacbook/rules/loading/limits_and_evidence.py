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
    """Reads the parts of a file that refer to its quantities, once those are declared."""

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
        at_first_meeting = [limit for limit in self.limits if limit.is_listed and not limit.stage]
        if self.limits and all(limit.needs for limit in at_first_meeting):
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

    def _entries(self, group: str) -> list[tuple[str, Entry]]:
        """A group's entries with their names, less any that were dropped with none."""
        entries = self._stated.get(group, {})
        return [(name, entry) for name, entry in entries.items() if entry is not None]

    def _a_step(self, typed: Placed) -> str:
        return self._names.one_of(typed, self._steps, "an equation with one value")

    def _a_limit(self, typed: Placed) -> str:
        return self._names.one_of(typed, self._limits, "among the limits")

    def _an_input(self, typed: Placed) -> Input | None:
        """The input that is named. For a list of years, that is the latest."""
        inputs = dict(self._declared.inputs)
        for name, items in self._declared.lists.items():
            inputs[name] = items[0]
        return inputs.get(self._names.one_of(typed, inputs, "an input"))

    def _equations(self, entry: Entry) -> tuple[str, ...]:
        known = self._declared.equations
        return tuple(
            self._names.one_of(typed, known, "an equation") for typed in entry.get("equations", ())
        )

    def _carried(self) -> Iterator[Carried]:
        """The inputs that are last year's value of a limit."""
        for name, quantity in self._declared.inputs.items():
            entry = self._stated["inputs"][name]
            final = self._carried_limit(entry, "carried_from", quantity)
            initial = self._carried_limit(entry, "initial_from", quantity)
            if final or initial:
                yield Carried(entry.get("stock", ""), quantity, final, initial)

    def _carried_limit(self, entry: Entry, key: str, previous: Input) -> str:
        if key not in entry:
            return ""
        limit = self._a_limit(entry[key])
        self._check_same_unit(limit, previous, entry.at(key))
        return limit

    def _check_same_unit(self, limit: str, previous: Input, place: Place) -> None:
        equation = self._declared.equations.get(limit)
        if equation and equation.quantity.unit.is_mass != previous.unit.is_mass:
            self._reader.report(place, f"{previous.id} and {limit} must have the same unit")

    def _limit(self, name: str, entry: Entry) -> stated_as.StatedLimit:
        self._a_step(Placed(name, entry.place))
        previous = self._set_against(name, entry)
        revises = self._a_limit(entry["revises"]) if "revises" in entry else ""
        revised = self._limits.get(revises, {})
        if "needs" in revised:
            needs_the_same = "needs" in entry and entry["needs"].text == revised["needs"].text
            if not needs_the_same:
                self._reader.report(
                    entry.at("revises"), "must be a limit that is set in every year"
                )
        stage = self._stage_of(name)
        replaced = self._replacements(entry, stage)
        return stated_as.StatedLimit(
            name=name,
            previous=previous,
            stage=stage,
            revises=revises,
            starts_from=self._reader.optional(entry, "starts_from"),
            needs=self._an_input(entry["needs"]) if "needs" in entry else None,
            replaced=replaced,
            named=self._reader.message(entry["named"]) if "named" in entry else (),
            is_listed=entry.get("listed", True),
        )

    def _set_against(self, name: str, entry: Entry) -> Input | None:
        """The input with last year's limit: the one that it names, or one carried from it."""
        against = entry.get("against")
        if against is None:
            for carried in self.carried:
                if name in (carried.final, carried.initial):
                    return carried.previous
            return None
        if against.text == NONE:
            return None
        previous = self._an_input(against)
        if previous is not None:
            self._check_same_unit(name, previous, against.place)
        return previous

    def _replacements(self, entry: Entry, own_stage: int) -> dict[int, str]:
        """By stage, the equation that takes a limit's place, or "" if none does."""
        stated = dict(entry.get("replaced", {}))
        if june.REPLACED_KEY in entry:
            stated[june.REVISION.name] = entry[june.REPLACED_KEY]
        replaced = {}
        for stage_name, typed in stated.items():
            stage = self._stages.position(stage_name, typed.place)
            replaced[stage] = "" if typed.text == NONE else self._a_step(typed)
        if "replaced" in entry and any(stage <= own_stage for stage in replaced):
            self._reader.report(entry.at("replaced"), "expected a stage after the limit's own")
        return dict(sorted(replaced.items()))

    def _stage_of(self, name: str, later: tuple[str, ...] = ()) -> int:
        """The stage at which a limit is set: as stated, or that after the limit that it revises.

        ``later`` has the revisions by way of which it was reached, so that a circle is noticed.
        """
        entry = self._limits[name]
        stages = self._stages.every
        stated = self._stages.of(entry) or 0
        if "revises" not in entry or entry["revises"].text not in self._limits:
            return stated
        earlier = entry["revises"].text
        if earlier in (name, *later) or len(later) >= len(stages):
            raise entry.at("revises").refused("must be a limit of an earlier stage")
        before = self._stage_of(earlier, (*later, name))
        stage = stated or before + 1
        if not before < stage < len(stages):
            raise entry.at("revises").refused(
                f"must be a limit of an earlier stage, but {earlier} is set {stages[before].when}"
            )
        return stage

    def _requirement(self, name: str, entry: Entry) -> stated_as.StatedRequirement:
        reader = self._reader
        span = entry.get("each_year")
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
            self._reader.message(entry["advice"]) if "advice" in entry else (),
        )

    def _proviso(self, entry: Entry) -> str:
        self._equations(entry)  # only to check their names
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
        panels = [self._panel(entry)]
        if "beside" in entry:
            panels.append(self._panel(entry["beside"]))
        caption, number = entry.get("caption", ""), entry.get("number", "")
        return stated_as.StatedFigure(name, caption, number, tuple(panels))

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
