"""The R file: a function for each section, written from the trees that computed its limits."""

import re
import textwrap
from collections.abc import Collection, Iterable, Iterator, Sequence

from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step, ties, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import unit_of
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.notation import Precedence, Written
from tacbook.equations.r_notation import RNotation, r_name, r_number, r_text
from tacbook.publish.pages.templates import filled
from tacbook.publish.workspace import layout
from tacbook.report import front_matter
from tacbook.rules.calculating.calculation import Calculation
from tacbook.rules.calculating.open_ranges import RANGE_POINTS
from tacbook.rules.calculating.requirements import Requirement
from tacbook.rules.calculating.window_lengths import with_nearby_lengths
from tacbook.rules.definition.calendar import in_year
from tacbook.rules.definition.series import Observation
from tacbook.rules.definition.value_keys import key_of
from tacbook.years.results import Results

_WIDTH = 100
# A line may end after a comma or an operator, but not inside a text.
_PIECE = re.compile(r'(?:"(?:\\.|[^"\\])*"|.)+?(?:[-+*/,~&|<>=] |$)')


def r_file(results: Results) -> str:
    name, mark = layout.script_name(results.year), front_matter.status_mark(results)
    opening = [
        front_matter.title(results) + (f" ({mark})" if mark else ""),
        f"tacbook wrote this from the inputs {results.year_file.fingerprint[:12]}. It needs only "
        f"base R. Run Rscript {name} to print the limits and check them against tacbook's, or "
        "source() it and call a rule with other values.",
        "There is a function for each section of the year file. Its arguments are the inputs and "
        "parameters, with this year's values as defaults, and NA for a value that is not given. "
        "It returns every step by its id, whether or not the year's case uses it. Masses go in and "
        "come out in tonnes. Where tacbook would give no answer, it stops with the reason.",
    ]
    paragraphs = ["\n".join(_comment(paragraph)) for paragraph in opening]
    parts = ["\n#\n".join(paragraphs), _opening_definitions().strip()]
    for calculation in results.calculations.values():
        function = _RFunction(with_nearby_lengths(calculation))
        parts.append("\n".join(function.lines()))
    parts.append(".tacbook$check_if_run()")
    return "\n\n".join(parts) + "\n"


def _opening_definitions() -> str:
    """The R code that defines tacbook's functions, and its treatment of ties and missing values."""
    functions = []
    for name, function in PRIMITIVES.items():
        if not name.isidentifier():
            continue
        arguments = f"{r_text(name)}, {function.r}"
        if function.failure:
            arguments += f",\n       {r_text(function.failure)}"
        if function.over_years > 1:
            arguments += f", fewest = {function.over_years}"
        functions.append(f"define({arguments})")
    contents = {
        "functions": textwrap.indent("\n".join(functions), "  "),
        "tolerance": r_number(ties.TOLERANCE),
        "widest_margin": r_number(ties.WIDEST_MARGIN),
        "range_points": ", ".join(map(str, RANGE_POINTS.values())),
    }
    return filled("r/words.R", contents)


def _comment(words: str, indent: str = "") -> list[str]:
    start = f"{indent}# "
    return textwrap.wrap(words, _WIDTH, initial_indent=start, subsequent_indent=start)


def _wrapped(code: str, indent: str = "  ") -> Iterator[str]:
    """Break a long piece of R code into lines that fit the width."""
    line = indent
    for piece in _PIECE.findall(code):
        if line.strip() and len(line + piece) > _WIDTH + 1:
            yield line.rstrip()
            line = f"{indent}    "
        line += piece
    yield line


def _with_commas(items: Sequence[str]) -> list[str]:
    """Put a comma after every item but the last."""
    return [f"{item}," for item in items[:-1]] + list(items[-1:])


def _list_lines(opening: str, items: Sequence[str], closing: str, indent: str) -> Iterator[str]:
    """The lines of an R list that has each item on a line of its own."""
    yield opening
    for item in _with_commas(items):
        yield from _wrapped(item, f"{indent}  ")
    yield indent + closing


