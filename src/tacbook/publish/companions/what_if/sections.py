"""One section's rule, with its limits, refusals and figures, under each choice of readings."""

import json
import math
import re
from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import Any

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised
from tacbook.equations import Expr, Quantity, Step, ties, trace
from tacbook.equations.amounts import as_reported, unit_of
from tacbook.equations.exporting import NodeList
from tacbook.publish.companions.what_if.checks import exported_subjects
from tacbook.publish.companions.what_if.fields import fields
from tacbook.publish.companions.what_if.forms import form_of
from tacbook.report.recommendation.control_rule_figures import figures_to_draw, x_range
from tacbook.rules.calculating.bound_formulas import Sentence
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.open_ranges import RANGE_POINTS
from tacbook.rules.calculating.rule import Panel
from tacbook.rules.checks.year_values import Counterpart, counterparts, fixed_doubts
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.notes.alerts import Alert, alerts
from tacbook.rules.notes.gathering import doubt_as_note, fixed_notes, missed_figures, past_findings

# With more combinations of readings than this, they can be changed only one at a time.
_MOST_VARIANTS = 64
# One with an underscore, or one that stands before its value.
_NAME = re.compile(r"[\w.]*_\w+|[\w.]+(?= \($)")


def exported_section(calculation: Calculation) -> dict[str, Any]:
    graph, chief = NodeList(), headline_limits(current_limits(calculation))
    shared = _Shared()
    variants = {
        " ".join(options): shared.positions(_Variant(each, graph).exported(calculation))
        for options, each in _variants(calculation)
    }
    decided = calculation.decided_limits
    limits = [
        {
            "id": limit.name,
            "name": calculation.meaning(limit.step),
            "recommended": limit.step.unit.reported(calculation.values.without_noise(limit.step)),
            "decided": as_reported(limit.step, decided[limit.name])
            if limit.name in decided
            else "",
            "isListed": limit in calculation.rule.listed_limits,
            "isChief": limit in chief,
            **form_of(limit.step),
        }
        for limit in calculation.rule.limits
    ]
    readings = [
        {
            "key": f"readings.{each.name}",
            "name": capitalised(each.meaning),
            "options": [[name, capitalised(words)] for name, words in each.options.items()],
            "chosen": each.chosen(calculation.section),
        }
        for each in calculation.open_readings
    ]
    return {
        "name": calculation.name,
        "title": capitalised(calculation.title),
        "given": calculation.given,
        "fields": list(fields(calculation)),
        "readings": readings,
        "limits": limits,
        "variants": variants,
        "shared": list(map(json.loads, shared.texts)),
        "nodes": graph.nodes,
        "rangePoints": RANGE_POINTS,
        "subjects": exported_subjects(calculation),
        "fixed": [
            *fixed_notes(calculation),
            *past_findings(calculation),
            *(doubt_as_note(e, calculation.section) for e in fixed_doubts(calculation)),
        ],
        "ifUnchanged": list(missed_figures(calculation)),
    }


def _variants(calculation: Calculation) -> Iterator[tuple[tuple[str, ...], Calculation]]:
    readings, section = calculation.open_readings, calculation.section
    chosen = tuple(each.chosen(section) for each in readings)
    if math.prod(len(each.options) for each in readings) <= _MOST_VARIANTS:
        choices = list(product(*(each.options for each in readings)))
    else:
        choices = [
            (*chosen[:at], option, *chosen[at + 1 :])
            for at, each in enumerate(readings)
            for option in each.options
        ]
    for options in dict.fromkeys(choices):
        changes = [(r.name, o) for r, o, c in zip(readings, options, chosen, strict=True) if o != c]
        changed = reduce(lambda so_far, each: so_far.with_reading(*each), changes, section)
        yield options, calculation.with_section(changed)


class _Shared:
    """The variants differ in little, so each of their items is stored once."""

    def __init__(self) -> None:
        self.texts: dict[str, int] = {}

    def positions(self, variant: dict[str, Any]) -> dict[str, Any]:
        return {
            key: {name: self._position(each) for name, each in group.items()}
            if isinstance(group, dict)
            else list(map(self._position, group))
            for key, group in variant.items()
        }

    def _position(self, item: object) -> int:
        return self.texts.setdefault(json.dumps(item), len(self.texts))


