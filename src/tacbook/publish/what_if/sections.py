"""One section's rule, with its limits, refusals and figures, under each choice of readings."""

import math
from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import Any

from tacbook.analysis.effects import current_limits, headline_limits
from tacbook.base.words import capitalised
from tacbook.equations import Expr, Quantity, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import as_reported, unit_of
from tacbook.equations.exporting import NodeList
from tacbook.publish.what_if.fields import fields
from tacbook.report.control_rule_figures import figures_to_draw, x_range
from tacbook.rules.calculation import RANGE_POINTS, Calculation
from tacbook.rules.definition import SAME_WITHIN, in_year
from tacbook.rules.rule import Panel, Sentence

# With more combinations of readings than this, they can be changed only one at a time.
_MOST_VARIANTS = 64


def exported_section(calculation: Calculation) -> dict[str, Any]:
    graph, chief = NodeList(), headline_limits(current_limits(calculation))
    variants = {
        " ".join(options): _Variant(each, graph).exported(calculation)
        for options, each in _variants(calculation)
    }
    decided = calculation.section.decided_limits
    limits = [
        {
            "id": limit.name,
            "name": calculation.meaning(limit.step),
            "recommended": calculation.reported(limit.step),
            "decided": as_reported(limit.step, decided[limit.name])
            if limit.name in decided
            else "",
            "isListed": limit in calculation.rule.listed_limits,
            "isChief": limit in chief,
            **_form(limit.step),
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
        "title": capitalised(calculation.procedure.title),
        "given": calculation.given,
        "fields": list(fields(calculation)),
        "readings": readings,
        "limits": limits,
        "variants": variants,
        "nodes": graph.nodes,
        "rangePoints": RANGE_POINTS,
        "sameWithin": SAME_WITHIN,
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


def _form(expr: Expr) -> dict[str, Any]:
    """How to write its value, in the unit of the results."""
    inside, unit = nodes.bare(expr), unit_of(expr)
    is_rounded = unit.is_mass and not isinstance(inside, Quantity)
    decimals = inside.reported_decimals if isinstance(inside, Step) else 0 if is_rounded else None
    return {"shift": unit.tonnes_exponent or 0, "decimals": decimals, "unit": unit.reported_symbol}


class _Variant:
    def __init__(self, calculation: Calculation, graph: NodeList) -> None:
        self.calc, self.add = calculation, graph.add

    def exported(self, original: Calculation) -> dict[str, Any]:
        calc, rule, add = self.calc, self.calc.rule, self.add
        quantities = trace.quantities_used([*(each.step for each in rule.limits), *rule.evidence])
        return {
            "given": {id: v for id, v in calc.given.items() if original.given.get(id) != v},
            "limits": {each.name: add(each.step) for each in rule.limits},
            "evidence": list(map(add, rule.evidence)),
            "quantities": {each.id: self._described(each) for each in quantities},
            "requirements": [
                {
                    "node": add(each.condition),
                    "about": calc.meaning(each.blamed) if each.blamed else "",
                    "sentence": self._sentence(each.message()),
                }
                for each in rule.requirements
            ],
            "warnings": [
                {
                    "node": add(each.condition),
                    "steps": [s.id for name in each.equations for s in rule.steps_of[name]],
                    "sentence": self._sentence(each.message()),
                }
                for each in rule.remarks
                if each.is_warning and each.condition is not None
            ],
            "open": [
                {"id": each.quantity.id, "name": calc.meaning(each.quantity)}
                | {"low": add(each.low), "high": add(each.high)}
                for each in rule.open_ranges
            ],
            "panels": [self._panel(p) for each in figures_to_draw(calc) for p in each.panels],
        }

    def _described(self, quantity: Quantity) -> dict[str, Any]:
        found: dict[str, Any] = {"name": self.calc.meaning(quantity)}
        if isinstance(quantity, Step) and quantity not in self.calc.rule.unlisted:
            found |= {"equation": quantity.number or quantity.part_of, **_form(quantity)}
        return found

    def _sentence(self, sentence: Sentence) -> list[Any]:
        return [
            in_year(piece, self.calc.year)
            if isinstance(piece, str)
            else {"node": self.add(piece), **_form(piece)}
            if isinstance(piece, Expr)
            else {"years": {year: self.add(holds) for year, holds in piece.items()}}
            for piece in sentence
        ]

    def _panel(self, panel: Panel) -> dict[str, Any]:
        def titled(words: str, expr: Expr) -> str:
            symbol = unit_of(expr).symbol
            return in_year(words, year) + (f" ({symbol})" if symbol else "")

        year, (name, first) = self.calc.year, next(iter(panel.curves.items()))
        return {
            "against": panel.against.id,
            "node": self.add(panel.against),
            "range": x_range(self.calc, panel),
            "x": titled(panel.x_label or panel.against.meaning, panel.against),
            "y": titled(panel.y_label or name, first),
            "curves": [[in_year(n, year), self.add(each)] for n, each in panel.curves.items()],
            "marks": [[in_year(n, year), self.add(each)] for n, each in panel.marks.items()],
        }
