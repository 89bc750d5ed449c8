"""A worked line in TeX, broken where it would pass the margin."""

from tacbook.equations import Expr, Unit, symbols
from tacbook.equations import expressions as nodes
from tacbook.equations.rounding import trimmed
from tacbook.equations.tex import Tex, sign_of
from tacbook.equations.worked import Line

# The width of the page, in digits.
_LINE_WIDTH = 96


def worked_rows(line: Line) -> list[str]:
    """The TeX of a worked line, in as many rows as it needs to fit the page."""
    is_percentage = line.step.unit.symbol == "%"  # which is never padded, as in a sentence
    result = nodes.Number(trimmed(line.printed) if is_percentage else line.printed)
    pieces = [] if isinstance(line.numbers, nodes.Number) else _pieces(line.numbers)
    pieces.append((f"= {Tex().write(result)}{_unit(line.step.unit)}", _width(result) + 6))
    rows, width = [line.step.symbol], 11.0
    for position, (piece, piece_width) in enumerate(pieces):
        if position and width + piece_width > _LINE_WIDTH:
            rows.append(r"\qquad")
            width = 4
        rows[-1] += f" {piece}"
        width += piece_width
    return rows


def _unit(unit: Unit) -> str:
    """The TeX of a unit. One that could be taken for markup is left to the tables."""
    if unit.symbol == "%":
        return r"\%"
    return rf"\ {symbols.as_text(unit.symbol)}" if symbols.are_plain_words(unit.symbol) else ""


def _pieces(expr: Expr) -> list[tuple[str, float]]:
    """The parts between which a line may break, each with its width."""
    write = Tex().write
    is_long = _width(expr) > _LINE_WIDTH
    match expr:
        case nodes.Sum():
            texts = [term.strip() for term in Tex().terms(expr)]
            parts = expr.operands
        case nodes.Binary("/", nodes.Sum() as above, nodes.Number() as below) if is_long:
            texts = [term.strip() for term in Tex().terms(above)]
            parts = above.operands
            texts[0], texts[-1] = f"({texts[0]}", f"{texts[-1]}) / {write(below)}"
        case nodes.Binary("/", nodes.Sum() as above, nodes.Sum() as below) if is_long:
            texts = [*_in_brackets(above, "("), *_in_brackets(below, "/ (")]
            parts = (*above.operands, *below.operands)
        case nodes.Extreme() | nodes.Function(operands=(_, _, *_)) if is_long:
            texts = [f"{write(operand)};" for operand in expr.operands]
            parts = expr.operands
            texts[0], texts[-1] = f"{sign_of(expr.name)}({texts[0]}", f"{write(parts[-1])})"
        case _:
            texts, parts = [write(expr)], (expr,)
    texts[0] = f"= {texts[0]}"
    return [(text, _width(part) + 3) for text, part in zip(texts, parts, strict=True)]


def _in_brackets(total: nodes.Sum, opening: str) -> list[str]:
    """The terms of a sum, with an opening before the first and a bracket after the last."""
    first, *others, last = (term.strip() for term in Tex().terms(total))
    return [f"{opening}{first}", *others, f"{last})"]


def _width(expr: Expr) -> float:
    """Roughly how many digits wide an expression of numbers is typeset."""
    if isinstance(expr, nodes.Number):
        return len(f"{expr.digits:f}") - 0.4
    widths = [_width(part) for part in expr.parts()]
    if isinstance(expr, nodes.Binary) and expr.operator == "/":
        return max(widths) + 1
    if isinstance(expr, nodes.Binary) and expr.operator == "**":
        return widths[0] + 0.7 * widths[1] + 2
    if isinstance(expr, nodes.Function) and expr.name == "e^":
        return 1 + 0.7 * widths[0]
    if isinstance(expr, nodes.Extreme | nodes.Bounded | nodes.Function):
        return sum(widths) + 3.5 * len(widths)
    return sum(widths) + 3 * max(len(widths) - 1, 1)
