"""The R file: a function for each section, written from the trees that computed its limits."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from tacbook.base.words import capitalised, listed
from tacbook.equations import Expr, Input, Parameter, Quantity, Range, Step, ties, trace
from tacbook.equations import expressions as nodes
from tacbook.equations.amounts import unit_of
from tacbook.equations.functions import PRIMITIVES
from tacbook.equations.notation import Binding, Written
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
    parts = [
        "\n#\n".join("\n".join(_comment(each)) for each in opening),
        _words().strip(),
        *(
            "\n".join(_Function(with_nearby_lengths(e)).lines())
            for e in results.calculations.values()
        ),
        ".tacbook$check_if_run()",
    ]
    return "\n\n".join(parts) + "\n"


def _words() -> str:
    functions = [
        f"define({r_text(name)}, {each.r}"
        + (f",\n       {r_text(each.failure)}" if each.failure else "")
        + (f", fewest = {each.over_years})" if each.over_years > 1 else ")")
        for name, each in PRIMITIVES.items()
        if name.isidentifier()
    ]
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
    line = indent
    for piece in _PIECE.findall(code):
        if line.strip() and len(line + piece) > _WIDTH + 1:
            yield line.rstrip()
            line = f"{indent}    "
        line += piece
    yield line


def _items(opening: str, items: Sequence[str], closing: str, indent: str) -> Iterator[str]:
    yield opening
    for position, item in enumerate(items, 1):
        yield from _wrapped(item + "," * (position < len(items)), f"{indent}  ")
    yield indent + closing


class _Function:
    def __init__(self, calculation: Calculation) -> None:
        self.calc, rule = calculation, calculation.rule
        self._limits = [each.step for each in rule.limits]
        roots: list[Expr] = [*self._limits, *rule.evidence]
        for each in rule.requirements:
            roots += [each.condition, *_values_in(each)]
        roots += [e for each in rule.open_ranges for e in (each.quantity, each.low, each.high)]
        reached = dict.fromkeys(trace.quantities_used(roots))
        # In the file's order, as far as each can come after those that it needs.
        stated = (each for each in rule.steps if each in reached)
        self._steps = [e for e in trace.quantities_used([*stated, *reached]) if isinstance(e, Step)]
        procedure = calculation.procedure
        observations = {
            *calculation.observations,
            *(e for e in reached if isinstance(e, Observation)),
        }
        position = {series: at for at, series in enumerate(procedure.series)}
        self._given: list[Input | Parameter] = [
            *(e for e in procedure.every_input if e in reached or calculation.is_given(e)),
            *(each for each in rule.announcements.values() if each in reached),
            *sorted(observations, key=lambda each: (position[each.series], each.year)),
            *procedure.parameters,
        ]
        self._taken: set[str] = set()
        self._arguments: dict[Quantity, str] = {e: self._name(key_of(e)) for e in self._given}
        self._variables: dict[Quantity, str] = {each: self._name(each.id) for each in self._steps}
        self._converted = [
            each
            for each in self._given
            if each in reached and _scale(each) != 1 and not isinstance(each, Observation)
        ]
        self._variables |= {each: self._name(each.id) for each in self._converted}
        self._set_aside: dict[str, str] = {}
        self._waiting: list[str] = []
        self._r = RNotation(self._variable, self._aside)

    def _name(self, wanted: str) -> str:
        names = (wanted if number == 1 else f"{wanted}..{number}" for number in count(1))
        self._taken.add(name := next(each for each in names if each not in self._taken))
        return r_name(name)

    def _variable(self, quantity: Quantity) -> Written:
        if quantity in self._variables:
            return Written(self._variables[quantity])
        if (scale := _scale(quantity)) == 1:
            return Written(self._arguments[quantity])
        return Written(f"{self._arguments[quantity]} / {scale}", Binding.PRODUCT)

    def _aside(self, kind: str, code: str) -> str:
        if code not in self._set_aside:
            name = self._set_aside[code] = f".{kind}{len(self._set_aside) + 1}"
            self._waiting += _wrapped(f"{name} <- {code}")
        return self._set_aside[code]

    def _after_its_parts(self, lines: Iterable[str]) -> list[str]:
        own = list(lines)
        waiting, self._waiting = self._waiting, []
        return [*waiting, *own]

    def lines(self) -> Iterator[str]:
        calc = self.calc
        yield f"# ---- {calc.name} ".ljust(_WIDTH, "-")
        titles = dict.fromkeys(map(capitalised, (calc.title, calc.procedure.title)))
        for words in (*titles, *calc.procedure.references):
            yield from _comment(words)
        if readings := [f"{e.name} is {e.chosen(calc.section)}" for e in calc.open_readings]:
            yield from _comment(f"The formulas are those in which {listed(readings)}.")
        yield ""
        yield f"{r_name(calc.name)} <- .tacbook$rule({r_text(calc.name)}, function("
        for position, each in enumerate(self._given, 1):
            value = r_number(calc.reported(each)) if calc.is_given(each) else "NA"
            default = f"  {self._arguments[each]} = {value}{',' * (position < len(self._given))}"
            yield f"{default:<48} # {' '.join(self._described(each).split())}"
        yield from (") {", "  check_arguments()")
        if self._converted:
            yield from ("", "  # The formulas have masses in thousands of tonnes.")
        for each in self._converted:
            yield f"  {self._variables[each]} <- {self._arguments[each]} / {_scale(each)}"
        yield from self._left_open()
        for step in self._steps:
            yield from ("", *self._step(step))
        for requirement in calc.rule.requirements:
            yield from ("", *self._requirement(requirement))
        yield ""
        yield from self._closing()

    def _described(self, quantity: Input | Parameter) -> str:
        codes = quantity.series.codes if isinstance(quantity, Observation) else {}
        notes = [f"{code:g}: {name}" for name, code in codes.items()] or [
            quantity.unit.reported_symbol
        ]
        return self.calc.meaning(quantity) + (f" ({', '.join(notes)})" if any(notes) else "")

    def _left_open(self) -> Iterator[str]:
        ranges = {}
        for quantity, low, high, _ in self.calc.rule.open_ranges:
            ends = f"c({self._r.write(low)}, {self._r.write(high)})"
            ranges[self._arguments[quantity]] = ends + _times(quantity)
        if ranges:
            inside = ", ".join(f"{name} = {ends}" for name, ends in ranges.items())
            code = f"if (anyNA(c({', '.join(ranges)}))) return(across_ranges(list({inside})))"
            yield from ("", "  # These may be left out, where they make no difference.")
            yield from self._after_its_parts(_wrapped(code))

    def _step(self, step: Step) -> Iterator[str]:
        number = step.number or (step.part_of and f"Part of {step.part_of}")
        unit = f" ({step.unit.symbol})" if step.unit.symbol else ""
        title = f"({number}) " if number else ""
        yield from _comment(f"{title}{self.calc.meaning(step)}{unit}", "  ")
        name, formula = self._variables[step], nodes.bare(step.formula)
        may_overflow = any(
            isinstance(each, nodes.Function) and PRIMITIVES[each.name].tamed
            for each in nodes.within(formula)
        )
        opening, closing = ("finite(", ")") if may_overflow else ("", "")
        if not (isinstance(formula, nodes.Cases) and formula.cases):
            code = f"{name} <- {opening}{self._r.write(formula)}{closing}"
            yield from self._after_its_parts([*_labels(formula, "  "), *_wrapped(code)])
            return
        lines = [f"  {name} <- {opening}case_when("]
        for position, case in enumerate(formula.cases, 1):
            lines += _labels(case.value, "    ", case.label)
            lines += _wrapped(self._r.case(case) + "," * (position < len(formula.cases)), "    ")
        yield from self._after_its_parts([*lines, f"  ){closing}"])

    def _requirement(self, requirement: Requirement) -> Iterator[str]:
        blamed, write = requirement.blamed, self._r.write
        pieces, words = [], f"{key_of(blamed)}: " if blamed else ""
        for piece in requirement.message():
            if isinstance(piece, str):
                words += in_year(piece, self.calc.year_name)
            elif isinstance(piece, Expr):
                pieces += [r_text(words), write(piece)]
                words = f" {unit_of(piece).symbol}".rstrip()
            elif piece:
                years, conditions = (
                    ", ".join(map(str, piece)),
                    ", ".join(map(write, piece.values())),
                )
                pieces, words = (
                    [*pieces, r_text(words), f"years_where(c({years}), {conditions})"],
                    "",
                )
        yield from _comment(f"Requirement: {requirement.name}", "  ")
        joined = ", ".join(each for each in (*pieces, r_text(words)) if each != '""')
        code = f"require_that({write(requirement.condition)}, {joined})"
        yield from self._after_its_parts(_wrapped(code))

    def _closing(self) -> Iterator[str]:
        calc = self.calc
        names = ", ".join(f'"{each.id}"' for each in self._limits)
        steps = [f"{r_name(e.id)} = {self._variables[e]}{_times(e)}" for e in self._steps]
        yield from _wrapped(f"results(limits = c({names}),")
        yield from _items("          steps = list(", steps, "))", "  ")
        arguments = [f"{self._arguments[each]} = {self._checks(each)}" for each in self._given]
        yield "},"
        yield "# What each argument is, and the values that it may take."
        yield from _items("arguments = list(", arguments, "),", "")
        limits = []
        for each in self._limits:
            size = ties.size(each)
            scale = calc.value(size) * _scale(each) / 1000 if size and calc.has_value(size) else 0
            both = r_number(calc.reported(each)), r_number(float(f"{scale:.0e}"))
            limits.append(f"{r_name(each.id)} = " + (f"c({', '.join(both)})" if scale else both[0]))
        yield "# tacbook's own limits. A second number is the scale of one that is a difference."
        yield from _items("limits = list(", limits, "))", "")

    def _checks(self, quantity: Input | Parameter) -> str:
        checks = [r_text(self.calc.meaning(quantity)), _between(quantity, quantity.allowed)]
        if credible := self.calc.credible(quantity):
            checks.append(f"credible = {_between(quantity, credible)}")
        if isinstance(quantity, Observation) and (codes := quantity.series.codes):
            checks.append(f"codes = c({', '.join(map(r_number, sorted({*codes.values()})))})")
        return f"list({', '.join(checks)})"


def _scale(quantity: Quantity) -> int:
    return round(quantity.unit.reported(1))


def _times(quantity: Quantity) -> str:
    return f" * {_scale(quantity)}" if _scale(quantity) != 1 else ""


def _between(quantity: Quantity, bounds: Range) -> str:
    ends = ", ".join(r_number(each * _scale(quantity)) for each in (bounds.low, bounds.high))
    words = " ".join(f"a number {bounds.describe(_scale(quantity))}".split())
    excluded = bounds.low_excluded, bounds.high_excluded
    more = f", c({', '.join(str(each).upper() for each in excluded)})" if any(excluded) else ""
    return f"between({ends}, {r_text(words)}{more})"


def _values_in(requirement: Requirement) -> Iterator[Expr]:
    for piece in requirement.message():
        if not isinstance(piece, str):
            yield from [piece] if isinstance(piece, Expr) else piece.values()


def _labels(formula: Expr, indent: str, own: str = "") -> list[str]:
    """A comment with a case's label, and those of its bounds."""
    words, formula = [own] if own else [], nodes.bare(formula)
    if isinstance(formula, nodes.Bounded):
        for side, bound in (("at least", formula.lower), ("at most", formula.upper)):
            bounds = bound.operands if isinstance(bound, nodes.Extreme) else (bound,)
            if labels := [each.label for each in bounds if isinstance(each, nodes.Labelled)]:
                words.append(f"{side}: {listed(labels)}")
    return _comment("; ".join(words), indent)
