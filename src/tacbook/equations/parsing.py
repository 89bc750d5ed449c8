"""A formula's text as a tree, with its names not yet looked up.

Python's parser settles the structure, and nothing is compiled or run. It sees only operators,
brackets and placeholders, so any name may be used and a number keeps the digits that were typed.
"""

import ast
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from tacbook.equations import expressions as nodes
from tacbook.equations.expressions import Expr
from tacbook.errors import Place, quoted

MOST_TOKENS = 2000
MOST_DEPTH = 64
CONNECTIVES = ("and", "or", "not")

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
      | (?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)?)
      | (?P<text>["“][^"“”]*["”])
      | (?P<sign>\*\*|[<>=!]=|[-+*/^<>(),\[\]×·÷−≤≥≠])
      | (?P<other>\S)
    )""",
    re.VERBOSE,
)
_SPELLINGS = {"^": "**", "×": "@", "·": "*", "÷": "/", "−": "-", "≤": "<=", "≥": ">=", "≠": "!="}
_CLOSERS = {"(": ")", "[": "]"}
_HINTS = {
    "=": "a formula has no left-hand side, and == compares",
    "%": "write 5% as 0.05",
    ";": "put commas between the operands of min and max",
    ":": "for a run of years, write mean(x, first, last) or sum(x, first, last)",
    "&": "write and",
    "|": "write or, or abs(...)",
    "{": "use round brackets",
    "'": 'put "double quotes" around a label or a choice',
    '"': "it is never closed",
}
_OPERATORS: dict[type, nodes.Operator] = {
    ast.Mult: "*",
    ast.MatMult: "@",
    ast.Div: "/",
    ast.Pow: "**",
}
_RELATIONS: dict[type, nodes.Relation] = {
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}
_LONGEST_NUMBER, _LARGEST_EXPONENT = 40, 30


class FormulaError(ValueError):
    """What is wrong with a formula, in words that follow its name or its place."""


@dataclass(eq=False, repr=False)
class Name(Expr):
    """A name in a formula, not yet looked up."""

    name: str


@dataclass(eq=False, repr=False)
class Text(Expr):
    """A choice in quotes."""

    words: str


@dataclass(eq=False, repr=False)
class Call(nodes.Several):
    """A name with operands in round brackets, not yet looked up."""

    name: str


class Listed(nodes.Several):
    """Formulas in square brackets."""


@dataclass(eq=False, repr=False)
class Subscript(Expr):
    """An operand with a position in square brackets, as in x[Y-1]."""

    operand: Expr
    position: Expr

    def parts(self) -> tuple[Expr, ...]:
        return self.operand, self.position


class Formula(NamedTuple):
    """A parsed formula, and where it was typed."""

    syntax: Expr
    place: Place


class Token(NamedTuple):
    """One number, name, text or sign of a formula, as it was typed."""

    kind: str
    typed: str

    @property
    def is_operand(self) -> bool:
        return self.kind != "sign"

    @property
    def spelling(self) -> str:
        return _SPELLINGS.get(self.typed, self.typed)


def too_deep() -> FormulaError:
    """The error to raise for a formula that is nested too deeply."""
    return FormulaError(f"is nested deeper than the limit of {MOST_DEPTH} levels")


def tokens_of(text: str) -> list[Token]:
    """Split a formula into its numbers, names, texts and signs. Raises FormulaError."""
    tokens: list[Token] = []
    for match in _TOKEN.finditer(text.strip()):
        kind = str(match.lastgroup)
        typed = match[kind]
        if kind == "other":
            hint = f"; {_HINTS[typed]}" if typed in _HINTS else ""
            raise FormulaError(f"{quoted(typed)} has no meaning here{hint}")
        if kind == "text" and len(tokens) > 1 and tokens[-1].typed == "as":
            tokens[-1] = Token("sign", "as")
        tokens.append(Token("sign" if typed in CONNECTIVES else kind, typed))
        if len(tokens) > MOST_TOKENS:
            raise FormulaError(
                f"is longer than the limit of {MOST_TOKENS} names, numbers and signs"
            )
    return tokens


def parse(text: str) -> Expr:
    """The tree of a formula's text, with its names not yet looked up. Raises FormulaError."""
    tokens = tokens_of(text)
    _check_brackets(tokens)
    _check_order(tokens)
    # Each operand becomes a name that holds its position, and "as" becomes Python's |.
    source = " ".join(
        f"_{position}" if token.is_operand else token.spelling.replace("as", "|")
        for position, token in enumerate(tokens)
    )
    try:
        tree = ast.parse(source, mode="eval")
    except SyntaxError as error:
        hint = "put brackets around not and its condition" if "not" in source else "check its signs"
        raise FormulaError(f"cannot be read; {hint}") from error
    except (RecursionError, MemoryError) as error:
        raise too_deep() from error
    return _Converter(tokens).convert(tree.body, 0)


def _check_brackets(tokens: list[Token]) -> None:
    opened: list[int] = []
    for position, (_, typed) in enumerate(tokens):
        if typed in _CLOSERS:
            opened.append(position)
            if len(opened) > MOST_DEPTH:
                raise too_deep()
        elif typed in _CLOSERS.values():
            if not opened:
                raise FormulaError(f"has a closing bracket {typed} that was never opened")
            opener = tokens[opened.pop()].typed
            if _CLOSERS[opener] != typed:
                raise FormulaError(f"has an open bracket {opener} that is closed with {typed}")
    if opened:
        start = "".join(token.typed for token in tokens[opened[-1] : opened[-1] + 6])
        raise FormulaError(f"has an open bracket that is never closed, at {quoted(start)}")


def _check_order(tokens: list[Token]) -> None:
    """Check that operands and operators take turns. Python's messages would speak of Python."""
    if not tokens:
        raise FormulaError("is empty; expected a formula")
    previous = Token("sign", "")
    for token in tokens:
        after_operand = previous.is_operand or previous.typed in _CLOSERS.values()
        is_call = token.typed == "(" and previous.kind == "name"
        starts_list = token.typed == "[" and previous.typed == ","
        starts_operand = token.is_operand or token.typed in ("(", "not") or starts_list
        if after_operand and starts_operand and not is_call:
            hint = "write * for a product"
            if previous.kind == token.kind == "number":
                hint = "write a number without spaces"
            raise FormulaError(
                f"has no sign between {quoted(previous.typed)} and {quoted(token.typed)}; {hint}"
            )
        if not (after_operand or starts_operand or token.spelling in ("+", "-")):
            hint = "; use round brackets, except for a year or a list" if token.typed == "[" else ""
            raise FormulaError(f"expected a name or a number before {quoted(token.typed)}{hint}")
        previous = token
    if not (previous.is_operand or previous.typed in _CLOSERS.values()):
        raise FormulaError(f"ends at {quoted(previous.typed)}; expected something after it")


class _Converter:
    """Turns Python's tree of placeholders into a formula's, with the operands put back."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens

    def convert(self, node: ast.expr, depth: int) -> Expr:
        if depth > MOST_DEPTH:
            raise too_deep()

        def converted(*inside: ast.expr) -> tuple[Expr, ...]:
            return tuple([self.convert(part, depth + 1) for part in inside])

        match node:
            case ast.Name():
                return _operand(self._tokens[int(node.id[1:])])
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                terms, signs = _terms(node)
                return nodes.Sum(converted(*terms), signs)
            case ast.BinOp(op=ast.BitOr()):
                operand, label = converted(node.left, node.right)
                if not isinstance(label, Text):
                    raise FormulaError('put brackets around a value and its as "label"')
                return nodes.Labelled(operand, label.words)
            case ast.BinOp():
                return nodes.Binary(_OPERATORS[type(node.op)], *converted(node.left, node.right))
            case ast.UnaryOp():
                (operand,) = converted(node.operand)
                if isinstance(node.op, ast.UAdd):
                    return operand
                if isinstance(node.op, ast.Not):
                    return nodes.Not(operand)
                return nodes.Negative(operand)
            case ast.BoolOp():
                is_and = isinstance(node.op, ast.And)
                return nodes.Logic(converted(*node.values), "and" if is_and else "or")
            case ast.Compare():
                relations = tuple(_RELATIONS[type(relation)] for relation in node.ops)
                return nodes.Comparison(converted(node.left, *node.comparators), relations)
            case ast.Subscript():
                return Subscript(*converted(node.value, node.slice))
            case ast.List():
                return Listed(converted(*node.elts))
            case ast.Call(func=ast.Name(id=placeholder)):
                return Call(converted(*node.args), self._tokens[int(placeholder[1:])].typed)
        raise FormulaError("has a comma outside a function's brackets; the decimal mark is a point")


def _terms(node: ast.expr) -> tuple[list[ast.expr], str]:
    """The terms of a sum and the signs between them, which Python nests two at a time."""
    terms = []
    signs = ""
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        terms.append(node.right)
        signs = ("+" if isinstance(node.op, ast.Add) else "-") + signs
        node = node.left
    return [node, *reversed(terms)], signs


def _operand(token: Token) -> Expr:
    if token.kind == "name":
        return Name(token.typed)
    if token.kind == "text":
        return Text(" ".join(token.typed[1:-1].split()))
    is_short = len(token.typed) <= _LONGEST_NUMBER and not re.search("[eE].{5}", token.typed)
    if not is_short or abs(Decimal(token.typed).adjusted()) > _LARGEST_EXPONENT:
        raise FormulaError(f"{quoted(token.typed)} is too long, large or small to be meant")
    return nodes.Number(Decimal(token.typed))
