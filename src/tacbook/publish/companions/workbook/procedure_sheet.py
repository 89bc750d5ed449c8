"""One procedure's sheet: its limits, inputs, parameters, steps and checks."""

import math
from collections.abc import Iterator
from itertools import product
from typing import cast

from tacbook.base.words import capitalised
from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step, ties, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.aggregates import Aggregate
from tacbook.equations.amounts import decimals_for
from tacbook.equations.evaluation import Evaluation
from tacbook.equations.presence import fallible_steps
from tacbook.equations.rounding import TRUSTED_DIGITS
from tacbook.equations.spreadsheet import Spreadsheet
from tacbook.equations.ties import TOLERANCE
from tacbook.publish.companions.workbook.cells import (
    NO_VALUE,
    Cell,
    Formula,
    Sheet,
    or_no_value,
    tonnes_format,
)
from tacbook.publish.companions.workbook.names import Names
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.series import Observation

OK, CHECK_INPUTS, OUTSIDE_RANGE, INPUT_NEEDED = (
    "ok",
    "check inputs",
    "outside range",
    "input needed",
)
_VALUE, _OWN_VALUE, _CHECK, _FIRST_CORNER = 2, 4, 5, 8
_NUMBER_COLUMNS = (_VALUE, _OWN_VALUE)
_AGREES_WITHIN = "1E-9"


