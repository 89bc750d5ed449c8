"""TeX as people type it for MathJax in JupyterLab, put into the forms that pandoc can typeset."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

# A command, one character, or a group in braces.
Token: TypeAlias = "str | list[Token]"

_TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[A-Za-z]+\*?|\\.|%[^\n]*|.", re.DOTALL)
_FONTS = {
    **{rf"\{old}": rf"\math{old}" for old in ("rm", "bf", "it", "sf", "tt", "cal", "frak", "scr")},
    r"\mit": r"\mathit",
}
_BETWEEN = {r"\over": r"\frac{%s}{%s}", r"\atop": r"\substack{%s\\%s}"}
_ENVIRONMENTS = {
    r"\eqalign": "aligned",
    r"\displaylines": "gathered",
    r"\cases": "cases",
    r"\matrix": "matrix",
    r"\pmatrix": "pmatrix",
}
_SYNONYMS = {
    **dict.fromkeys((r"\hbox", r"\textnormal", r"\textup", r"\textsc"), r"\text"),
    **dict.fromkeys((r"\cr", r"\newline"), r"\\"),
    **dict.fromkeys((r"\tbinom", r"\dbinom"), r"\binom"),
    **dict.fromkeys((r"\degree", r"\textdegree"), r"^{\circ}"),
    r"\cfrac": r"\dfrac",
    r"\Bbb": r"\mathbb",
    r"\emph": r"\textit",
    r"\mathnormal": r"\mathit",
    r"\hphantom": r"\phantom",
    r"\thinspace": r"\,",
    r"\space": "\\ ",
    r"\surd": r"\sqrt{}",
    r"\AA": r"\text{Å}",
    r"\begin{dcases}": r"\begin{cases}",
    r"\end{dcases}": r"\end{cases}",
}
_SIZES = (
    "tiny",
    "Tiny",
    "scriptsize",
    "footnotesize",
    "small",
    "normalsize",
    "large",
    "Large",
    "LARGE",
    "huge",
    "Huge",
)
# These change only the look. Each goes, with so many of its operands.
_LEFT_OUT = {
    **{rf"\{size}": 0 for size in _SIZES},
    **dict.fromkeys((r"\nonumber", r"\notag", r"\strut", r"\mathstrut", r"\hfill", r"\nobreak"), 0),
    **dict.fromkeys((r"\smash", r"\mathclap", r"\mathllap", r"\mathrlap", r"\llap", r"\rlap"), 0),
    **dict.fromkeys((r"\textcolor", r"\require", r"\vphantom", r"\vspace", r"\href", r"\class"), 1),
}
_RESPELT = {
    r"\\(?:m?kern|hskip|mskip)\s*[-\d.]+\s*[a-z]{2}": r"\\,",
    r"\\bbox(?:\[[^\]]*\])?": "",
    r"\\fbox\{([^{}]*)\}": r"\\boxed{\\text{\1}}",
    r"\\unicode\{x([0-9A-Fa-f]{2,4})\}": lambda code: rf"\text{{{chr(int(code[1], 16))}}}",
    r"\\def\s*(\\[A-Za-z]+)((?:#\d)*)": lambda d: rf"\newcommand{{{d[1]}}}[{len(d[2]) // 2}]",
}
_DEFINES = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareMathOperator")
_ONE_FORMULA = re.compile(r"\\begin\{(equation|displaymath)\*?\}(.*)\\end\{\1\*?\}", re.DOTALL)
_ADVICE = {
    r"\ce": r"write a chemical formula as \mathrm{CO_2}",
    r"\root": r"write \sqrt[3]{x}",
    r"\sideset": "write the scripts on an empty group, as {}_a^b",
    r"\textsubscript": r"write _{\text{...}}",
    r"\textsuperscript": r"write ^{\text{...}}",
    r"\eqref": "cite the equation outside the formula, with {eq}`name`",
    r"\ref": "cite the item outside the formula, with {numref}`name`",
}


class Typed(NamedTuple):
    """A formula, with its own number and its label if it states them."""

    tex: str
    tag: str
    label: str


class MathJax:
    """Reads one page's formulas in order, since one may define a command that later ones use."""

    def __init__(self) -> None:
        self._definitions: dict[str, str] = {}
        self._tags: list[str] = []
        self._labels: list[str] = []
        self._is_tagged_by_line = False

    def read(self, tex: str) -> Typed:
        """``tex`` is empty if the formula does no more than define commands."""
        for pattern, spelling in _RESPELT.items():
            tex = re.sub(pattern, spelling, tex)  # type: ignore[call-overload]
        if whole := _ONE_FORMULA.fullmatch(tex.strip()):
            tex = whole[2]
        self._tags, self._labels = [], []
        self._is_tagged_by_line = len(re.findall(r"\\tag\b", tex)) > 1
        tokens = _grouped(iter(_TOKEN.findall(tex)))
        body = self._written(tokens).strip()
        outside = set(_outside_environments(tokens))
        if "&" in outside:
            body = rf"\begin{{aligned}}{body}\end{{aligned}}"
        elif outside & {r"\\", r"\newline"}:
            body = rf"\begin{{gathered}}{body}\end{{gathered}}"
        if body:
            body = self._with_definitions(body)
        return Typed(body, "".join(self._tags), "".join(self._labels[:1]))

    def _with_definitions(self, body: str) -> str:
        """Only those that it needs, so that a faulty one is reported only where it is used."""
        needed = ""
        for name, definition in reversed(self._definitions.items()):
            if name in _TOKEN.findall(needed + body):
                needed = definition + needed
        return needed + body

    def _written(self, tokens: "list[Token]") -> str:
        for at, token in enumerate(tokens):
            if isinstance(token, str) and token in _BETWEEN:
                sides = self._written(tokens[:at]), self._written(tokens[at + 1 :])
                return _BETWEEN[token] % sides
        rest, pieces = list(tokens), []
        while rest:
            pieces.append(self._next(rest))
        return "".join(pieces)

    def _next(self, rest: "list[Token]") -> str:
        """Takes the first of these tokens, with any that it governs."""
        token = rest.pop(0)
        if isinstance(token, list):
            return f"{{{self._written(token)}}}"
        if token in _FONTS:  # it lasts to the end of its group, cell or line
            ends = (at for at, each in enumerate(rest) if _ends_a_font(each))
            governed = [rest.pop(0) for _ in range(next(ends, len(rest)))]
            return f"{_FONTS[token]}{{{self._written(governed).strip()}}}"
        if token in _ENVIRONMENTS:
            name = _ENVIRONMENTS[token]
            return rf"\begin{{{name}}}{self._operand(rest)}\end{{{name}}}"
        if token in _LEFT_OUT:
            for _ in range(_LEFT_OUT[token]):
                self._operand(rest)
            return " "
        if token in (r"\tag", r"\tag*"):
            return self._tagged(self._operand(rest))
        if token == r"\label":
            self._labels.append(self._operand(rest))
            return ""
        if token.removesuffix("*") in _DEFINES:
            self._define(token, rest)
            return ""
        return "" if token.startswith("%") else _SYNONYMS.get(token, token)

    def _operand(self, rest: "list[Token]") -> str:
        while rest and isinstance(rest[0], str) and rest[0].isspace():
            rest.pop(0)
        operand = rest.pop(0) if rest else ""
        return self._written(operand) if isinstance(operand, list) else operand

    def _tagged(self, tag: str) -> str:
        """A formula has one number in the margin, so several each go at the end of their line."""
        if self._is_tagged_by_line:
            return f"\\qquad\\text{{\u00a0\u00a0({tag})}}"  # LibreOffice ignores \qquad
        self._tags.append(tag)
        return ""

    def _define(self, command: str, rest: "list[Token]") -> None:
        name, options = self._operand(rest).strip(), ""
        while rest and isinstance(rest[0], str):  # such as [2], for two operands
            options += str(rest.pop(0))
        command = command if command.startswith(r"\Declare") else r"\newcommand"
        self._definitions[name] = f"{command}{{{name}}}{options.strip()}{{{self._operand(rest)}}}"


