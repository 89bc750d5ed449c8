"""One section's rule, with its limits, refusals and figures, under each choice of readings."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised
from tacbook.equations import Expr, Quantity, Step, ties, trace
from tacbook.equations.amounts import as_reported, unit_of
from tacbook.equations.exporting import NodeList
from tacbook.errors import Finding
from tacbook.publish.companions.what_if.checks import exported_subjects
from tacbook.publish.companions.what_if.fields import fields
from tacbook.publish.companions.what_if.forms import form_of
from tacbook.report.recommendation.control_rule_figures import figures_to_draw, x_range
from tacbook.rules.calculating.bound_formulas import Sentence
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.open_ranges import RANGE_POINTS
from tacbook.rules.calculating.requirements import Requirement
from tacbook.rules.calculating.rule import Alert, Limit, Panel
from tacbook.rules.checks.year_values import Counterpart, counterparts, fixed_doubts
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.notes.alerts import alerts
from tacbook.rules.notes.gathering import doubt_as_note, fixed_notes, missed_figures, past_findings

# With more combinations of readings than this, they can be changed only one at a time.
_MOST_VARIANTS = 64
# A name in a message is a word with an underscore, or a word that stands before its value.
_NAME = re.compile(r"[\w.]*_\w+|[\w.]+(?= \($)")


def exported_section(calculation: Calculation) -> dict[str, Any]:
    """All that the page's scripts need in order to work one section again, as plain data."""
    graph, shared = NodeList(), _SharedItems()
    variants = {}
    for options, variant in _variants(calculation):
        exported = _Variant(variant, graph).exported(calculation)
        variants[" ".join(options)] = shared.positions(exported)
    chief = headline_limits(current_limits(calculation))
    limits = [_limit(calculation, limit, limit in chief) for limit in calculation.rule.limits]
    readings = [
        {
            "key": f"readings.{reading.name}",
            "name": capitalised(reading.meaning),
            "options": [[name, capitalised(words)] for name, words in reading.options.items()],
            "chosen": reading.chosen(calculation.section),
        }
        for reading in calculation.open_readings
    ]
    doubts = [doubt_as_note(doubt, calculation.section) for doubt in fixed_doubts(calculation)]
    return {
        "name": calculation.name,
        "title": capitalised(calculation.title),
        "given": calculation.given,
        "fields": list(fields(calculation)),
        "readings": readings,
        "limits": limits,
        "variants": variants,
        "shared": [json.loads(text) for text in shared.texts],
        "nodes": graph.nodes,
        "rangePoints": RANGE_POINTS,
        "subjects": exported_subjects(calculation),
        "fixed": _exported_notes([*fixed_notes(calculation), *past_findings(calculation), *doubts]),
        "ifUnchanged": _exported_notes(missed_figures(calculation)),
    }


def _exported_notes(notes: list[Finding]) -> list[tuple[str, bool, bool]]:
    """Notes as the page's script reads them."""
    return [(note.message, note.is_warning, note.is_evidence) for note in notes]


def _limit(calculation: Calculation, limit: Limit, is_chief: bool) -> dict[str, Any]:
    """A limit as the report gives it, against which the page shows a change."""
    step, decided = limit.step, calculation.standing.decided_limits
    return {
        "id": limit.name,
        "name": calculation.wording.meaning(step),
        "recommended": step.unit.reported(calculation.values.without_noise(step)),
        "decided": as_reported(step, decided[limit.name]) if limit.name in decided else "",
        "isListed": limit in calculation.rule.listed_limits,
        "isChief": is_chief,
        **form_of(step),
    }


def _variants(calculation: Calculation) -> Iterator[tuple[tuple[str, ...], Calculation]]:
    """Each choice of readings that the page offers, with the calculation under that choice."""
    readings = calculation.open_readings
    chosen = tuple(reading.chosen(calculation.section) for reading in readings)
    options_of_each = [reading.options for reading in readings]
    if math.prod(map(len, options_of_each)) <= _MOST_VARIANTS:
        choices = list(product(*options_of_each))
    else:
        choices = []
        for at, options in enumerate(options_of_each):
            choices += [(*chosen[:at], option, *chosen[at + 1 :]) for option in options]
    for choice in dict.fromkeys(choices):
        section = calculation.section
        for reading, option, own_option in zip(readings, choice, chosen, strict=True):
            if option != own_option:
                section = section.with_reading(reading.name, option)
        yield choice, calculation.with_section(section)


class _SharedItems:
    """The variants differ in little, so each of their items is stored once."""

    def __init__(self) -> None:
        self.texts: dict[str, int] = {}

    def positions(self, variant: dict[str, Any]) -> dict[str, Any]:
        """The variant, with each item replaced by its position among the stored ones."""
        positions: dict[str, Any] = {}
        for key, group in variant.items():
            if isinstance(group, dict):
                positions[key] = {name: self._position(item) for name, item in group.items()}
            else:
                positions[key] = [self._position(item) for item in group]
        return positions

    def _position(self, item: object) -> int:
        return self.texts.setdefault(json.dumps(item), len(self.texts))