def _quantities_needed(calculation: Calculation) -> list[Quantity]:
    """Every quantity on which the limits, the evidence and the refusals rest."""
    rule = calculation.rule
    roots: list[Expr] = [limit.step for limit in rule.limits]
    roots += rule.evidence
    for requirement in rule.requirements:
        roots += [requirement.condition, *_values_in(requirement)]
    for open_range in rule.open_ranges:
        roots += [open_range.quantity, open_range.low, open_range.high]
    return list(trace.quantities_used(roots))


def _steps_in_order(calculation: Calculation, needed: Collection[Quantity]) -> list[Step]:
    """The steps in the file's order, as far as each can come after those that it needs."""
    stated = [step for step in calculation.rule.steps if step in needed]
    ordered = trace.quantities_used([*stated, *needed])
    return [quantity for quantity in ordered if isinstance(quantity, Step)]


def _arguments_of(
    calculation: Calculation, needed: Collection[Quantity]
) -> list[Input | Parameter]:
    """What the R function takes: inputs, announced figures, the series' values and parameters."""
    procedure = calculation.procedure
    inputs = [
        quantity
        for quantity in procedure.every_input
        if quantity in needed or calculation.is_given(quantity)
    ]
    announced = [figure for figure in calculation.rule.announcements.values() if figure in needed]
    observations = set(calculation.observations)
    observations.update(quantity for quantity in needed if isinstance(quantity, Observation))
    position = {series: at for at, series in enumerate(procedure.series)}
    in_order = sorted(observations, key=lambda each: (position[each.series], each.year))
    return [*inputs, *announced, *in_order, *procedure.parameters]