class ProcedureSheet:
    def __init__(self, sheet: Sheet, calculation: Calculation, names: Names) -> None:
        self.sheet = sheet
        self.names = names
        self.calc = calculation
        rule = calculation.rule
        self.limits = dict.fromkeys(limit.step for limit in rule.limits)
        self.open = {each.quantity: each for each in rule.open_ranges}
        ends = [end for each in rule.open_ranges for end in (each.low, each.high)]
        conditions = [each.condition for each in rule.requirements]
        reached = trace.quantities_used([*self.limits, *rule.evidence, *conditions, *ends])
        every_step = (each for each in reached if isinstance(each, Step))
        self.steps = list(dict.fromkeys([*calculation.steps, *every_step]))  # this year's first
        self._step_rows = {step: row for row, step in enumerate(self.steps)}
        self.givens = dict.fromkeys(e for e in reached if isinstance(e, Input | Parameter))
        self.optional = self._optional(conditions)
        blanks = self.optional - set(self.open)
        self._absent: set[Quantity] = set(blanks)
        for step in (each for each in reached if isinstance(each, Step)):
            if self._absent.intersection(nodes.within(step.formula)):
                self._absent.add(step)
        self._fallible = fallible_steps(self.steps)
        self._spare: dict[tuple[str, object], str] = {}
        self._evaluations: dict[Spreadsheet, Evaluation] = {}
        # A limit that a requirement reads cannot wait on that requirement: it would be circular.
        self._gated = set(self.limits).difference(trace.quantities_used(conditions))
        self.formulas = self._notation()

    # Names.

    def _name(self, words: str, key: object = None) -> str:
        return self.names.of((self.calc.name, key or words), f"{self.calc.name}_{words}")

    def _spare_cell(self, formula: str, position: object = None) -> str:
        if (formula, position) not in self._spare:
            self._spare[formula, position] = self._name(f"part_{len(self._spare) + 1}")
        return self._spare[formula, position]

    def _spare_range(self, formulas: list[str]) -> str:
        whole = ",".join(formulas)
        names = [self._spare_cell(each, (whole, at)) for at, each in enumerate(formulas)]
        return f"{names[0]}:{names[-1]}"

    def _cell(self, quantity: Quantity) -> tuple[str, int]:
        """Inputs are in tonnes, as in the year file. The rest is in the specification's units."""
        if isinstance(quantity, Input) and quantity.unit.is_mass:
            return self._name(f"{quantity.id}_t", quantity), round(quantity.unit.reported(1))
        ending = "_kt" if quantity.unit.symbol == "kt" else ""
        return self._name(quantity.id + ending, quantity), 1

    def _optional(self, conditions: list[Expr]) -> set[Quantity]:
        """What may be blank: what is so now, and what the rules have a way to do without."""
        tested = {each for formula in conditions for each in _tested_for_presence(formula)}
        tested.difference_update(trace.quantities_used(self.limits))
        tested |= {each for step in self.steps for each in _tested_for_presence(step.formula)}
        sometimes = {each for each in self.calc.procedure.inputs if not each.required}
        series = {each.series for each in tested if isinstance(each, Observation)}
        tested |= {e for e in self.givens if isinstance(e, Observation) and e.series in series}
        return {
            each
            for each in self.givens
            if each in tested
            or each in self.open
            or not self.calc.is_given(each)
            or each in sometimes
            or _is_choice(each)
        }

    def _notation(self, corner: dict[Quantity, Expr] | None = None, column: int = 0) -> Spreadsheet:
        """For the steps' own column, or for the column of one corner of the open ranges."""
        ends = corner or {quantity: each.high for quantity, each in self.open.items()}

        def cell(quantity: Quantity) -> tuple[str, int]:
            if corner and isinstance(quantity, Step):
                return self.sheet.address(
                    column, self._first_step_row + self._step_rows[quantity]
                ), 1
            name, divisor = self._cell(quantity)
            if quantity in ends:
                value = f"{name}/{divisor}" if divisor != 1 else name
                return f"IF(ISNUMBER({name}),{value},{notation.write(ends[quantity])})", 1
            return name, divisor

        notation = Spreadsheet(
            cell, self._absent, self._fallible, self._spare_cell, self._spare_range
        )
        self._evaluations[notation] = self._evaluation_at(ends)
        return notation

    # The sheet, from the top.

    def write(self) -> None:
        sheet = self.sheet
        sheet.set_widths([62, 10, 16, 9, 16, 10, 34, 52, *[14] * 2 ** len(self.open)])
        sheet.title(f"{capitalised(self.calc.title)}: limits for {self.calc.year_name}")
        headers = [
            "Limit",
            "Equation",
            "Value",
            "Unit",
            "tacbook",
            "Check",
            "Working group",
            "Name",
        ]
        sheet.header(headers, _NUMBER_COLUMNS)
        for limit in self.calc.rule.limits:
            self._write_limit(limit)
        first_input_row = sheet.row
        for title, group in self._groups():
            sheet.header(
                [title, "", "Value", "Unit", "tacbook", "Allowed", "Source", "Name"],
                _NUMBER_COLUMNS,
            )
            for each in group:
                self._write_given(each)
        input_checks = (
            f"{sheet.address(_CHECK, first_input_row)}:{sheet.address(_CHECK, sheet.row - 1)}"
        )
        self._write_steps()
        self._write_checks(input_checks)
        self._write_spare_cells()

    def _groups(self) -> Iterator[tuple[str, list[Input | Parameter]]]:
        procedure = self.calc.procedure
        observations = [each for each in self.givens if isinstance(each, Observation)]
        position = {series: place for place, series in enumerate(procedure.series)}
        observations.sort(key=lambda each: (position[each.series], each.year))
        typed = [
            e
            for e in (*procedure.every_input, *self.givens)
            if isinstance(e, Input) and not isinstance(e, Observation)
        ]
        groups: dict[str, list[Input | Parameter]] = {
            "Input": [each for each in dict.fromkeys(typed) if each in self.givens],
            "Series": list(observations),
            "Parameter": [each for each in procedure.parameters if each in self.givens],
        }
        return ((title, group) for title, group in groups.items() if group)

    def _decimals(self, step: Step) -> int:
        """In the unit of the results. A spreadsheet shows at most 30."""
        value = self.calc.values.without_noise(step) if self.calc.has_value(step) else 0
        return min(decimals_for(step, step.unit.reported(value)), 26)

    def _check(self, step: Step) -> Cell:
        ours, theirs = (self.sheet.address(column) for column in (_VALUE, _OWN_VALUE))
        # Where terms cancel, a spreadsheet and Python leave different noise.
        size = ties.size(step)
        least = (
            step.unit.reported(1) * self.calc.value(size)
            if size and self.calc.has_value(size)
            else 0
        )
        scale = f"MAX(ABS({theirs}),{min(least / 1000, 1e300):.0E})" if least else f"ABS({theirs})"
        close = f"ABS({ours}-{theirs})<={_AGREES_WITHIN}*{scale}"
        same = f"IF(COUNT({ours},{theirs})=2,{close},{ours}={theirs})"
        # The saved values are tacbook's own, so only a recalculation can say that they agree.
        return Cell(Formula(f'IF({same},"agrees","differs")', "not run"))

    def _write_limit(self, limit: Limit) -> None:
        step, value = limit.step, self.calc.reported(limit.step)
        name, scale = self._cell(step)[0], round(step.unit.reported(1))
        in_tonnes = f"{name}*{scale}" if scale != 1 else name
        # As in the report, binary noise is dropped first, so that an exact half rounds up.
        cleaned = f"ROUND({in_tonnes},{TRUSTED_DIGITS - 1}-INT(LOG10(MAX(ABS({in_tonnes}),1E-30))))"
        value = float(f"{value:.{TRUSTED_DIGITS}g}")
        is_mass, decimals = step.unit.is_mass, max(self._decimals(step), 0)
        shown = tonnes_format(decimals) if is_mass else f"0.{'0' * decimals}".rstrip(".")
        limit_name = self._name(f"{limit.name}_{'t' if is_mass else 'limit'}", (step, "limit"))
        formula = f"IF(ISNUMBER({name}),{cleaned},{name})"
        if step not in self._gated:
            status = self._name("status")
            formula = f'IF({status}="{OK}",{formula},{status})'
        self.sheet.write(
            [
                self.calc.meaning(step),
                self.calc.equation_number(step),
                Cell(Formula(formula, value), "limit", shown, limit_name),
                step.unit.reported_symbol,
                Cell(value, "number", shown),
                self._check(step),
                Cell(self.calc.decided(limit), "text", shown),
                Cell(limit_name, "quiet"),
            ]
        )

    def _write_given(self, quantity: Input | Parameter) -> None:
        name, scale = self._cell(quantity)
        value: float | str | None = None
        if self.calc.is_given(quantity):
            value = self.calc.reported(quantity) if scale != 1 else self.calc.value(quantity)
        meaning, source = self.calc.meaning(quantity), ""
        if isinstance(quantity, Parameter):
            source = "Year file" if self.calc.is_overridden(quantity) else quantity.source
        elif isinstance(quantity, Observation) and (codes := quantity.series.codes):
            firsts = {code: name for name, code in list(codes.items())[::-1]}
            meaning += f" ({', '.join(f'{code:g}: {firsts[code]}' for code in sorted(firsts))})"
        is_whole = (
            isinstance(quantity, Input) and quantity.unit.is_mass and float(value or 0).is_integer()
        )
        shown = tonnes_format(0) if is_whole else "General"
        allowed = f'IF({self._allowed(quantity, name, scale)},"yes","no")'
        self.sheet.write(
            [
                meaning,
                "",
                Cell(value, "input", shown, name),
                "t" if scale != 1 else quantity.unit.symbol,
                Cell("not given" if value is None else value, "number", shown),
                Cell(Formula(allowed, "yes")),
                source,
                Cell(name, "quiet"),
            ]
        )

    def _allowed(self, quantity: Input | Parameter, name: str, scale: int) -> str:
        tests = _within(name, quantity.allowed, scale)
        if credible := self.calc.credible(quantity):
            tests.append(f"OR({name}=0,AND({','.join(_within(name, credible, scale))}))")
        if isinstance(quantity, Observation) and (codes := quantity.series.codes):
            tests.append(f"OR({','.join(f'{name}={c:g}' for c in sorted(set(codes.values())))})")
        if_not_number = f"ISBLANK({name})" if quantity in self.optional else "FALSE"
        return f"IF(ISNUMBER({name}),AND({','.join(tests)}),{if_not_number})"

    def _corners(self) -> list[dict[Quantity, Expr]]:
        ends = product(*((each.low, each.high) for each in self.open.values()))
        return [dict(zip(self.open, corner, strict=True)) for corner in ends] if self.open else []

    def _write_steps(self) -> None:
        sheet, corners = self.sheet, self._corners()
        headers = [
            "Step",
            "Equation",
            "Formula",
            "Unit",
            "tacbook",
            "Check",
            "Case or bound, as built",
            "Name",
        ]
        headers += [f"Open corner {number}" for number in range(1, len(corners) + 1)]
        sheet.header(headers, (*_NUMBER_COLUMNS, *range(_FIRST_CORNER, len(headers))))
        self._first_step_row = sheet.row
        notations = (self._notation(e, column) for column, e in enumerate(corners, _FIRST_CORNER))
        columns = [(each, self._evaluations[each]) for each in notations]
        for step in self.steps:
            value, name = or_no_value(self.calc.value(step)), self._cell(step)[0]
            shown = f"0.{'0' * (self._decimals(step) + (step.unit.tonnes_exponent or 0) + 1)}"
            on_path = step in self.calc.used
            sheet.write(
                [
                    self.calc.meaning(step),
                    self.calc.equation_number(step),
                    Cell(Formula(self._step_formula(step), value), "number", shown, name),
                    step.unit.symbol,
                    Cell(value, "number", shown),
                    self._check(step),
                    "; ".join(self.calc.applied(step)) if on_path else Cell("not used", "quiet"),
                    Cell(name, "quiet"),
                    *(
                        Cell(
                            Formula(
                                f'IFERROR({n.write(step.formula)},"{NO_VALUE}")',
                                or_no_value(v.value(step)),
                            ),
                            "number",
                            shown,
                        )
                        for n, v in columns
                    ),
                ]
            )

    def _evaluation_at(self, corner: dict[Quantity, Expr]) -> Evaluation:
        ends = {quantity.id: self.calc.value(end) for quantity, end in corner.items()}
        return Evaluation({**ends, **self.calc.given})

    def _step_formula(self, step: Step) -> str:
        formula = self.formulas.write(step.formula)
        gate = self._name("status" if step in self._gated else "input_status")
        absent = INPUT_NEEDED if step in self.limits else NO_VALUE
        return f'IF({gate}="{OK}",IFERROR({formula},"{absent}"),{gate})'

    def _write_checks(self, input_checks: str) -> None:
        sheet = self.sheet
        sheet.header(["Check", "", "Result", "", "", "", "", "Name"], _NUMBER_COLUMNS)
        first = sheet.address(_VALUE)
        formula = f'IF(COUNTIF({input_checks},"no")=0,"{OK}","{CHECK_INPUTS}")'
        self._write_check("Every shaded cell holds an allowed value", formula, "input_status")
        for requirement in self.calc.rule.requirements:
            holds = self.formulas.write(requirement.condition)
            blamed = f"{self.calc.meaning(requirement.blamed)}: " if requirement.blamed else ""
            what = blamed + requirement.name
            self._write_check(what, f'IFERROR(IF({holds},"{OK}","{OUTSIDE_RANGE}"),"{OK}")')
        for step in self.limits if self.open else ():
            row = self._first_step_row + self._step_rows[step]
            ends = (
                sheet.address(c, row)
                for c in (_FIRST_CORNER, _FIRST_CORNER + len(self._corners()) - 1)
            )
            span = ":".join(ends)
            is_same = f"MAX({span})-MIN({span})<={TOLERANCE:G}*ABS(MAX({span}))"
            formula = f'IF({is_same},"{OK}","{INPUT_NEEDED}")'
            self._write_check(
                "The limit is the same at every corner of the values left open", formula
            )
        checks = f"{first}:{sheet.address(_VALUE, sheet.row - 1)}"
        formula = f'"{OK}"'
        for fault in (INPUT_NEEDED, OUTSIDE_RANGE, CHECK_INPUTS):
            formula = f'IF(COUNTIF({checks},"{fault}")>0,"{fault}",{formula})'
        self._write_check("All of these", formula, "status")

    def _write_check(self, what: str, formula: str, key: str = "") -> None:
        name = self._name(key) if key else ""
        result = Cell(Formula(formula, OK), "number", name=name)
        self.sheet.write([what, "", result, "", "", "", "", Cell(name, "quiet")])

    def _write_spare_cells(self) -> None:
        if self._spare:
            self.sheet.header(["Part", "", "Formula", "", "", "", "", "Name"], _NUMBER_COLUMNS)
        sizes = {
            name: (size, values.value(size))
            for notation, values in self._evaluations.items()
            for size, name in notation.size_cells.items()
        }
        for (formula, _), name in self._spare.items():
            words, cached = "Part of a formula that needs several cells", cast(float | str, "")
            if name in sizes:
                size, value = sizes[name]
                words, cached = self.calc.meaning(size), value if math.isfinite(value) else 0
            cell = Cell(Formula(formula, cached), "number", name=name)
            self.sheet.write([words, "", cell, "", "", "", "", Cell(name, "quiet")])


def _within(name: str, bounds: Range, scale: int) -> list[str]:
    ends = (
        (">" if bounds.low_excluded else ">=", bounds.low),
        ("<" if bounds.high_excluded else "<=", bounds.high),
    )
    return [f"{name}{sign}{end * scale:.15g}" for sign, end in ends if math.isfinite(end)] or [
        "TRUE"
    ]


def _is_choice(quantity: Quantity) -> bool:
    return isinstance(quantity, Observation) and bool(quantity.series.codes)


def _tested_for_presence(formula: Expr) -> Iterator[Expr]:
    for expr in nodes.within(formula):
        terms = expr.terms if isinstance(expr, Aggregate) else ()
        for test in (expr, *(term.given for term in terms)):
            if isinstance(test, nodes.Given):
                yield from nodes.within(test.operand)
