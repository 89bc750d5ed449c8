"""The layout of one procedure's sheet: its limits, inputs, parameters, steps and checks."""

import math

from tacbook.base.words import capitalised
from tacbook.equations import Input, Parameter, Quantity, Step, ties
from tacbook.equations.amounts import decimals_for
from tacbook.equations.rounding import TRUSTED_DIGITS
from tacbook.equations.spreadsheet import Spreadsheet
from tacbook.publish.companions.workbook.cells import (
    NO_VALUE,
    LiveFormula,
    SheetCell,
    SheetWriter,
    or_no_value,
    tonnes_format,
)
from tacbook.publish.companions.workbook.formulas import (
    CHECK_INPUTS,
    INPUT_NEEDED,
    OK,
    OUTSIDE_RANGE,
    RuleFormulas,
)
from tacbook.publish.companions.workbook.names import DefinedNames
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.rule import Limit
from tacbook.rules.definition.series import Observation

# The numbers of some columns, from 0.
_VALUE = 2
_OWN_VALUE = 4
_CHECK = 5
_FIRST_CORNER = 8
_NUMBER_COLUMNS = (_VALUE, _OWN_VALUE)

_WIDTHS = [62, 10, 16, 9, 16, 10, 34, 52]
_CORNER_WIDTH = 14
_AGREES_WITHIN = "1E-9"