class _RFunction:
    """Writes the R function for one section of the year file."""

    def __init__(self, calculation: Calculation) -> None:
        self.calc = calculation
        needed = dict.fromkeys(_quantities_needed(calculation))
        self._limits = [limit.step for limit in calculation.rule.limits]
        self._steps = _steps_in_order(calculation, needed)
        self._given = _arguments_of(calculation, needed)
        # These come in as tonnes, and get a second variable in the formulas' own unit.
        self._converted = [
            quantity
            for quantity in self._given
            if quantity in needed
            and _scale(quantity) != 1
            and not isinstance(quantity, Observation)
        ]
        self._taken: set[str] = set()
        self._arguments: dict[Quantity, str] = {}
        for argument in self._given:
            self._arguments[argument] = self._unused_name(key_of(argument))
        self._variables: dict[Quantity, str] = {}
        for quantity in (*self._steps, *self._converted):
            self._variables[quantity] = self._unused_name(quantity.id)
        self._set_aside: dict[str, str] = {}  # the variable's name, by its code
        self._waiting: list[str] = []  # lines that set such variables, and are not yet written
        self._r = RNotation(self._variable, self._set_aside_as_variable)

    def _unused_name(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}..{number}"
        self._taken.add(name)
        return r_name(name)

    def _variable(self, quantity: Quantity) -> Written:
        """How a formula refers to a quantity, in the unit that the formulas use."""
        if quantity in self._variables:
            return Written(self._variables[quantity])
        if (scale := _scale(quantity)) == 1:
            return Written(self._arguments[quantity])
        return Written(f"{self._arguments[quantity]} / {scale}", Precedence.PRODUCT)

    def _set_aside_as_variable(self, kind: str, code: str) -> str:
        """Give a part of a formula a variable of its own, and return that variable's name."""
        if code not in self._set_aside:
            name = f".{kind}{len(self._set_aside) + 1}"
            self._set_aside[code] = name
            self._waiting += _wrapped(f"{name} <- {code}")
        return self._set_aside[code]

    def _after_its_parts(self, lines: Iterable[str]) -> list[str]:
        """These lines, after those that set the variables for any parts that were set aside."""
        own = list(lines)
        waiting = self._waiting
        self._waiting = []
        return [*waiting, *own]

    def lines(self) -> list[str]:
        lines = [*self._heading(), "", *self._signature(), "  check_arguments()"]
        if self._converted:
            lines += ["", "  # The formulas have masses in thousands of tonnes."]
        for mass in self._converted:
            lines.append(f"  {self._variables[mass]} <- {self._arguments[mass]} / {_scale(mass)}")
        lines += self._left_open()
        for step in self._steps:
            lines += ["", *self._step(step)]
        for requirement in self.calc.rule.requirements:
            lines += ["", *self._requirement(requirement)]
        return [*lines, "", *self._closing()]

    def _heading(self) -> Iterator[str]:
        calc = self.calc
        yield f"# ---- {calc.name} ".ljust(_WIDTH, "-")
        titles = dict.fromkeys([capitalised(calc.title), capitalised(calc.procedure.title)])
        for words in (*titles, *calc.procedure.references):
            yield from _comment(words)
        readings = [
            f"{reading.name} is {reading.chosen(calc.section)}" for reading in calc.open_readings
        ]
        if readings:
            yield from _comment(f"The formulas are those in which {listed(readings)}.")

    def _signature(self) -> Iterator[str]:
        """The function's name and its arguments, with this year's values as their defaults."""
        calc = self.calc
        yield f"{r_name(calc.name)} <- .tacbook$rule({r_text(calc.name)}, function("
        defaults = []
        for quantity in self._given:
            value = r_number(calc.reported(quantity)) if calc.is_given(quantity) else "NA"
            defaults.append(f"  {self._arguments[quantity]} = {value}")
        for quantity, default in zip(self._given, _with_commas(defaults), strict=True):
            on_one_line = " ".join(self._described(quantity).split())
            yield f"{default:<48} # {on_one_line}"
        yield ") {"

    def _described(self, quantity: Input | Parameter) -> str:
        """An argument's meaning, with its unit or with what each of its codes stands for."""
        note = quantity.unit.reported_symbol
        if isinstance(quantity, Observation) and quantity.series.codes:
            note = ", ".join(f"{code:g}: {name}" for name, code in quantity.series.codes.items())
        meaning = self.calc.wording.meaning(quantity)
        return f"{meaning} ({note})" if note else meaning

    def _left_open(self) -> Iterator[str]:
        """The lines that try an input across its range, if the caller has left it out."""
        ranges = {}
        for quantity, low, high, _ in self.calc.rule.open_ranges:
            ends = f"c({self._r.write(low)}, {self._r.write(high)})"
            ranges[self._arguments[quantity]] = ends + _to_tonnes(quantity)
        if ranges:
            inside = ", ".join(f"{name} = {ends}" for name, ends in ranges.items())
            code = f"if (anyNA(c({', '.join(ranges)}))) return(across_ranges(list({inside})))"
            yield from ("", "  # These may be left out, where they make no difference.")
            yield from self._after_its_parts(_wrapped(code))

    def _step(self, step: Step) -> Iterator[str]:
        """A comment that says what the step is, and the code that works it out."""
        words = self.calc.wording.meaning(step)
        if step.number:
            words = f"({step.number}) {words}"
        elif step.part_of:
            words = f"(Part of {step.part_of}) {words}"
        if step.unit.symbol:
            words += f" ({step.unit.symbol})"
        yield from _comment(words, "  ")

        name, formula = self._variables[step], nodes.bare(step.formula)
        opening, closing = ("finite(", ")") if _may_overflow(formula) else ("", "")
        if isinstance(formula, nodes.Cases) and formula.cases:
            lines = [f"  {name} <- {opening}case_when("]
            cases_in_r = _with_commas([self._r.case(case) for case in formula.cases])
            for case, code in zip(formula.cases, cases_in_r, strict=True):
                lines += _labels(case.value, "    ", case.label)
                lines += _wrapped(code, "    ")
            lines.append(f"  ){closing}")
        else:
            code = f"{name} <- {opening}{self._r.write(formula)}{closing}"
            lines = [*_labels(formula, "  "), *_wrapped(code)]
        yield from self._after_its_parts(lines)

    def _requirement(self, requirement: Requirement) -> Iterator[str]:
        yield from _comment(f"Requirement: {requirement.name}", "  ")
        message = ", ".join(self._message_pieces(requirement))
        code = f"require_that({self._r.write(requirement.condition)}, {message})"
        yield from self._after_its_parts(_wrapped(code))

    def _message_pieces(self, requirement: Requirement) -> list[str]:
        """The texts and values that R pastes together to say why a requirement is not met."""
        pieces = []
        words = f"{key_of(requirement.blamed)}: " if requirement.blamed else ""
        for piece in requirement.message():
            if isinstance(piece, str):
                words += in_year(piece, self.calc.year_name)
            elif isinstance(piece, Expr):
                pieces += [r_text(words), self._r.write(piece)]
                words = f" {unit_of(piece).symbol}".rstrip()
            elif piece:  # a condition for each of several years
                years = ", ".join(str(year) for year in piece)
                conditions = ", ".join(self._r.write(condition) for condition in piece.values())
                pieces += [r_text(words), f"years_where(c({years}), {conditions})"]
                words = ""
        pieces.append(r_text(words))
        return [piece for piece in pieces if piece != '""']

    def _closing(self) -> Iterator[str]:
        """What the function returns, and what its arguments and limits are checked against."""
        names = ", ".join(f'"{limit.id}"' for limit in self._limits)
        yield from _wrapped(f"results(limits = c({names}),")
        steps = [
            f"{r_name(step.id)} = {self._variables[step]}{_to_tonnes(step)}" for step in self._steps
        ]
        yield from _list_lines("          steps = list(", steps, "))", "  ")
        yield "},"
        yield "# What each argument is, and the values that it may take."
        arguments = [f"{self._arguments[each]} = {self._checks(each)}" for each in self._given]
        yield from _list_lines("arguments = list(", arguments, "),", "")
        yield "# tacbook's own limits. A second number is the scale of one that is a difference."
        limits = [f"{r_name(limit.id)} = {self._own_value(limit)}" for limit in self._limits]
        yield from _list_lines("limits = list(", limits, "))", "")

    def _own_value(self, limit: Step) -> str:
        """tacbook's value of a limit, with the scale of its terms if they may cancel."""
        value = r_number(self.calc.reported(limit))
        size = ties.size(limit)
        if size and self.calc.has_value(size):
            scale = self.calc.value(size) * _scale(limit) / 1000
            if scale:
                to_one_digit = float(f"{scale:.0e}")
                return f"c({value}, {r_number(to_one_digit)})"
        return value

    def _checks(self, quantity: Input | Parameter) -> str:
        checks = [r_text(self.calc.wording.meaning(quantity)), _between(quantity, quantity.allowed)]
        if credible := self.calc.credible(quantity):
            checks.append(f"credible = {_between(quantity, credible)}")
        if isinstance(quantity, Observation) and quantity.series.codes:
            codes = sorted(set(quantity.series.codes.values()))
            checks.append(f"codes = c({', '.join(map(r_number, codes))})")
        return f"list({', '.join(checks)})"