class _Variant:
    def __init__(self, calculation: Calculation, graph: NodeList) -> None:
        self.calc, self.add = calculation, graph.add

    def exported(self, original: Calculation) -> dict[str, Any]:
        calc, rule, add = self.calc, self.calc.rule, self.add
        quantities = trace.quantities_used([*(each.step for each in rule.limits), *rule.evidence])
        return {
            "given": {id: v for id, v in calc.given.items() if original.given.get(id) != v},
            "limits": {each.name: self._value(each.step) for each in rule.limits},
            "evidence": list(map(add, rule.evidence)),
            "quantities": {each.id: self._described(each) for each in quantities},
            "requirements": [
                {
                    "node": add(each.condition),
                    "about": calc.meaning(each.blamed) if each.blamed else "",
                    "id": each.blamed and each.blamed.id,
                    "sentence": self._sentence(each.message()),
                }
                for each in rule.requirements
            ],
            "alerts": list(map(self._alert, alerts(calc))),
            "counterparts": list(map(self._counterpart, counterparts(calc))),
            "open": [
                {"id": each.quantity.id, "name": calc.meaning(each.quantity)}
                | {"low": add(each.low), "high": add(each.high)}
                for each in rule.open_ranges
            ],
            "panels": [self._panel(p) for each in figures_to_draw(calc) for p in each.panels],
        }

    def _value(self, expr: Expr) -> dict[str, Any]:
        size = ties.size(expr)
        return {"node": self.add(expr), "size": size and self.add(size), **form_of(expr)}

    def _alert(self, alert: Alert) -> dict[str, Any]:
        return {
            "sentence": self._sentence(alert.message()),
            "isWarning": alert.is_warning,
            "condition": alert.condition and self.add(alert.condition),
            "along": [list(map(self.add, group)) for group in alert.along],
            "given": dict(alert.given),
            "id": alert.about and alert.about.id,
        }

    def _counterpart(self, pair: Counterpart) -> dict[str, Any]:
        is_limit = isinstance(pair.quantity, Step)
        return {
            "key": pair.id,
            "id": None if is_limit else pair.quantity.id,
            "name": self.calc.meaning(pair.quantity) + ", as the working group set it" * is_limit,
            "isMass": pair.quantity.unit.is_mass,
            "against": pair.against.replace("'", "’"),
            "isSlip": self.add(pair.is_slip),
            "nodes": [self.add(pair.value), self.add(pair.usual)],
            **form_of(pair.quantity),
        }

    def _in_words(self, text: str) -> str:
        """A reader of the page has not seen the keys of a year file."""
        procedure = self.calc.procedure
        known: dict[str, Quantity] = {
            each.id: each for each in (*procedure.parameters, *procedure.every_input)
        }
        known |= self.calc.rule.named

        def named(match: re.Match[str]) -> str:
            return f"“{self.calc.meaning(known[match[0]])}”" if match[0] in known else match[0]

        return _NAME.sub(named, in_year(text, self.calc.year_name))

    def _described(self, quantity: Quantity) -> dict[str, Any]:
        found: dict[str, Any] = {"name": self.calc.meaning(quantity)}
        if isinstance(quantity, Step) and quantity not in self.calc.rule.unlisted:
            found |= {"equation": quantity.number or quantity.part_of, **self._value(quantity)}
        return found

    def _sentence(self, sentence: Sentence) -> list[Any]:
        return [
            self._in_words(piece)
            if isinstance(piece, str)
            else self._value(piece)
            if isinstance(piece, Expr)
            else {"years": {year: self.add(holds) for year, holds in piece.items()}}
            for piece in sentence
        ]

    def _panel(self, panel: Panel) -> dict[str, Any]:
        def titled(words: str, expr: Expr) -> str:
            symbol = unit_of(expr).symbol
            return in_year(words, year) + (f" ({symbol})" if symbol else "")

        year, (name, first) = self.calc.year_name, next(iter(panel.curves.items()))
        return {
            "against": panel.against.id,
            "moved": [each.id for each in panel.moved or [panel.against]],
            "caveat": panel.caveat,
            "node": self.add(panel.against),
            "range": x_range(self.calc, panel),
            "x": titled(panel.x_label or panel.against.meaning, panel.against),
            "y": titled(panel.y_label or name, first),
            "curves": [[in_year(n, year), self.add(each)] for n, each in panel.curves.items()],
            "marks": [[in_year(n, year), self.add(each)] for n, each in panel.marks.items()],
        }
