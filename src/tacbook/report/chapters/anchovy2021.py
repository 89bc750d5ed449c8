"""The comments, figure and evidence for the 2021 anchovy rule."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from tacbook.equations import Quantity
from tacbook.equations.amounts import amount, percent
from tacbook.report import tables
from tacbook.report.blocks import Block, Paragraph, Passage, Table
from tacbook.report.chapters.pelagic import PelagicChapter
from tacbook.report.markup import lowered, prose, symbol
from tacbook.rules import anchovy2021 as rule
from tacbook.rules import pelagic
from tacbook.rules.variation import bands


class Anchovy2021Chapter(PelagicChapter):
    @property
    def _critical_is_open(self) -> bool:
        return not self.calc.is_given(rule.critical_biomass)

    @property
    def _critical(self) -> str:
        return "the highest critical biomass" if self._critical_is_open else "the critical biomass"

    def reasons(self) -> Iterator[str]:
        if rule.tapered in self.calc.steps:
            outcome = "sets the TAC to zero" if self._is_zero() else "scales the TAC down"
            yield f"Anchovy biomass is below the critical biomass, so the metarule {outcome}."
        elif rule.smoothed in self.calc.steps:
            yield (
                "Anchovy biomass is in the zone just above the critical biomass, where the floor "
                "from last year’s TAC is eased."
            )
        else:
            yield self.constraint_reason("anchovy", rule.constrained)
        if self.calc.open_ranges:
            names = [prose(lowered(self.calc.meaning(r.quantity))) for r in self.calc.open_ranges]
            yield f"The result does not depend on the {' or the '.join(names)}."

    def commentary(self) -> Iterator[str]:
        position = self.position(rule.biomass, rule.critical_biomass, self._critical)
        yield f"The survey biomass of {self.amount(rule.biomass)} is {position}. {self._effect()}"

    def _is_zero(self) -> bool:
        return pelagic.ZERO_TAC in self.calc.applied(rule.tapered)

    def _effect(self) -> str:
        if rule.tapered in self.calc.steps:
            metarule = f"the Critical Biomass metarule, equation {self.equation(rule.tapered)},"
            if self._is_zero():
                share = percent(self.calc.value(rule.zero_below))
                return f"It is under {share} of that level, so {metarule} allows no catch."
            return (
                f"So {metarule} scales the TAC down from {self.amount(rule.before_taper)} to "
                f"{self.amount(rule.tac)}, whatever last year’s TAC was."
            )
        if rule.smoothed in self.calc.steps:
            return (
                f"Equation {self.equation(rule.unconstrained)} gives "
                f"{self.amount(rule.unconstrained)}, less than the floor of "
                f"{self.amount(rule.decrease_floor)} that last year’s TAC sets. This near the "
                f"critical biomass, equation {self.equation(rule.smoothed)} eases that floor: the "
                f"TAC of {self.amount(rule.tac)} lies between {self.amount(rule.at_critical)} at "
                f"the bottom of the smoothing zone and {self.amount(rule.at_top)} at its top."
            )
        return self.constraint_effect(
            rule.unconstrained, rule.constrained, rule.constraints, rule.previous_tac
        )

    def values_left_open(self) -> Passage:
        """Shows that the TAC is the same at the ends of the range of whatever was left out."""
        ranges = self.calc.open_ranges
        if not ranges:
            return Passage([])
        ends = [(self.calc.value(r.low), self.calc.value(r.high)) for r in ranges]
        corners = np.array(list(product(*ends)))
        changes = {r.quantity.id: corners[:, column] for column, r in enumerate(ranges)}
        (tacs,) = bands(self.calc, [rule.tac], changes)
        columns: list[Quantity] = [*(r.quantity for r in ranges), rule.tac]
        body = [list(map(amount, columns, row)) for row in np.c_[corners, tacs.settled]]
        tier = (
            " Every TAC from the two-tier threshold up sets the same floor, so that threshold is "
            "the top of the range for last year’s."
        )
        return Passage(
            [
                Paragraph(
                    f"{self.link('open', 'This table')} repeats the calculation at the ends of the "
                    "range of each value that is not given, and the TAC is the same between them."
                    + ("" if self.calc.is_given(rule.previous_tac) else tier)
                    + " The appendix is worked at the top of each range."
                ),
                Table(
                    self.label("open"),
                    "The TAC does not depend on what was left out.",
                    [prose(self.calc.meaning(each)) for each in columns],
                    "r" * len(columns),
                    body,
                ),
            ]
        )

    def control_rule_blocks(self) -> Iterator[Block]:
        yield Paragraph(
            f"{self.link('anchovy-rule', 'This figure')} shows the TAC that other survey results "
            "would have given."
        )
        name = "Highest critical biomass" if self._critical_is_open else "Critical biomass"
        band = " The band spans the TACs that the values left out could give."
        yield self.rule_figure(
            "anchovy",
            rule.biomass,
            {"TAC": rule.tac, "Before constraints (A.1)": rule.unconstrained},
            {name: rule.critical_biomass},
            f"The initial anchovy TAC for {self.year} against the November survey biomass."
            + (band if self.calc.open_ranges else ""),
            up_to_kt=4000,
        )

    def evidence_blocks(self) -> Iterator[Block]:
        if self._critical_is_open:
            yield Paragraph("The critical biomass is undecided, so its highest value is shown.")
        yield from self.threshold_blocks(
            {"November anchovy biomass": (rule.biomass, rule.critical_biomass)}
        )

    def parameters(self) -> Passage:
        """Table A1, which also holds the year's biomass."""
        table = tables.parameter_table(self.calc, number="A1")
        low, high = rule.CRITICAL_BIOMASS_RANGE_KT
        body = [
            [name, meaning, value.replace("undecided", f"{low}–{high}\u00a0kt")]
            for name, meaning, value in table.rows
        ]
        observed = tables.own_unit(rule.biomass, self.calc.value(rule.biomass))
        after_q = self.calc.procedure.parameters.index(rule.formula.q) + 1
        body.insert(after_q, [symbol(rule.biomass), self.calc.meaning(rule.biomass), observed])
        return Passage([replace(table, rows=body)])


CHAPTER = Anchovy2021Chapter