def _scale(quantity: Quantity) -> int:
    """What a value in the formulas' unit is multiplied by to give it in the results' unit."""
    return round(quantity.unit.reported(1))


def _to_tonnes(quantity: Quantity) -> str:
    return f" * {_scale(quantity)}" if _scale(quantity) != 1 else ""


def _between(quantity: Quantity, bounds: Range) -> str:
    """A range as R code, in the unit of the results and with its description."""
    scale = _scale(quantity)
    words = " ".join(f"a number {bounds.describe(scale)}".split())
    arguments = [r_number(bounds.low * scale), r_number(bounds.high * scale), r_text(words)]
    if bounds.low_excluded or bounds.high_excluded:
        low = "TRUE" if bounds.low_excluded else "FALSE"
        high = "TRUE" if bounds.high_excluded else "FALSE"
        arguments.append(f"c({low}, {high})")
    return f"between({', '.join(arguments)})"


def _may_overflow(formula: Expr) -> bool:
    return any(
        isinstance(node, nodes.Function) and PRIMITIVES[node.name].tamed
        for node in nodes.within(formula)
    )


def _values_in(requirement: Requirement) -> Iterator[Expr]:
    """The formulas whose values a requirement's message quotes."""
    for piece in requirement.message():
        if isinstance(piece, Expr):
            yield piece
        elif not isinstance(piece, str):
            yield from piece.values()


def _labels(formula: Expr, indent: str, own: str = "") -> list[str]:
    """A comment with a case's label, and those of its bounds."""
    words = [own] if own else []
    formula = nodes.bare(formula)
    if isinstance(formula, nodes.Bounded):
        for side, bound in (("at least", formula.lower), ("at most", formula.upper)):
            bounds = bound.operands if isinstance(bound, nodes.Extreme) else (bound,)
            if labels := [each.label for each in bounds if isinstance(each, nodes.Labelled)]:
                words.append(f"{side}: {listed(labels)}")
    return _comment("; ".join(words), indent)