def _grouped(tokens: Iterator[str], is_inner: bool = False) -> "list[Token]":
    """A brace that has no partner stays as it is, so that pandoc will refuse it."""
    found: list[Token] = []
    for token in tokens:
        if token == "}" and is_inner:
            return found
        found.append(_grouped(tokens, is_inner=True) if token == "{" else token)
    return ["{", *found] if is_inner else found


def _outside_environments(tokens: "list[Token]") -> Iterator[str]:
    depth = 0
    for token in (each for each in tokens if isinstance(each, str)):
        depth += token.startswith(r"\begin") - token.startswith(r"\end")
        if not depth:
            yield token


def _ends_a_font(token: Token) -> bool:
    if isinstance(token, list):
        return False
    return token in ("&", r"\\", r"\cr", r"\right", *_FONTS) or token.startswith(r"\end")


def advice_on(tex: str, unknown_command: str) -> str:
    """What to write in place of a formula that cannot be typeset."""
    if unknown_command in _ADVICE:
        return _ADVICE[unknown_command]
    signs = [each for each in _TOKEN.findall(tex) if each in ("{", "}", r"\left", r"\right")]
    if signs.count("{") != signs.count("}"):
        return "give each { its }"
    if signs.count(r"\left") != signs.count(r"\right"):
        return r"give each \left its \right"
    if unknown_command:
        return rf"check the spelling of {unknown_command}, or define it with \newcommand"
    return "write it with standard LaTeX, and put any words in \\text{...}"