class ProcedureSheet:
    def __init__(self, sheet: SheetWriter, calculation: Calculation, names: DefinedNames) -> None:
        self.sheet = sheet
        self.calc = calculation
        self.formulas = RuleFormulas(calculation, names)
        self._step_rows: dict[Step, int] = {}  # known once the steps are reached

    def write(self) -> None:
        corner_columns = 2 ** len(self.formulas.open_ranges)
        self.sheet.set_widths(_WIDTHS + [_CORNER_WIDTH] * corner_columns)
        self.sheet.title(f"{capitalised(self.calc.title)}: limits for {self.calc.year_name}")
        self._write_limits()
        input_checks = self._write_givens()
        self._write_steps()
        self._write_checks(input_checks)
        self._write_spare_cells()

    def _write_limits(self) -> None:
        self.sheet.header(
            ["Limit", "Equation", "Value", "Unit", "tacbook", "Check", "Working group", "Name"],
            _NUMBER_COLUMNS,
        )
        for limit in self.calc.rule.limits:
            self._write_limit(limit)

    def _write_limit(self, limit: Limit) -> None:
        step = limit.step
        step_name, _ = self.formulas.cell_of(step)
        value = float(f"{self.calc.reported(step):.{TRUSTED_DIGITS}g}")
        decimals = max(self._decimals(step), 0)
        if step.unit.is_mass:
            name = self.formulas.name(f"{limit.name}_t", (step, "limit"))
            number_format = tonnes_format(decimals)
        else:
            name = self.formulas.name(f"{limit.name}_limit", (step, "limit"))
            number_format = _decimals_format(decimals).rstrip(".")
        formula = LiveFormula(self.formulas.of_limit(step, step_name), value)
        self.sheet.write(
            [
                self.calc.wording.meaning(step),
                self.calc.equation_number(step),
                SheetCell(formula, "limit", number_format, name),
                step.unit.reported_symbol,
                SheetCell(value, "number", number_format),
                self._agreement(step),
                SheetCell(self.calc.standing.decided(limit), "text", number_format),
                SheetCell(name, "quiet"),
            ]
        )

    def _decimals(self, step: Step) -> int:
        """How many decimals a step has in the results' unit. A spreadsheet shows at most 30."""
        value = self.calc.values.without_noise(step) if self.calc.has_value(step) else 0
        return min(decimals_for(step, step.unit.reported(value)), 26)

    def _agreement(self, step: Step) -> SheetCell:
        """The cell that says whether this row's formula gives tacbook's own value."""
        live, own = self.sheet.address(_VALUE), self.sheet.address(_OWN_VALUE)
        scale = f"ABS({own})"
        # Where terms cancel, a spreadsheet and Python leave different noise.
        size = ties.size(step)
        if size and self.calc.has_value(size):
            size_of_terms = step.unit.reported(1) * self.calc.value(size)
            if size_of_terms:
                scale = f"MAX({scale},{min(size_of_terms / 1000, 1e300):.0E})"
        close = f"ABS({live}-{own})<={_AGREES_WITHIN}*{scale}"
        same = f"IF(COUNT({live},{own})=2,{close},{live}={own})"
        # The saved values are tacbook's own, so only a recalculation can say that they agree.
        return SheetCell(LiveFormula(f'IF({same},"agrees","differs")', "not run"))

    def _write_givens(self) -> str:
        """Write the shaded cells, and return the range that says whether each is allowed."""
        first_check = self.sheet.address(_CHECK)
        for title, quantities in self._givens_by_title().items():
            if quantities:
                headers = [title, "", "Value", "Unit", "tacbook", "Allowed", "Source", "Name"]
                self.sheet.header(headers, _NUMBER_COLUMNS)
            for quantity in quantities:
                self._write_given(quantity)
        return f"{first_check}:{self.sheet.address(_CHECK, self.sheet.row - 1)}"

    def _givens_by_title(self) -> dict[str, list[Input | Parameter]]:
        procedure, givens = self.calc.procedure, self.formulas.givens
        inputs: list[Input | Parameter] = [
            quantity
            for quantity in dict.fromkeys([*procedure.every_input, *givens])
            if quantity in givens and not isinstance(quantity, Observation | Parameter)
        ]
        position = {series: place for place, series in enumerate(procedure.series)}
        observations = [quantity for quantity in givens if isinstance(quantity, Observation)]
        observations.sort(key=lambda each: (position[each.series], each.year))
        return {
            "Input": inputs,
            "Series": list(observations),
            "Parameter": [parameter for parameter in procedure.parameters if parameter in givens],
        }

    def _write_given(self, quantity: Input | Parameter) -> None:
        name, scale = self.formulas.cell_of(quantity)
        value = None
        if self.calc.is_given(quantity):
            value = self.calc.reported(quantity) if scale != 1 else self.calc.value(quantity)
        meaning, source = self.calc.wording.meaning(quantity), ""
        if isinstance(quantity, Parameter):
            source = "Year file" if self.calc.is_overridden(quantity) else quantity.source
        elif isinstance(quantity, Observation) and quantity.series.codes:
            meaning += f" ({_key_to_codes(quantity)})"
        elif cell := self.calc.section.linked_cells.get(quantity.id):
            source = str(cell)
        number_format = "General"
        if isinstance(quantity, Input) and quantity.unit.is_mass and float(value or 0).is_integer():
            number_format = tonnes_format(0)
        self.sheet.write(
            [
                meaning,
                "",
                SheetCell(value, "input", number_format, name),
                "t" if scale != 1 else quantity.unit.symbol,
                SheetCell("not given" if value is None else value, "number", number_format),
                SheetCell(LiveFormula(self.formulas.of_allowed(quantity), "yes")),
                source,
                SheetCell(name, "quiet"),
            ]
        )

    def _write_steps(self) -> None:
        """Write a row for each step, with a further column for each corner of the open ranges."""
        corners = dict(enumerate(self.formulas.corners(), _FIRST_CORNER))  # by their columns
        headers = ["Step", "Equation", "Formula", "Unit", "tacbook", "Check"]
        headers += ["Case or bound, as built", "Name"]
        headers += [f"Open corner {number}" for number in range(1, len(corners) + 1)]
        self.sheet.header(headers, (*_NUMBER_COLUMNS, *corners))
        for row, step in enumerate(self.formulas.steps, self.sheet.row):
            self._step_rows[step] = row
        corner_notations = []
        for column, corner in corners.items():
            addresses: dict[Quantity, str] = {
                step: self.sheet.address(column, row) for step, row in self._step_rows.items()
            }
            corner_notations.append(self.formulas.notation_at(corner, addresses))
        for step in self.formulas.steps:
            self._write_step(step, corner_notations)

    def _write_step(self, step: Step, corner_notations: list[Spreadsheet]) -> None:
        name, _ = self.formulas.cell_of(step)
        value = or_no_value(self.calc.value(step))
        decimals = self._decimals(step) + (step.unit.tonnes_exponent or 0) + 1
        number_format = _decimals_format(decimals)
        applied = SheetCell("not used", "quiet")
        if step in self.calc.used:
            applied = SheetCell("; ".join(self.calc.applied(step)))
        cells: list[SheetCell | str] = [
            self.calc.wording.meaning(step),
            self.calc.equation_number(step),
            SheetCell(
                LiveFormula(self.formulas.of_step(step), value), "number", number_format, name
            ),
            step.unit.symbol,
            SheetCell(value, "number", number_format),
            self._agreement(step),
            applied,
            SheetCell(name, "quiet"),
        ]
        for notation in corner_notations:
            formula = f'IFERROR({notation.write(step.formula)},"{NO_VALUE}")'
            at_corner = or_no_value(self.formulas.evaluations[notation].value(step))
            cells.append(SheetCell(LiveFormula(formula, at_corner), "number", number_format))
        self.sheet.write(cells)

    def _write_checks(self, input_checks: str) -> None:
        """Write the checks on which the limits wait. ``input_checks`` is a range of yes and no."""
        sheet = self.sheet
        sheet.header(["Check", "", "Result", "", "", "", "", "Name"], _NUMBER_COLUMNS)
        first = sheet.address(_VALUE)
        formula = f'IF(COUNTIF({input_checks},"no")=0,"{OK}","{CHECK_INPUTS}")'
        self._write_check("Every shaded cell holds an allowed value", formula, "input_status")
        for requirement in self.calc.rule.requirements:
            holds = self.formulas.notation.write(requirement.condition)
            what = requirement.name
            if requirement.blamed:
                what = f"{self.calc.wording.meaning(requirement.blamed)}: {what}"
            self._write_check(what, f'IFERROR(IF({holds},"{OK}","{OUTSIDE_RANGE}"),"{OK}")')
        if self.formulas.open_ranges:
            for limit in self.formulas.limits:
                self._write_corner_check(limit)
        checks = f"{first}:{sheet.address(_VALUE, sheet.row - 1)}"
        formula = f'"{OK}"'
        for fault in (INPUT_NEEDED, OUTSIDE_RANGE, CHECK_INPUTS):  # the last one prevails
            formula = f'IF(COUNTIF({checks},"{fault}")>0,"{fault}",{formula})'
        self._write_check("All of these", formula, "status")

    def _write_corner_check(self, limit: Step) -> None:
        row = self._step_rows[limit]
        last_corner = _FIRST_CORNER + len(self.formulas.corners()) - 1
        span = f"{self.sheet.address(_FIRST_CORNER, row)}:{self.sheet.address(last_corner, row)}"
        is_same = f"MAX({span})-MIN({span})<={ties.TOLERANCE:G}*ABS(MAX({span}))"
        formula = f'IF({is_same},"{OK}","{INPUT_NEEDED}")'
        self._write_check("The limit is the same at every corner of the values left open", formula)

    def _write_check(self, what: str, formula: str, key: str = "") -> None:
        name = self.formulas.name(key) if key else ""
        self._write_lone_formula(what, LiveFormula(formula, OK), name)

    def _write_spare_cells(self) -> None:
        """Write the parts of formulas that need cells of their own."""
        if self.formulas.spare_cells:
            self.sheet.header(["Part", "", "Formula", "", "", "", "", "Name"], _NUMBER_COLUMNS)
        sizes = {}
        for notation, evaluation in self.formulas.evaluations.items():
            for size, name in notation.size_cells.items():
                sizes[name] = (size, evaluation.value(size))
        for (text, _), name in self.formulas.spare_cells.items():
            if name in sizes:
                size, value = sizes[name]
                formula = LiveFormula(text, value if math.isfinite(value) else 0)
                self._write_lone_formula(self.calc.wording.meaning(size), formula, name)
            else:
                words = "Part of a formula that needs several cells"
                self._write_lone_formula(words, LiveFormula(text, ""), name)

    def _write_lone_formula(self, words: str, formula: LiveFormula, name: str) -> None:
        cell = SheetCell(formula, "number", name=name)
        self.sheet.write([words, "", cell, "", "", "", "", SheetCell(name, "quiet")])


def _decimals_format(decimals: int) -> str:
    return "0." + "0" * decimals


def _key_to_codes(choice: Observation) -> str:
    """What each code stands for, by its first name if it has several."""
    names: dict[float, str] = {}
    for name, code in choice.series.codes.items():
        names.setdefault(code, name)
    return ", ".join(f"{code:g}: {names[code]}" for code in sorted(names))
