"""A rule as spreadsheet formulas: which cells it needs, their names, and what each one holds."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import TypeAlias

from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.presence import fallible_steps
from tacbook.equations.rounding import TRUSTED_DIGITS
from tacbook.equations.spreadsheet import Spreadsheet
from tacbook.publish.companions.workbook.cells import NO_VALUE
from tacbook.publish.companions.workbook.names import DefinedNames
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.definition.series import Observation

# What a check says. Any but the first stands in place of the limits.
OK = "ok"
CHECK_INPUTS = "check inputs"
OUTSIDE_RANGE = "outside range"
INPUT_NEEDED = "input needed"

# For each input that is left open, one end of its range.
Corner: TypeAlias = dict[Quantity, Expr]


class RuleFormulas:
    """The formulas for one section. They refer to cells by name, so they suit any layout."""

    def __init__(self, calculation: Calculation, names: DefinedNames) -> None:
        self._calc = calculation
        self._names = names
        rule = calculation.rule
        self.limits = dict.fromkeys(limit.step for limit in rule.limits)
        self.open_ranges = {open_range.quantity: open_range for open_range in rule.open_ranges}

        conditions = [requirement.condition for requirement in rule.requirements]
        roots: list[Expr] = [*self.limits, *rule.evidence, *conditions]
        for open_range in rule.open_ranges:
            roots += [open_range.low, open_range.high]
        needed = trace.quantities_used(roots)
        every_step = [quantity for quantity in needed if isinstance(quantity, Step)]
        self.steps = list(dict.fromkeys([*calculation.steps, *every_step]))  # this year's first
        self.givens = dict.fromkeys(
            quantity for quantity in needed if isinstance(quantity, Input | Parameter)
        )

        self._may_be_blank = self._givens_that_may_be_blank(conditions)
        self._may_be_absent = self._may_be_blank - set(self.open_ranges)
        for step in every_step:
            if self._may_be_absent.intersection(nodes.within(step.formula)):
                self._may_be_absent.add(step)
        self._fallible = fallible_steps(self.steps)
        # A limit that a requirement reads cannot wait on that requirement: it would be circular.
        self._waits_on_checks = set(self.limits).difference(trace.quantities_used(conditions))

        # The name of each cell that holds a part of a formula, by that part and its position.
        self.spare_cells: dict[tuple[str, object], str] = {}
        # For each column of steps, tacbook's own values.
        self.evaluations: dict[Spreadsheet, Evaluation] = {}
        high_ends = {quantity: ends.high for quantity, ends in self.open_ranges.items()}
        self.notation = self.notation_at(high_ends, step_addresses={})

    def _givens_that_may_be_blank(self, conditions: list[Expr]) -> set[Quantity]:
        """Those that are blank this year, and those that the rule has a way to do without."""
        tested: set[Expr] = set()
        for condition in conditions:
            tested.update(_tested_for_presence(condition))
        tested.difference_update(trace.quantities_used(self.limits))
        for step in self.steps:
            tested.update(_tested_for_presence(step.formula))
        tested_series = {each.series for each in tested if isinstance(each, Observation)}
        not_required = {each for each in self._calc.procedure.inputs if not each.required}
        return {
            quantity
            for quantity in self.givens
            if quantity in tested
            or (isinstance(quantity, Observation) and quantity.series in tested_series)
            or quantity in self.open_ranges
            or not self._calc.is_given(quantity)
            or quantity in not_required
            or _is_choice(quantity)
        }

    def name(self, words: str, key: object = None) -> str:
        """The defined name of a cell. The ``key`` tells apart two that want the same words."""
        section = self._calc.name
        return self._names.of((section, key or words), f"{section}_{words}")

    def cell_of(self, quantity: Quantity) -> tuple[str, int]:
        """The name of a quantity's cell, and what to divide it by to get the formulas' unit.

        Inputs are in tonnes, as in the year file. The rest is in the specification's units.
        """
        if isinstance(quantity, Input) and quantity.unit.is_mass:
            return self.name(f"{quantity.id}_t", quantity), round(quantity.unit.reported(1))
        ending = "_kt" if quantity.unit.symbol == "kt" else ""
        return self.name(quantity.id + ending, quantity), 1

    def _spare_cell(self, formula: str, position: object = None) -> str:
        if (formula, position) not in self.spare_cells:
            self.spare_cells[formula, position] = self.name(f"part_{len(self.spare_cells) + 1}")
        return self.spare_cells[formula, position]

    def _spare_range(self, formulas: list[str]) -> str:
        whole = ",".join(formulas)
        names = [self._spare_cell(formula, (whole, at)) for at, formula in enumerate(formulas)]
        return f"{names[0]}:{names[-1]}"

    def corners(self) -> list[Corner]:
        """Every way to put each input that is left open at one end of its range."""
        if not self.open_ranges:
            return []
        ends = [(open_range.low, open_range.high) for open_range in self.open_ranges.values()]
        return [dict(zip(self.open_ranges, corner, strict=True)) for corner in product(*ends)]

    def notation_at(self, corner: Corner, step_addresses: dict[Quantity, str]) -> Spreadsheet:
        """The writer of formulas for a column in which a blank open input is at this corner.

        A step goes by its address if it has one here, and otherwise by its name.
        """

        def reference(quantity: Quantity) -> tuple[str, int]:
            if quantity in step_addresses:
                return step_addresses[quantity], 1
            name, divisor = self.cell_of(quantity)
            if quantity in corner:
                value = f"{name}/{divisor}" if divisor != 1 else name
                return f"IF(ISNUMBER({name}),{value},{notation.write(corner[quantity])})", 1
            return name, divisor

        notation = Spreadsheet(
            reference, self._may_be_absent, self._fallible, self._spare_cell, self._spare_range
        )
        ends = {quantity.id: self._calc.value(end) for quantity, end in corner.items()}
        self.evaluations[notation] = Evaluation({**ends, **self._calc.given})
        return notation

    def of_step(self, step: Step) -> str:
        """The step's formula, which gives way to the words of a check that has failed."""
        formula = self.notation.write(step.formula)
        status = self.name("status" if step in self._waits_on_checks else "input_status")
        if_absent = INPUT_NEEDED if step in self.limits else NO_VALUE
        return f'IF({status}="{OK}",IFERROR({formula},"{if_absent}"),{status})'

    def of_limit(self, step: Step, step_name: str) -> str:
        """The formula that shows a limit's step in the unit of the results."""
        scale = round(step.unit.reported(1))
        in_tonnes = f"{step_name}*{scale}" if scale != 1 else step_name
        # As in the report, binary noise is dropped first, so that an exact half rounds up.
        cleaned = f"ROUND({in_tonnes},{TRUSTED_DIGITS - 1}-INT(LOG10(MAX(ABS({in_tonnes}),1E-30))))"
        formula = f"IF(ISNUMBER({step_name}),{cleaned},{step_name})"
        if step in self._waits_on_checks:
            return formula
        status = self.name("status")
        return f'IF({status}="{OK}",{formula},{status})'

    def of_allowed(self, quantity: Input | Parameter) -> str:
        """The formula that says yes if a shaded cell holds an allowed value, and otherwise no."""
        name, scale = self.cell_of(quantity)
        tests = _within(name, quantity.allowed, scale)
        if credible := self._calc.credible(quantity):
            tests.append(f"OR({name}=0,{_call('AND', _within(name, credible, scale))})")
        if isinstance(quantity, Observation) and quantity.series.codes:
            codes = sorted(set(quantity.series.codes.values()))
            tests.append(_call("OR", [f"{name}={code:g}" for code in codes]))
        if_not_number = f"ISBLANK({name})" if quantity in self._may_be_blank else "FALSE"
        is_allowed = f"IF(ISNUMBER({name}),{_call('AND', tests)},{if_not_number})"
        return f'IF({is_allowed},"yes","no")'


def _call(function: str, arguments: Sequence[str]) -> str:
    return f"{function}({','.join(arguments)})"


def _within(name: str, bounds: Range, scale: int) -> list[str]:
    """The tests that hold if the named cell is within the bounds."""
    tests = []
    if math.isfinite(bounds.low):
        sign = ">" if bounds.low_excluded else ">="
        tests.append(f"{name}{sign}{bounds.low * scale:.15g}")
    if math.isfinite(bounds.high):
        sign = "<" if bounds.high_excluded else "<="
        tests.append(f"{name}{sign}{bounds.high * scale:.15g}")
    return tests or ["TRUE"]


def _is_choice(quantity: Quantity) -> bool:
    return isinstance(quantity, Observation) and bool(quantity.series.codes)


def _tested_for_presence(formula: Expr) -> Iterator[Expr]:
    """Everything of which the formula asks whether it is given."""
    for node in nodes.within(formula):
        tests: list[Expr | None] = [node]
        if isinstance(node, Aggregate):
            tests += [term.given for term in node.terms]
        for test in tests:
            if isinstance(test, nodes.Given):
                yield from nodes.within(test.operand)