class _Variant:
    """Exports the rule under one choice of readings.

    ``add`` puts a formula into the section's list of nodes, and gives its position there.
    """

    def __init__(self, calculation: Calculation, graph: NodeList) -> None:
        self.calc = calculation
        self.add = graph.add

    def exported(self, original: Calculation) -> dict[str, Any]:
        """Of the values given, it has only those that differ from the ``original``'s."""
        calc, rule = self.calc, self.calc.rule
        limit_steps = [limit.step for limit in rule.limits]
        quantities = trace.quantities_used([*limit_steps, *rule.evidence])
        given = {id: value for id, value in calc.given.items() if original.given.get(id) != value}
        return {
            "given": given,
            "limits": {limit.name: self._value(limit.step) for limit in rule.limits},
            "evidence": [self.add(formula) for formula in rule.evidence],
            "quantities": {quantity.id: self._described(quantity) for quantity in quantities},
            "requirements": [self._requirement(requirement) for requirement in rule.requirements],
            "alerts": [self._alert(alert) for alert in alerts(calc)],
            "counterparts": [self._counterpart(pair) for pair in counterparts(calc)],
            "open": [
                {
                    "id": open_range.quantity.id,
                    "name": calc.wording.meaning(open_range.quantity),
                    "low": self.add(open_range.low),
                    "high": self.add(open_range.high),
                }
                for open_range in rule.open_ranges
            ],
            "panels": [
                self._panel(panel) for figure in figures_to_draw(calc) for panel in figure.panels
            ],
        }

    def _requirement(self, requirement: Requirement) -> dict[str, Any]:
        blamed = requirement.blamed
        return {
            "node": self.add(requirement.condition),
            "about": self.calc.wording.meaning(blamed) if blamed else "",
            "id": blamed.id if blamed else None,
            "sentence": self._sentence(requirement.message()),
        }

    def _value(self, expr: Expr) -> dict[str, Any]:
        size = ties.size(expr)
        return {"node": self.add(expr), "size": self.add(size) if size else None, **form_of(expr)}

    def _alert(self, alert: Alert) -> dict[str, Any]:
        return {
            "sentence": self._sentence(alert.message()),
            "isWarning": alert.is_warning,
            "condition": self.add(alert.condition) if alert.condition else None,
            "along": [list(map(self.add, group)) for group in alert.along],
            "given": dict(alert.given),
            "id": alert.about.id if alert.about else None,
        }

    def _counterpart(self, pair: Counterpart) -> dict[str, Any]:
        is_limit = isinstance(pair.quantity, Step)
        name = self.calc.wording.meaning(pair.quantity)
        if is_limit:
            name += ", as the working group set it"
        return {
            "key": pair.id,
            "id": None if is_limit else pair.quantity.id,
            "name": name,
            "isMass": pair.quantity.unit.is_mass,
            "against": pair.against.replace("'", "’"),
            "isSlip": self.add(pair.is_slip),
            "nodes": [self.add(pair.value), self.add(pair.usual)],
            **form_of(pair.quantity),
        }

    def _in_words(self, text: str) -> str:
        """Put each key's meaning in its place, as a reader has not seen the year file."""
        procedure = self.calc.procedure
        known: dict[str, Quantity] = {
            each.id: each for each in (*procedure.parameters, *procedure.every_input)
        }
        known |= self.calc.rule.named

        def named(match: re.Match[str]) -> str:
            return (
                f"“{self.calc.wording.meaning(known[match[0]])}”" if match[0] in known else match[0]
            )

        return _NAME.sub(named, in_year(text, self.calc.year_name))

    def _described(self, quantity: Quantity) -> dict[str, Any]:
        described: dict[str, Any] = {"name": self.calc.wording.meaning(quantity)}
        if isinstance(quantity, Step) and quantity not in self.calc.rule.unlisted:
            described |= {"equation": quantity.number or quantity.part_of, **self._value(quantity)}
        return described

    def _sentence(self, sentence: Sentence) -> list[Any]:
        """A message in pieces: words, values, and conditions that pick out some years."""
        pieces: list[Any] = []
        for piece in sentence:
            if isinstance(piece, str):
                pieces.append(self._in_words(piece))
            elif isinstance(piece, Expr):
                pieces.append(self._value(piece))
            else:
                named = self.calc.year_name.of
                years = {str(named(year)): self.add(holds) for year, holds in piece.items()}
                pieces.append({"years": years})
        return pieces

    def _panel(self, panel: Panel) -> dict[str, Any]:
        first_name, first_curve = next(iter(panel.curves.items()))
        return {
            "against": panel.against.id,
            "moved": [quantity.id for quantity in panel.moved or [panel.against]],
            "caveat": panel.caveat,
            "node": self.add(panel.against),
            "range": x_range(self.calc, panel),
            "x": self._axis_title(panel.x_label or panel.against.meaning, panel.against),
            "y": self._axis_title(panel.y_label or first_name, first_curve),
            "curves": self._named_nodes(panel.curves),
            "marks": self._named_nodes(panel.marks),
        }

    def _axis_title(self, words: str, plotted: Expr) -> str:
        title, unit = in_year(words, self.calc.year_name), unit_of(plotted).symbol
        return f"{title} ({unit})" if unit else title

    def _named_nodes(self, formulas: Mapping[str, Expr]) -> list[list[Any]]:
        year = self.calc.year_name
        return [[in_year(name, year), self.add(formula)] for name, formula in formulas.items()]
